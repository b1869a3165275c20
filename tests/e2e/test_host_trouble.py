"""A shortage on the host is never a bot's loss, and no bot outlives the arena."""

import os
import resource
import signal
from pathlib import Path

import pytest
from harness import eventually, snakepit, snakepit_json, write_bot
from web_bot import WebBot


def few_descriptors(count):
    return {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (count, count))}


def write_cup(bot, players, extra=""):
    entries = "".join(
        f'[[players]]\nname = "p{n}"\nbot = "{bot}"\n{extra}\n' for n in range(players)
    )
    Path("cup.toml").write_text(f"games = 4\nseed = 1\ntimeout = 3\ntick_ms = 30000\n{entries}")


def assert_nobody_lost(report):
    assert report["matches"] == 4
    assert all(
        row["reasons"].get("forfeit", 0) == row["late_moves"] == 0 for row in report["standings"]
    )


def test_a_tournament_plays_fewer_matches_at_once_when_descriptors_are_short():
    write_cup(write_bot("play()"), 8)
    assert_nobody_lost(
        snakepit_json("tournament", "cup.toml", "--concurrency", 4, **few_descriptors(80))
    )


@pytest.mark.parametrize("kind", ["program", "web"])
def test_a_tournament_that_cannot_play_one_match_stops_and_resumes(kind):
    with WebBot(lambda game: "right") as web:
        write_cup(*((write_bot("play()"), 12) if kind == "program" else (web.url, 40)))
        stopped = snakepit("tournament", "cup.toml", code=1, **few_descriptors(50))
        assert "file descriptors" in stopped.stderr.splitlines()[-1] and stopped.stdout == ""
        assert_nobody_lost(snakepit_json("tournament", "cup.toml"))


@pytest.mark.parametrize("command", ["play", "bench"])
def test_other_commands_name_the_shortage_and_give_no_result(command):
    done = snakepit(command, *[write_bot("play()")] * 12, code=1, **few_descriptors(40))
    assert "ulimit -n" in done.stderr.splitlines()[-1] and done.stdout == ""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(") ", 1)[1][0] != "Z"
    except (FileNotFoundError, ProcessLookupError):
        return False


@pytest.mark.parametrize("ending", [signal.SIGKILL, signal.SIGTERM, None])
def test_nothing_that_a_bot_started_outlives_the_arena(background, ending):
    bot = write_bot(
        """
def stay():
    open(f"started/{os.getpid()}", "w").close()
    time.sleep(90)
    os._exit(0)
os.fork() or stay()
os.fork() or (os.setsid(), os.fork() and os._exit(0), stay())
while not os.path.exists("go"): time.sleep(0.01)
play()
"""
    )
    os.mkdir("started")
    arena = background("play", bot, "--tick-ms", 60000, "--exit-ms", 100)
    eventually(lambda: len(os.listdir("started")) == 2)
    arena.send_signal(ending) if ending else Path("go").touch()
    arena.wait(60)
    eventually(lambda: not any(map(is_running, os.listdir("started"))))
