"""exec: bots, sound and broken."""

import json
import os

import pytest
from harness import BINARY, check_message, script, snakepit, snakepit_json

GAME = ["--size", 5, "--seed", 2]


def play(*bots, tick_ms=60000):
    return check_message(snakepit_json("play", *bots, *GAME, "--tick-ms", tick_ms))["results"]


def figures(result):
    return [result[field] for field in ["reason", "score", "moves", "late_moves"]]


def test_a_planner_plays_the_same_through_a_pipe():
    bots = ["repair", f"exec:{BINARY} bot repair"]
    inside, outside = snakepit_json("bench", *bots, "--games", 6, "--tick-ms", 60000)
    assert inside["mean_score"] == outside["mean_score"] > 500
    assert outside["seconds"] > 0 and outside["paired"]["margin_score"] == 0


@pytest.mark.parametrize(
    "bot, reason, cause, tick_ms",
    [
        ("exec:./no-such-bot", "forfeit", "No such file", 60000),
        ("exec:true", "forfeit", "until stdin ends", 60000),
        (script("crash"), "forfeit", "the bot fell over", 60000),
        (script("flood"), "forfeit", "flooded", 60000),
        (script("typo"), None, '"north"', 60000),
        (script("hang"), "wall", "hangs", 50),
        (script("buffered"), "wall", "flush", 50),
    ],
)
def test_a_broken_bot_harms_only_itself_and_is_told_why(bot, reason, cause, tick_ms):
    broken, rival = play(bot, "shortcut", tick_ms=tick_ms)
    assert cause in broken["problem"] and reason in (None, broken["reason"])
    assert figures(rival) == figures(play("shortcut")[0])


def test_debug_text_on_stdout_costs_nothing():
    chatty, quiet = play(script("chatty"), script("none"))
    assert figures(chatty) == figures(quiet) and quiet["moves"] > 20
    assert "stderr" in chatty["problem"] and "problem" not in quiet


def test_moves_sent_before_an_exit_all_count():
    (result,) = play(r"""exec:printf '{"move":"right"}\n{"move":"down"}\n'""")
    assert (result["reason"], result["moves"]) == ("forfeit", 2)


def test_memory_is_limited():
    done = snakepit("play", script("greedy"), "--bot-memory-mb", 100)
    assert "MemoryError (see --bot-memory-mb)" in done.stderr


def test_stderr_is_shown_capped_and_harmless():
    log = snakepit("play", script("noisy"), *GAME, "--bot-log-bytes", 10000).stderr
    assert "\\x1b[2J" in log and "\x1b" not in log and len(log) < 11000


def test_a_bot_gets_no_secrets_and_leaves_nothing_behind():
    secrets = {"SNAKEPIT_OPERATOR_TOKEN": "hush-1", "CLOUD_KEY": "hush-2", "BOT_LEVEL": "3"}
    log = snakepit("play", script("inspect"), *GAME, env={**os.environ, **secrets}).stderr
    seen = json.loads(log.splitlines()[0].split("] ", 1)[1].replace("\\x", "\\\\x"))
    assert "hush" not in str(seen["environment"]) and seen["environment"]["BOT_LEVEL"] == "3"
    assert "hush-1" not in seen["parents"]
    # The fourth is the listing's own.
    assert seen["descriptors"] == ["0", "1", "2", "3"]
    assert not any(os.path.exists(f"/proc/{seen[who]}") for who in ["pid", "child"])


@pytest.mark.parametrize(
    "source, cause",
    [
        ("null.x", "TypeError"),
        ("if (", "SyntaxError"),
        ("require('nowhere')", "Cannot find module"),
    ],
)
def test_a_crash_in_node_is_told_by_its_error(tmp_path, source, cause):
    (tmp_path / "bot.js").write_text(source)
    assert cause in play("exec:node bot.js")[0]["problem"]


def test_no_shell_reads_the_command():
    play("exec:echo $(touch a) ; touch b > c")
    assert os.listdir() == []
