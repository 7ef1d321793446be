"""consh works outside the checkout, installed from a wheel or from a git URL."""

import shutil
import subprocess
import sys
import sysconfig
import venv

import pytest
from harness import ROOT, needs

SCRIPT = "(sh-for n (map square '(2 3)) {echo $n})"  # It needs the Scheme sources.


def run(*command):
    subprocess.run(command, check=True, capture_output=True)


@needs("git")
@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_installed(consh, tmp_path, origin):
    """The build uses the packages that are here already, so that it needs no network."""
    source, target = tmp_path / "source", tmp_path / "venv"
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    pip = [sys.executable, "-m", "pip"]
    offline = ["--no-deps", "--no-build-isolation", "--no-index"]
    if origin == "wheel":
        run(*pip, "wheel", *offline, "--wheel-dir", tmp_path, source)
        (package,) = tmp_path.glob("consh-*.whl")
    else:
        git = ["git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for step in (["init"], ["add", "."], ["commit", "-m", "test"]):
            run(*git, *step)
        package = f"git+{source.as_uri()}"
    venv.create(target, symlinks=True)
    (site,) = target.glob("lib/*/site-packages")
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    run(target / "bin/python", "-m", "pip", "install", "--ignore-installed", *offline, package)
    shutil.rmtree(source)

    result = consh.execute([target / "bin/consh", "-c", SCRIPT])
    assert (result.out, result.err) == ("4\n9\n", "")
    where = consh.execute([target / "bin/python", "-c", "import repl; print(repl.__file__)"])
    assert where.out == f"{site}/repl.py\n"
