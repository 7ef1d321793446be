"""consh-login: sh for programs, consh for people, the profiles once, and never a lock-out."""

import os
import shutil
import subprocess
import time

import psutil
import pytest
from harness import CONSH, needs
from terminal import CTRL_D, CTRL_Z, SECONDS, Terminal, write_init

LOGIN = f"{CONSH}-login"
SSH = {"SSH_CONNECTION": "127.0.0.1 1 127.0.0.1 22"}
PROFILE = """\
echo welcome; echo warning >&2; read -r swallowed
echo once >> "$HOME/readings"
umask 077; PATH=$HOME/bin:$PATH; export FROM_PROFILE=yes
"""
# As sshd does it: a new environment, the user's home, and the words joined for `$SHELL -c`.
STAND_IN = f"""\
#!/bin/sh
while [ "$1" != remote ]; do shift; done; shift
cd && exec env -i HOME="$HOME" PATH=/usr/bin:/bin SHELL='{LOGIN}' SSH_CONNECTION='{SSH["SSH_CONNECTION"]}' '{LOGIN}' -c "$*"
"""


def readings(consh):
    path = consh.home / "readings"
    return len(path.read_text().split()) if path.exists() else 0


def write_profile(consh, text=PROFILE):
    consh.write("../.profile", text)


def write_quiet_profile(consh):
    write_profile(consh, PROFILE.partition("\n")[2])


@pytest.fixture
def ssh(consh):
    write_profile(consh)
    path = consh.write("../ssh", STAND_IN)
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize(
    "arguments",
    [
        ["-c", '(echo "$0" "$@") | cat; exit 3', "name", "a b", "", "--login"],
        ["-ec", "false; echo never"],
        ["-c", "--", "echo $0"],
        ["file", "-l", "a b"],
        ["-s", "--", "-l"],
        ["-c", "kill -TERM $$"],
        ["-c", "env | sort"],
        ["-c"],
        [],
    ],
    ids=str,
)
def test_all_but_a_prompt_is_sh(consh, arguments):
    write_profile(consh)
    script = 'for word in "$@"; do echo "<$word>"; done; (exit 4)\n'
    consh.write("file", script)
    assert consh.execute([LOGIN, *arguments], script) == consh.execute(["/bin/sh", *arguments], script)


@pytest.mark.parametrize("sh", [["dash"], ["bash", "--posix"]], ids=str)
@pytest.mark.parametrize(
    "ending",
    [
        "",
        "exit 1",
        "exec sh",
        "fi",
        "set -eu; false",
        "set -- -c false",
        "cd /",
        "trap 'echo bye' EXIT",
        "set -x",
    ],
)
@needs("dash", "bash")
def test_a_command_from_sshd_gets_the_profile_and_none_of_its_noise(consh, sh, ending):
    write_profile(consh, PROFILE + ending)
    consh.env |= SSH
    result = consh.execute([*sh, LOGIN, "-c", f"cat; umask; pwd; {LOGIN} -c 'echo $FROM_PROFILE'"], "input\n")
    assert (result.out, result.err, result.status) == (f"input\n0077\n{consh.work}\nyes\n", "", 0)
    assert readings(consh) == 1


def test_a_script_piped_to_sshd(consh):
    write_profile(consh)
    consh.env |= SSH
    assert consh.execute([LOGIN], "echo $FROM_PROFILE\n").out == "yes\n"


@pytest.mark.parametrize("options", [["-lc"], ["--login", "-c"], ["-l", "-c"]], ids=str)
def test_asking_for_a_login_reads_the_profile_once(consh, options):
    write_quiet_profile(consh)
    consh.env |= SSH
    assert consh.execute([LOGIN, *options, f"{LOGIN} -c 'echo $FROM_PROFILE'"]).out == "yes\n"
    assert readings(consh) == 1


def test_a_login_through_su(consh):
    write_profile(consh)
    su = shutil.copy("/bin/sh", consh.work / "su")
    command = [su, "-c", f"{LOGIN} -c 'echo [$FROM_PROFILE]'; true"]
    assert [consh.execute(command, cwd=place).out for place in (consh.home, consh.work)] == [
        "[yes]\n",
        "[]\n",
    ]


@pytest.mark.parametrize("options", [[], ["-l"], ["--login", "-i"]], ids=str)
def test_a_terminal_gets_consh(consh, options):
    write_quiet_profile(consh)
    write_init(consh, "echo init sees $FROM_PROFILE")
    with Terminal(consh, *options, command=LOGIN, SHELL=LOGIN, **SSH) as terminal:
        assert "init sees yes" in terminal.lines
        assert terminal.run("echo (* 6 7) $$; $SHELL -c '(umask)'") == [f"42 {terminal.pid}", "0077"]
        terminal.enter("exit 3")
        assert terminal.wait_for_exit() == 3
    assert readings(consh) == 1


@pytest.mark.parametrize("ending", ["exit", "set -e; false", "fi"])
def test_a_bad_profile_still_gives_a_prompt(consh, ending):
    write_profile(consh, f"export FROM_PROFILE=yes\n{ending}")
    with Terminal(consh, command=LOGIN) as terminal:
        assert terminal.run("echo $FROM_PROFILE (* 6 7)") == ["yes 42"]


def test_a_link_finds_its_consh(consh):
    (consh.work / "link").symlink_to(LOGIN)
    with Terminal(consh, command=str(consh.work / "link")) as terminal:
        assert terminal.run("(* 6 7)") == ["42"]


def assert_sh_works(terminal):
    terminal.wait_for("so this is /bin/sh")
    terminal.send("for n in 6; do echo $((n * 7)) $FROM_PROFILE; done\n")
    terminal.wait_for("42 yes")


@pytest.mark.parametrize("text", [None, "", "#!/gone/python\n", "#!/bin/sh\nkill -SEGV $$\n"], ids=repr)
def test_a_broken_consh_gives_sh(consh, text):
    write_quiet_profile(consh)
    login = shutil.copy(LOGIN, consh.work)
    if text is not None:
        consh.write("consh", text).chmod(0o755)
    with Terminal(consh, command=login, ready=False) as terminal:
        assert_sh_works(terminal)


def test_a_broken_python_gives_sh(consh):
    write_profile(consh, "export FROM_PROFILE=yes PYTHONHOME=/gone")
    with Terminal(consh, command=LOGIN, ready=False) as terminal:
        assert_sh_works(terminal)


def test_a_broken_prompt_gives_sh(consh):
    write_quiet_profile(consh)
    consh.write("site/sitecustomize.py", "import sys; sys.modules['stdlib.editor.session'] = None")
    with Terminal(consh, command=LOGIN, ready=False, PYTHONPATH=str(consh.work / "site")) as terminal:
        assert_sh_works(terminal)


def test_an_interactive_consh_hands_its_children_the_login_shell(consh):
    write_profile(consh)
    consh.env |= SSH
    show = "printenv SHELL; $SHELL -c 'echo [$FROM_PROFILE]'"
    consh.env["SHELL"] = CONSH
    assert consh.run("-i", "-c", show).out == f"{LOGIN}\n[]\n"
    assert consh.run("-c", "printenv SHELL").out == f"{CONSH}\n"
    consh.env["SHELL"] = "/bin/sh"
    assert consh.run("-i", "-c", show).out == "/bin/sh\n[]\n"


def test_consh_takes_over_the_umask_and_limits(consh):
    write_profile(consh, "umask 027; ulimit -S -n 99; ulimit -f 4096")
    show = "umask; ulimit -n; ulimit -H -f"
    assert consh.run("-l", "-c", show).out == "0027\n99\n4096\n"
    assert consh.output(f"umask 022; [source-sh ~/.profile]; umask; source-sh ~/.profile; {show}") == (
        "0022\n0027\n99\n4096\n"
    )


@needs("vim.tiny")
def test_vim_filters_its_buffer(consh):
    path = consh.write("fruit", "pear\napple\n")
    with Terminal(consh, SHELL=CONSH) as terminal:
        terminal.run("vim.tiny -u NONE -n -es -c '%!sort' -c wq fruit")
    assert path.read_text() == "apple\npear\n"


@needs("make", "parallel")
def test_make_and_parallel(consh):
    consh.write("Makefile", "all:\n\t@for n in 1 2; do (echo $$n); done\n")
    assert consh.execute(["make", f"SHELL={LOGIN}"]).out == "1\n2\n"
    consh.env |= {"SHELL": LOGIN, "PARALLEL_SHELL": LOGIN}
    command = ["parallel", "--will-cite", "-k", "if [ -n {} ]; then (echo {}); fi", ":::", "a b", "it's"]
    assert consh.execute(command).out == "a b\nit's\n"


@needs("tmux")
def test_tmux(consh, tmp_path_factory):
    write_quiet_profile(consh)
    socket = tmp_path_factory.mktemp("tmux") / "socket"
    environment = consh.env | {"SHELL": LOGIN}

    def tmux(*words):
        command = ["tmux", "-S", socket, "-f", os.devnull, *words]
        return subprocess.run(command, env=environment, cwd=consh.work, capture_output=True, text=True).stdout

    def wait_for(text):
        deadline = time.monotonic() + SECONDS
        while text not in (screen := tmux("capture-pane", "-p")):
            assert time.monotonic() < deadline, screen

    server = psutil.Process(int(tmux("new-session", "-d", "-P", "-F", "#{pid}")))
    try:
        tmux("send-keys", "echo (* 6 7) $FROM_PROFILE", "Enter")
        wait_for("42 yes")
        tmux("new-window", "for n in 4; do (echo $((n * n)) it is); done; cat")
        wait_for("16 it is")
    finally:
        server.terminate()


@needs("scp")
def test_scp(consh, ssh):
    consh.write("it", "text\n")
    for source, target in (("it", "remote:there"), ("remote:th*", "back")):
        result = consh.execute(["scp", "-O", "-S", ssh, source, target])
        assert (result.out, result.err, result.status) == ("", "", 0)
    assert (consh.work / "back").read_text() == "text\n"
    assert (consh.home / "there").stat().st_mode & 0o777 == 0o600
    assert readings(consh) == 2


@needs("git")
def test_git(consh, ssh):
    consh.env |= {"GIT_SSH": ssh, "GIT_SSH_VARIANT": "simple"}
    script = """set -e
    git init -q --bare -b main "../it's.git"; git init -q -b main one
    git -C one -c user.name=test -c user.email=test@example.invalid commit -q --allow-empty -m first
    git -C one push -q "remote:it's.git" main; git clone -q "remote:it's.git" two; git -C two log --format=%s"""
    assert consh.output(script) == "first\n"


@pytest.mark.parametrize(
    "guard",
    [
        "case $- in\n    *i*) ;;\n      *) return;;\nesac",
        '[ -z "$PS1" ] && return',
        "[[ $- == *i* ]] || return",
    ],
)
def test_a_bashrc_that_does_nothing_says_so(consh, guard):
    consh.write("bashrc", f"{guard}\nalias ll='ls -l'\n")
    assert "unless bash is interactive" in consh.run("-i", "-c", "source bashrc").err


@needs("bash")
def test_a_bash_function_is_a_job_like_any_other(consh):
    consh.write("tool.sh", 'ask() { read -r -p "name? " name; cat; export NAME=$name; }')
    with Terminal(consh) as terminal:
        terminal.run("source tool.sh")
        terminal.enter("ask")
        terminal.wait_for_input("name?")
        terminal.send("Ann\n")
        terminal.wait_for_program("cat")
        assert "Stopped" in terminal.finish(CTRL_Z)[-1]
        terminal.enter("fg")
        terminal.wait_for_program("cat")
        terminal.finish(CTRL_D)
        assert terminal.run("echo $NAME") == ["Ann"]


@pytest.mark.skipif(not shutil.which("pyenv"), reason="needs pyenv, which Debian does not ship")
def test_pyenv(consh):
    consh.env["PYENV_ROOT"] = str(consh.home / "pyenv")
    for version in ("1.0", "2.0"):
        (consh.home / "pyenv/versions" / version).mkdir(parents=True)
    script = """source-bash <[pyenv init - --no-rehash bash]
    pyenv shell 1.0; pyenv shell 2.0; pyenv version-name; pyenv shell -; printenv PYENV_VERSION"""
    assert consh.output(script) == "2.0\n1.0\n"
