"""A program is charged only for its own thinking, however it is written and started."""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from harness import eventually, snakepit, snakepit_json, write_bot

SHORT = ["--seed", 7, "--timeout", 3, "--rules", "snek"]
BURN = """
def burn(seconds):
    end = time.thread_time() + seconds
    while time.thread_time() < end: pass
"""
# Linux shows a parent as asleep if it loses its core while it clears away an ended child. A child
# that has been looked at in /proc takes long to clear away.
REAPING = """
files = [os.dup(0) for _ in range(500)]
def think(tick):
    end = time.thread_time() + 0.02
    while time.thread_time() < end:
        child = os.fork() or time.sleep(60)
        for file in files: os.access(f"/proc/{child}/fdinfo/{file}", os.F_OK)
        os.kill(child, 9)
        os.wait()
play(think)
"""
JAVA = """
import java.io.*;
public class Bot {
  static Object[] kept = new Object[400_000];
  public static void main(String[] arguments) throws Exception {
    var clock = java.lang.management.ManagementFactory.getThreadMXBean();
    var input = new BufferedReader(new InputStreamReader(System.in));
    String[] moves = {"down", "down", "right", "right", "up", "up", "left", "left"};
    int tick = 0;
    for (String line; (line = input.readLine()) != null;) {
      if (!line.contains("\\"turn\\"")) continue;
      WORK
      System.out.println("{\\"move\\":\\"".concat(moves[tick++ % 8]).concat("\\"}"));
    }
  }
}
"""


def java_bot(work):
    Path("Bot.java").write_text(JAVA.replace("WORK", work))
    subprocess.run(["javac", "Bot.java"], check=True)
    return "exec:java Bot"


def on_one_core():
    os.sched_setaffinity(0, {min(os.sched_getaffinity(0))})


def wrapped(bot):
    Path("run.sh").write_text(f"#!/bin/sh\n{bot.removeprefix('exec:')}\necho done >&2\n")
    Path("run.sh").chmod(0o755)
    return "exec:./run.sh"


def in_bubblewrap(bot):
    jail = "bwrap --ro-bind / / --unshare-pid --die-with-parent"
    if subprocess.run([*jail.split(), "true"], capture_output=True).returncode != 0:
        pytest.skip("this machine allows no namespaces")
    return bot.replace("exec:", f"exec:{jail} ")


def thinker(call):
    return write_bot(f"import threading\n{BURN}\ndef think(tick):\n    {call}\nplay(think)")


STYLES = {
    "script": lambda: wrapped(thinker("burn(0.04)")),
    "bubblewrap": lambda: in_bubblewrap(thinker("burn(0.04)")),
    "thread": lambda: thinker(
        "t = threading.Thread(target=burn, args=[0.04]); t.start(); t.join()"
    ),
    "child": lambda: thinker("os.fork() or (burn(0.04), os._exit(0)); os.wait()"),
    "reaping": lambda: write_bot(REAPING),
    "java": lambda: java_bot(
        "for (long end = clock.getCurrentThreadCpuTime() + 40_000_000L;"
        "clock.getCurrentThreadCpuTime() < end;) {}"
    ),
}


@pytest.mark.parametrize("style, pace", [*((s, "lockstep") for s in STYLES), ("script", "fixed")])
def test_a_wait_for_a_core_is_given_back(style, pace):
    flags = [*SHORT, "--pace", pace, "--tick-ms", 100]
    end = snakepit_json("play", *[STYLES[style]()] * 4, *flags, preexec_fn=on_one_core)
    assert [(result["reason"], result["late_moves"]) for result in end["results"]] == [
        ("timeout", 0)
    ] * 4


@pytest.mark.parametrize(
    "call", ["time.sleep(2)", "burn(2)", "os.fork() or (burn(2), os._exit(0)); os.wait()"]
)
def test_a_bot_that_is_slow_by_itself_is_late(call):
    bot = wrapped(thinker(f"if tick == 1: {call}"))
    (result,) = snakepit_json("play", bot, *SHORT, "--tick-ms", 100)["results"]
    assert result["late_moves"] > 0 and "too slow" in result["problem"]


def test_the_time_to_start_is_set_by_a_flag_or_a_file():
    bot = write_bot("time.sleep(1); play()")
    (hurried,) = snakepit_json("play", bot, *SHORT, "--start-ms", 50, "--tick-ms", 60000)["results"]
    assert hurried["late_moves"] == 1 and "--start-ms" in hurried["problem"]
    Path("cup.toml").write_text(f'games = 1\nstart_ms = 60000\ntick_ms = 9000\nplayers = ["{bot}"]')
    assert (
        snakepit_json("tournament", "cup.toml", "--start-ms", 50)["standings"][0]["late_moves"] == 0
    )


def test_a_bot_has_time_to_save_and_is_named_if_it_takes_longer():
    save = "time.sleep(float(sys.argv[1])); open('saved', 'w'); print('bye', file=sys.stderr)"
    bot = write_bot(f"def save(): {save}\nplay(at_end=save)")
    assert "--exit-ms" in snakepit("play", f"{bot} 50", *SHORT, "--exit-ms", 100).stderr
    assert not Path("saved").exists()
    done = snakepit("play", f"{bot} 0.5", *SHORT)
    assert Path("saved").exists() and done.stderr.endswith("] bye\n")


def test_a_bot_that_is_saving_holds_up_no_other_match():
    # Each waits to exit until the last game has ended.
    wait = "while len(os.listdir('ended')) < 3: time.sleep(0.01)"
    bot = write_bot(
        f"def save():\n  open(f'ended/{{os.getpid()}}', 'w')\n  {wait}\nplay(at_end=save)"
    )
    os.mkdir("ended")
    done = snakepit("bench", bot, *SHORT, "--games", 3, "--threads", 1, "--exit-ms", 15000)
    assert "--exit-ms" not in done.stderr


def test_java_is_told_how_much_memory_it_has():
    bot = java_bot("for (int i = 0; i < kept.length; i++) kept[i] = new int[121];")
    flags = ["--seed", 7, "--timeout", 8, "--tick-ms", 30000, "--bot-memory-mb", 1024]
    done = snakepit("play", bot, *flags, "--json")
    assert json.loads(done.stdout)["results"][0]["reason"] == "timeout" and done.stderr == ""


def test_node_and_numpy_work_and_runtimes_keep_their_settings():
    bot = write_bot("import numpy; numpy.ones((500, 500)) @ numpy.ones((500, 500)); play()")
    assert "problem" not in snakepit_json("play", bot, *SHORT, "--tick-ms", 30000)["results"][0]
    heap = "exec:node -e 'console.error(v8.getHeapStatistics().heap_size_limit >> 20)'"
    assert (
        int(snakepit("play", heap, "--bot-memory-mb", 500).stderr.split("] ")[1].split()[0]) < 500
    )
    own = {"JAVA_TOOL_OPTIONS": "-Xss2m", "OMP_NUM_THREADS": "3", "DOTNET_ROOT": "/opt/dotnet"}
    show = f"exec:{sys.executable} -c 'import os, sys; print(os.environ, file=sys.stderr)'"
    seen = snakepit("play", show, env={**os.environ, **own}).stderr
    assert all(f"{value}'" in seen for value in own.values())


def test_the_referee_does_not_wait_for_a_program_to_start(serve, background):
    grandparent = "open(f'/proc/{os.getppid()}/stat').read().split()[3]"
    bot = write_bot(f"open('launcher', 'w').write({grandparent}); play()")
    Path("cup.toml").write_text(f'games = 100000\ntimeout = 3\nplayers = ["{bot}"]')
    first = background("tournament", "cup.toml")
    eventually(lambda: Path("launcher").exists())
    first.terminate()
    first.wait()
    Path("launcher").unlink()
    server = serve()
    launcher = int(eventually(lambda: Path("launcher").exists() and Path("launcher").read_text()))
    assert Path(f"/proc/{launcher}/stat").read_text().split()[3] == str(server.process.pid)
    os.kill(launcher, signal.SIGSTOP)
    try:
        eventually(
            lambda: [m for m in server.get("matches?state=live")["matches"] if m["tick"] == 0]
        )
        server.assert_still_plays()
    finally:
        os.kill(launcher, signal.SIGCONT)
