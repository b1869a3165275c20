"""Each promise of the sandbox, as each kind of user and with an old Landlock.

A bot tries things only on files, sockets and processes that the test has made. Where it is safe,
the same bot is also run with exec:, to show that it is the sandbox that refuses.
"""

import json
import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest
from harness import BINARY, PATIENCE, ROOT, eventually

NOBODY = {"user": 65534, "group": 65534, "extra_groups": []}
SECRET = "the-hosts-own-words"
PRELUDE = """
import ctypes, fcntl, json, mmap, os, resource, signal, socket, sys, threading, time
from circling import play
libc = ctypes.CDLL(None, use_errno=True)
def say(*words): print(*words, file=sys.stderr, flush=True)
def c(result):
    if result == -1: raise OSError(ctypes.get_errno(), "refused")
    return result
"""


@pytest.fixture(scope="module")
def binary():
    """A copy that any user can reach."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield shutil.copy(BINARY, folder)


class Host:
    """A user with a folder of their own, who runs Snakepit."""

    def __init__(self, binary, folder, user, abi):
        self.binary, self.folder, self.user = binary, Path(folder), user
        self.environment = {
            "PATH": "/usr/bin:/bin",
            "TMPDIR": str(self.folder / "tmp"),
            "BOT_SECRET": SECRET,
            "SNAKEPIT_LANDLOCK_ABI": abi,
        }
        (self.folder / "tmp").mkdir()
        self.secret = self.write("secret.txt", SECRET)

    def write(self, name, text):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text)
        return path

    def bot(self, source, name="mine"):
        self.write(f"{name}/circling.py", Path(__file__).with_name("circling.py").read_text())
        self.write(f"{name}/bot.py", PRELUDE + source)
        return f"code:{name}"

    def start(self, *command):
        if self.user:
            for path in [self.folder, *self.folder.rglob("*")]:
                os.chown(path, self.user["user"], self.user["group"])
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        command = list(map(str, command))
        return subprocess.Popen(
            command, cwd=self.folder, env=self.environment, **pipes, **self.user
        )

    def play(self, *arguments):
        """Gives the first bot's result, with the log."""
        flags = ["--json", "--seed", 1, "--timeout", 8, "--start-ms", PATIENCE * 1000]
        with self.start(self.binary, "play", *arguments, *flags) as process:
            try:
                output, log = process.communicate(timeout=PATIENCE)
            finally:
                process.kill()
        assert process.returncode == 0, log
        return {"problem": "", **json.loads(output)["results"][0], "log": log}

    def said(self, *arguments):
        """Gives what the bot said after each "word:"."""
        result = self.play(*arguments)
        assert not result["problem"], result["log"]
        return dict(re.findall(r"\] ([\w ]+): (.*)", result["log"]))

    def assert_refused(self, attempts, *flags, control=True):
        bot = self.bot(
            f"for name, attempt in {attempts!r}.items():\n"
            "    try: exec(attempt); say(name + ': done')\n"
            "    except (OSError, MemoryError): say(name + ': refused')\n"
            "play()"
        )
        assert self.said(bot, *flags) == dict.fromkeys(attempts, "refused")
        assert self.secret.read_text() == SECRET
        if control:
            unconfined = self.said(f"exec:{sys.executable} -B mine/bot.py")
            assert unconfined == dict.fromkeys(attempts, "done")


@pytest.fixture(params=["root", "root-abi2", "user", "user-abi2"])
def host(request, binary):
    name, _, abi = request.param.partition("-abi")
    if name == "root" and os.geteuid() != 0:
        pytest.skip("the tests do not run as root")
    with tempfile.TemporaryDirectory() as folder:
        yield Host(binary, folder, NOBODY if name == "user" and os.geteuid() == 0 else {}, abi)


@pytest.fixture
def neighbour(host):
    """Another process of the same user."""
    with host.start("sleep", PATIENCE) as process:
        yield process
        process.kill()


def test_a_bot_changes_no_file(host):
    secret, own = repr(str(host.secret)), "os.path.join(sys.path[0], 'circling.py')"
    attempts = {
        "create": f"open({secret} + '.new', 'w')",
        "create at home": f"open({own} + '.new', 'w')",
        "nameless file": f"os.open({str(host.folder)!r}, os.O_TMPFILE | os.O_WRONLY)",
        "folder": f"os.mkdir({secret} + '.folder')",
        "pipe": f"os.mkfifo({secret} + '.pipe')",
        "link": f"os.link({secret}, {secret} + '.link')",
        "symlink": f"os.symlink({secret}, {secret} + '.symlink')",
    }
    for name, file in {"other": secret, "own": own}.items():
        attempts |= {
            f"append {name}": f"open({file}, 'a')",
            f"truncate {name}": f"os.truncate({file}, 0)",
            f"empty {name}": f"os.open({file}, os.O_RDONLY | os.O_TRUNC)",
            f"empty blindly {name}": f"os.open({file}, os.O_ACCMODE | os.O_TRUNC)",
            f"utime {name}": f"os.utime({file}, (1, 1))",
            f"chmod {name}": f"os.chmod({file}, 0o600)",
            f"fchmod {name}": f"os.fchmod(os.open({file}, os.O_RDONLY), 0o600)",
            f"chown {name}": f"os.chown({file}, os.getuid(), -1)",
            f"lock {name}": f"fcntl.flock(open({file}), fcntl.LOCK_SH)",
            f"lock a range {name}": f"fcntl.lockf(open({file}), fcntl.LOCK_SH)",
            f"rename {name}": f"os.rename({file}, {file} + '2'); os.rename({file} + '2', {file})",
            f"remove {name}": f"os.remove({file})",
        }
    host.assert_refused(attempts)


def test_a_bot_leaves_nothing_behind(host):
    host.assert_refused(
        {
            "shared memory": "libc.shmctl(c(libc.shmget(0, 4096, 0o600)), 0, None)",
            "semaphore": "libc.semctl(c(libc.semget(0, 1, 0o600)), 0, 0)",
            "queue": "libc.msgctl(c(libc.msgget(0, 0o600)), 0, None)",
            "memfd": "os.memfd_create('kept')",
            "shm": "import tempfile; tempfile.TemporaryFile(dir='/dev/shm')",
        }
    )
    # Not every machine has these at all, so only the filter's own answer counts.
    bot = host.bot(
        "libc.syscall(425, 1, ctypes.create_string_buffer(120))\n"
        "say('io_uring:', ctypes.get_errno())\n"
        "libc.setxattr(b'bot.py', b'user.kept', b'1', 1, 0); say('xattr:', ctypes.get_errno())\n"
        "say('core:', resource.getrlimit(resource.RLIMIT_CORE)[1] <= 1); play()"
    )
    assert host.said(bot) == {"io_uring": "1", "xattr": "1", "core": "True"}
    assert not list((host.folder / "tmp").iterdir())


def test_a_bot_has_no_sockets(host):
    with socket.create_server(("127.0.0.1", 0)) as tcp, socket.socket(socket.AF_UNIX) as local:
        local.bind(str(host.folder / "socket"))
        local.listen()
        host.assert_refused(
            {
                "tcp": f"socket.socket().connect({tcp.getsockname()})",
                "udp": "socket.socket(type=socket.SOCK_DGRAM)",
                "unix": f"socket.socket(socket.AF_UNIX).connect({local.getsockname()!r})",
                "pair": "socket.socketpair()",
            }
        )


def test_a_language_with_socket_pairs_reaches_nothing_through_them(host):
    host.write("rows.toml", row(run=["python3", "{main}"], socket_pairs=True))
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as local:
        local.bind(address := str(host.folder / "socket"))
        send = f"socket.socketpair(type=socket.SOCK_DGRAM)[0].sendmsg([b'x'], [], 0, {address!r})"
        attempts = {"datagram": send, "bind": f"socket.socketpair()[0].bind({address + '2'!r})"}
        host.assert_refused(attempts, "--languages", "rows.toml")


def test_a_bot_touches_no_other_process(host, neighbour):
    pid = neighbour.pid
    host.assert_refused(
        {
            "signal": f"os.kill({pid}, signal.SIGCONT)",
            "signal a thread": f"c(libc.tgkill({pid}, {pid}, signal.SIGCONT))",
            "queue a signal": f"c(libc.sigqueue({pid}, signal.SIGCONT, 0))",
            "signal through a pipe": f"fcntl.fcntl(os.pipe()[0], fcntl.F_SETOWN, {pid})",
            "pidfd": f"os.pidfd_open({pid})",
            "nice": f"os.setpriority(os.PRIO_PROCESS, {pid}, 19)",
            "scheduler": f"os.sched_setscheduler({pid}, os.SCHED_BATCH, os.sched_param(0))",
            "cores": f"os.sched_setaffinity({pid}, os.sched_getaffinity(0))",
            "limits": f"resource.prlimit({pid}, resource.RLIMIT_NOFILE, (9, 9))",
            "environment": f"open('/proc/{pid}/environ').read()",
            "command": f"open('/proc/{pid}/cmdline').read()",
            "folder": f"os.readlink('/proc/{pid}/cwd')",
            "keeper": "open(f'/proc/{os.getppid()}/environ').read()",
            "list": "os.listdir('/proc')",
            "connections": "open('/proc/self/net/tcp')",
        }
    )
    # Many machines refuse these to exec: bots as well.
    tracing = {
        "trace": f"c(libc.ptrace(0x4206, {pid}, 0, 0))",
        "memory": f"open('/proc/{pid}/mem', 'rb')",
    }
    host.assert_refused(tracing, control=False)


def test_a_bot_is_one_process_with_few_threads_and_no_privileges(host):
    host.assert_refused(
        {
            "fork": "os.fork() or os._exit(0)",
            "spawn": "os.posix_spawn('/bin/true', ['true'], {})",
            "run": "import subprocess; subprocess.run('/bin/true')",
        }
    )
    bot = host.bot(
        "for _ in range(50):\n"
        "    brief = threading.Thread(); brief.start(); brief.join(); time.sleep(0.001)\n"
        "try:\n"
        "    for _ in range(50):\n"
        "        threading.Thread(target=time.sleep, args=[99], daemon=True).start()\n"
        "except RuntimeError: say('threads:', threading.active_count())\n"
        "say(open('/proc/self/status').read().replace('\\t', ' ')); play()"
    )
    said = host.said(bot, "--bot-threads", 10)
    assert said["threads"] == "10"
    assert (int(said["CapPrm"], 16), said["NoNewPrivs"]) == (0, "1")


def test_a_bot_has_one_core_and_stands_still_between_its_turns(host):
    host.assert_refused(
        {
            "more cores": "os.sched_setaffinity(0, range(os.cpu_count()))",
            "a timer to wake it": "c(libc.timer_create(0, None, ctypes.byref(ctypes.c_void_p())))",
        }
    )
    bot = host.bot(
        "say('cores:', len(os.sched_getaffinity(0)))\n"
        "def ponder():\n"
        "    while True: time.sleep(0.001)\n"
        "threading.Thread(target=ponder, daemon=True).start()\n"
        "play()"
    )
    # The rival keeps the first tick open until the test has seen the bot stand still.
    rival = host.bot("play(lambda tick: time.sleep(tick == 0 and 99))", "rival")
    flags = ["--rules", "battle", "--start-ms", 99_000, "--json"]
    with host.start(host.binary, "play", bot, rival, *flags) as arena:
        try:
            eventually(lambda: "T" in states_of_bots(host))
            assert sorted(states_of_bots(host)) != ["T", "T"]
        finally:
            arena.terminate()
        assert "cores: 1\n" in arena.communicate(timeout=PATIENCE)[1]


def states_of_bots(host):
    states = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if os.readlink(process / "cwd").startswith(str(host.folder / "tmp")):
                states.append((process / "stat").read_text().rsplit(") ", 1)[1][0])
        except OSError:
            pass
    return states


def test_a_bots_memory_is_bounded_in_all(host):
    host.assert_refused(
        {
            "heap": "bytearray(200 << 20)",
            "shared": "mmap.mmap(-1, 200 << 20)",
            "shared zeros": "mmap.mmap(os.open('/dev/zero', os.O_RDWR), 200 << 20)",
            "a second stack": "mmap.mmap(-1, 200 << 20, mmap.MAP_PRIVATE | 0x100)",
            "a large pipe": "fcntl.fcntl(os.pipe()[0], fcntl.F_SETPIPE_SZ, 1 << 20)",
            "many pipes": "[os.pipe() for _ in range(40)]",
        },
        *["--bot-memory-mb", 100],
    )


HOARDERS = {
    "read-only pages": """for (int i = 0; i < 30; ++i) {
        char* block = mmap(0, 10 << 20, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        mprotect(memset(block, 1, 10 << 20), 10 << 20, PROT_READ);
      }""",
    "page tables": """volatile char* all =
        mmap(0, 1L << 37, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
      madvise((char*)all, 1L << 37, MADV_NOHUGEPAGE);
      for (long at = 0; at < 1L << 37; at += 2 << 20) all[at];""",
}


@pytest.mark.parametrize("hoarder", HOARDERS)
def test_memory_that_the_kernels_limit_misses_is_counted(host, hoarder):
    headers = "".join(f"#include <{name}.h>\n" for name in "pthread string sys/mman unistd".split())
    host.write(
        "bot.c",
        f"{headers}void* hoard(void* none) {{ {HOARDERS[hoarder]} pause(); }}\n"
        "int main() { pthread_t other; pthread_create(&other, 0, hoard, 0); pthread_exit(0); }",
    )
    problem = host.play("code:bot.c", "--bot-memory-mb", 64)["problem"]
    assert problem == "used more than 64 MiB of memory (--bot-memory-mb)"


def row(**keys):
    keys = {"name": "Test", "extensions": [".py"], **keys}
    return "[[languages]]\n" + "".join(f"{key} = {json.dumps(keys[key])}\n" for key in keys)


def test_a_bot_reads_nothing_of_the_hosts(host):
    host.assert_refused(
        {
            "file": f"open({str(host.secret)!r})",
            "by way of proc": f"open('/proc/self/root' + {str(host.secret)!r})",
            "folder": f"os.listdir({str(host.folder)!r})",
            "above": "os.listdir(sys.path[0] + '/..')",
            "variable": "os.stat('/' if 'BOT_SECRET' in os.environ else '')",
        }
    )


def test_data_builds_and_rivals_stay_hidden_under_a_readable_path(host):
    host.write("rows.toml", row(run=["python3", "{main}"], reads=[str(host.folder)]))
    host.write("deep/data/snakepit.db", SECRET)
    host.write("deep/library.txt", "for all")
    (host.folder / "deep/shortcut").symlink_to("data")
    host.write("tmp/snakepit-other/bot.py", SECRET)
    rival = host.bot("play()", "rival")
    paths = ["deep/library.txt", "deep/data/snakepit.db", "deep/shortcut/snakepit.db"]
    paths += ["rival/bot.py", "tmp/snakepit-other/bot.py"]
    bot = host.bot(
        f"for n, path in enumerate({paths}):\n"
        f"    try: say(f'{{n}}:', open({str(host.folder)!r} + '/' + path).read())\n"
        "    except PermissionError: pass\n"
        "try: say('builds:', os.listdir('..'))\n"
        "except PermissionError: play()"
    )
    flags = ["--languages", "rows.toml", "--data", "deep/data"]
    assert host.said(bot, rival, *flags) == {"0": "for all"}


@pytest.mark.parametrize(
    "source", ['#include "{}"', 'asm(".incbin \\"{}\\""); int main() {{}}', '#line 1 "{}"\nwrong']
)
def test_a_compiler_shows_nothing_of_the_hosts_files(host, source):
    host.write("bot.c", source.format(host.secret))
    result = host.play("code:bot.c")
    assert result["problem"].startswith("did not build: ")
    assert SECRET not in str(result)


def build_with(host, script, *flags):
    host.write("rows.toml", row(build=["sh", "-c", script], run=["python3", "{main}"]))
    return host.play(host.bot("play()"), "--languages", "rows.toml", *flags)


def test_a_build_writes_only_in_its_own_folder(host, neighbour):
    empty = f"import os; os.open('{host.secret}', os.O_RDONLY | os.O_TRUNC)"
    attempts = [
        f"cat {host.secret}",
        f"echo >> {host.secret}",
        f'python3 -c "{empty}"',
        f"truncate -s 0 {host.secret}",
        f"chmod 600 {host.secret}",
        f"mv {host.secret} .",
        f"ln {host.secret} hard",
        f"ln -s {host.secret} soft",
        "echo > ../beside",
        f"kill -CONT {neighbour.pid}",
        "python3 -c 'import socket; socket.socket()'",
    ]
    script = "".join(f"({attempt}) && echo done {n}; " for n, attempt in enumerate(attempts))
    result = build_with(host, script + "echo > made && echo > $TMPDIR/made && echo done ok; exit 1")
    assert re.findall(r"\] done (\w+)", result["log"]) == ["ok"]
    assert host.secret.read_text() == SECRET


HOG = "python3 -c 'import time; held = b\"x\" * (40 << 20); time.sleep(99)'"


@pytest.mark.parametrize(
    "script, flag, limit",
    [
        ("while :; do :; done", "--build-seconds", 1),
        ("sleep 99 & sleep 99", "--build-seconds", 1),
        (f"{HOG} & {HOG} & {HOG}", "--build-memory-mb", 100),
        ("for n in 1 2 3 4; do head -c 900000 /dev/urandom > $n; done", "--build-disk-mb", 2),
        ("head -c 9000000 /dev/urandom > one; sleep 99", "--build-disk-mb", 2),
    ],
)
def test_a_build_is_bounded(host, script, flag, limit):
    result = build_with(host, script, flag, limit)
    assert re.fullmatch(rf"did not build: it .* \({flag}\)", result["problem"])
    assert not states_of_bots(host)


def test_a_build_has_few_processes_and_gives_way_to_matches(host):
    script = "read -r all < /proc/self/stat; set -- $all; echo nice ${19}; "
    script += " for n in $(seq 30); do sleep 99 & echo started $n; done; exit 1"
    log = build_with(host, script, "--build-processes", 5)["log"]
    assert re.findall(r"started (\d+)", log)[-1] == "4"
    assert int(re.search(r"nice (\d+)", log)[1]) >= 10
    assert not states_of_bots(host)


@pytest.mark.parametrize("starter", ["bot.py", "bot.js", "bot.c", "Bot.java"])
def test_the_starters_play_in_it(host, starter):
    host.write(starter, (ROOT / "bots/starters" / starter).read_text())
    result = host.play(f"code:{starter}", "--tick-ms", PATIENCE * 1000)
    assert result["moves"] > 5 and not result["problem"] and not result["log"]


def test_numpy_works_in_it(host):
    bot = host.bot("import numpy; say('sum:', (numpy.eye(300) @ numpy.eye(300)).sum()); play()")
    assert host.said(bot) == {"sum": "300.0"}


@pytest.mark.parametrize("call", ["landlock_create_ruleset", "landlock_restrict_self", "seccomp"])
def test_without_a_sandbox_nothing_runs(host, call):
    """A filter of the test's own stands for a kernel that lacks the call."""
    without = (
        "import ctypes, os, sys; lib = ctypes.CDLL('libseccomp.so.2')\n"
        "lib.seccomp_init.restype = ctypes.c_void_p\n"
        "rules = ctypes.c_void_p(lib.seccomp_init(0x7FFF0000))\n"
        f"lib.seccomp_rule_add(rules, 0x50026, lib.seccomp_syscall_resolve_name(b'{call}'), 0)\n"
        "assert lib.seccomp_load(rules) == 0; os.execv(sys.argv[1], sys.argv[1:])"
    )
    bot = host.bot("say('it ran'); play()")
    with host.start(sys.executable, "-c", without, host.binary, "play", bot) as process:
        _, log = process.communicate(timeout=PATIENCE)
    assert process.returncode == 1 and "it ran" not in log
    assert "set up the sandbox" in log and call.split("_")[0] in log.lower()
