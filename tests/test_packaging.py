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
@pytest.mark.parametrize(
    ("origin", "folder"),
    [("wheel", "my tools"), ("git", "long" * 60 + "/venv")],
    ids=["a wheel, in a folder with a blank", "git, in a long path"],
)
def test_installed(consh, tmp_path, origin, folder):
    """The build uses the packages that are here already, so that it needs no network."""
    source, target = tmp_path / "source", tmp_path / folder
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
    assert consh.execute([target / "bin/consh-login", "-c", "(echo sh)"]).out == "sh\n"

    consh.env["PYTHONPROFILEIMPORTTIME"] = "1"  # After the first start, nothing slow is imported.
    imported = consh.execute([target / "bin/consh", "-c", "true"]).err.split()
    assert ("repl" in imported, "re" in imported) == (True, False)


@pytest.mark.parametrize(
    ("mark", "text", "command"),
    [
        ("uv-receipt.toml", "", "uv pip install --python '{}/bin/python' PACKAGE"),
        ("pyvenv.cfg", "uv = 0.9.0\n", "uv pip install --python '{}/bin/python' PACKAGE"),
        ("pipx_metadata.json", "", "pipx inject 'my consh' PACKAGE"),
        ("nothing", "", "'{}/bin/python' -m ensurepip && "),
    ],
)
def test_the_hint_for_a_missing_module_suits_the_installer(consh, tmp_path, mark, text, command):
    target = tmp_path / "my consh"
    venv.create(target, symlinks=True)
    with (target / mark).open("a") as file:
        file.write(text)
    result = consh.execute([target / "bin/python", ROOT / "repl.py", "-e", "(import (python absent))"])
    assert command.format(target) in result.err
