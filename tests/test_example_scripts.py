"""The scripts in examples/ that people would keep, run on awkward names."""

import gzip
import os
import tarfile

import pytest
from harness import ROOT, needs

AWKWARD = os.fsdecode(b"-it's a *[name]\n$(x) \xff")
BACKUP, SUMMARY, RELEASE = (
    str(ROOT / f"examples/{name}.consh") for name in ("backup", "log-summary", "release")
)


def contents(path):
    with tarfile.open(path) as archive:
        return {member.name: archive.extractfile(member).read() for member in archive if member.isfile()}


def test_backup_rotates(consh):
    for text in "123":
        consh.write(f"{AWKWARD}/{AWKWARD}", text)
        result = consh.execute([BACKUP, AWKWARD, f"{AWKWARD} old", "2"])
        assert (result.err, result.status) == ("", 0)
    kept = {path.name: contents(path) for path in (consh.work / f"{AWKWARD} old").iterdir()}
    inside = f"./{AWKWARD}/{AWKWARD}"
    assert kept == {f"{AWKWARD}.1.tar.gz": {inside: b"3"}, f"{AWKWARD}.2.tar.gz": {inside: b"2"}}


def test_failed_backup_leaves_the_old_ones_alone(consh):
    old = consh.write("old/gone.1.tar.gz", "precious")
    result = consh.execute([BACKUP, "gone", "old", "1"])
    assert result.status != 0
    assert "tar -czf" in result.err
    assert [(path, path.read_text()) for path in old.parent.iterdir()] == [(old, "precious")]
    assert consh.execute([BACKUP, "gone", "old", "0"]).status == 2


def request(client, path, status):
    return f'{client} - - [01/Mar/2024:10:00:00 +0000] "GET {path} HTTP/1.1" {status} 12\n'


def test_log_summary(consh):
    consh.write(AWKWARD, request("b", "/%s?q=1", 200) + "noise\n" + request("a", "/x", 404))
    (consh.work / f"{AWKWARD}.gz").write_bytes(gzip.compress(request("b", "/%s", 200).encode()))
    result = consh.execute([SUMMARY, AWKWARD, f"{AWKWARD}.gz"])
    assert (result.err, result.status) == ("", 0)
    assert result.out == (
        "3 requests, 1 other lines\n"
        "\nclients\n      2  b\n      1  a\n"
        "\npaths\n      2  /%s\n      1  /x\n"
        "\nstatuses\n      2  200\n      1  404\n"
    )
    assert consh.execute([SUMMARY], stdin=request("a", "/", 200)).out.startswith("1 requests, 0 other")


@pytest.fixture
def repository(consh):
    consh.write("../.gitconfig", "[user]\nname = Test\nemail = test@example.invalid\n")
    folder = consh.write(f"{AWKWARD}/VERSION", "1.9.3\n").parent
    assert consh.run("-c", "git init -q && git add . && git commit -qm Start", cwd=folder).status == 0
    return folder


@needs("git")
def test_release(consh, repository):
    result = consh.execute([RELEASE, "-m", "-a *note*", "minor", "--output=../out put"], cwd=repository)
    archive = consh.work / f"out put/{AWKWARD}-1.10.0.tar.gz"
    assert (result.out, result.err, result.status) == (f"{archive}\n", "", 0)
    assert contents(archive) == {f"{AWKWARD}-1.10.0/VERSION": b"1.10.0\n"}
    assert consh.execute(["git", "tag", "-n"], cwd=repository).out.split() == ["v1.10.0", "-a", "*note*"]


@needs("git")
def test_release_changes_nothing_in_a_dry_run_or_after_a_mistake(consh, repository):
    assert "record 2.0.0\n" in consh.execute([RELEASE, "-n", "major"], cwd=repository).out
    assert "unknown option -x" in consh.execute([RELEASE, "-x", "patch"], cwd=repository).err
    assert consh.execute([RELEASE], cwd=repository).status == 2
    assert "--dry-run" in consh.execute([RELEASE, "--help"], cwd=repository).out
    (repository / "stray").touch()
    assert "uncommitted changes" in consh.execute([RELEASE, "patch"], cwd=repository).err
    assert (repository / "VERSION").read_text() == "1.9.3\n"
