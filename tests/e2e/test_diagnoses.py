"""A message names the true cause, whatever the kind of seat."""

import json
import os
import sys
from pathlib import Path

import pytest
from harness import PATIENT, snakepit, snakepit_json, write_bot


def problem(bot, *flags):
    return snakepit_json("play", bot, "--seed", 7, *flags)["results"][0].get("problem")


def test_one_slow_move_is_not_taken_for_a_missing_newline():
    slow = write_bot("play(lambda tick: time.sleep(0.7 if tick == 1 else 0))")
    assert problem(slow).startswith("was too slow on some moves")
    assert "newline" in problem(write_bot("play(line_end='')"), "--start-ms", 2000, "--tick-ms", 10)


CHATTY = """
def think(tick):
    for row in range(20): print("debug", tick, "." * 70, file=sys.stderr)
    if tick == 50: raise KeyError("oops")
play(think)
"""


def test_play_shows_all_of_stderr_and_a_stored_log_keeps_both_ends(serve):
    bot = write_bot(CHATTY)
    shown = snakepit("play", bot, "--seed", 7, "--tick-ms", 60000).stderr
    assert shown.count("debug") == 51 * 20 and 'bot.py", line 5' in shown
    Path("cup.toml").write_text(f'games = 1\ntimeout = 99\ntick_ms = 60000\nplayers = ["{bot}"]')
    snakepit("tournament", "cup.toml")
    server = serve()
    (match,) = server.get("matches")["matches"]
    path, token = f"/api/v1/matches/{match['id']}/log", "Bearer the-operator-token"
    log = server.request("GET", path, Authorization=token).text
    assert "debug 0 " in log and "left out" in log and log.endswith("KeyError: 'oops'\n")


@pytest.mark.parametrize(
    "command, source, error",
    [
        (f"{sys.executable} b.py", "\nif x\n", "SyntaxError"),
        (f"{sys.executable} b.py", "import json\njson.loads('?')\n", "JSONDecodeError"),
        ("node b.js", "\nif (;\n", "SyntaxError"),
        ("node b.js", "\nnull.x\n", "TypeError"),
        (
            "java B.java",
            "class B { public static void main(String[] a) {\na[1] = null; } }",
            "Bounds",
        ),
        ("java B.java", "class B {\nint x = ; }", "illegal start"),
    ],
)
def test_a_crash_is_told_with_its_file_and_line(command, source, error):
    name = command.split()[-1]
    Path(name).write_text(source)
    told = problem(f"exec:{command}", "--tick-ms", 60000)
    assert error in told and (f"{name}, line 2" in told or f"{name}:2" in told)


@pytest.mark.parametrize(
    "command, content, advice",
    [
        ("./bot.py", b"#!/usr/bin/python3\r\nprint()\r\n", "Windows line ends"),
        ("./bot.py", b"#!/usr/bin/env python3\r\nprint()\r\n", "Windows line ends"),
        ("./bot.py", b"#!/opt/none/python\n", '"/opt/none/python", which is not installed'),
        ("./bot.py", b"\xef\xbb\xbf#!/usr/bin/python3\nimport_this()\n", "byte-order mark"),
        ("./bot.py", b"print(input())\n", "exec:python3 ./bot.py"),
        ("./bot.py", b"MZ\x90\x00\x03", "for Windows"),
        ("bot.py", b"#!/bin/sh\n", "looked for on the PATH"),
        ("./Bot.py", b"#!/bin/sh\n", "letter case"),
        ("'python3 bot.py'", b"", "quotes"),
        ("LEVEL=3 ./bot.py", b"", "exec:env LEVEL=3"),
        ("no-such-language bot.py", b"", "not installed"),
    ],
)
def test_a_program_that_cannot_start_is_told_the_way_out(command, content, advice):
    Path("bot.py").write_bytes(content)
    os.chmod("bot.py", 0o755)
    assert advice in problem(f"exec:{command}", "--tick-ms", 60000)


def seat_entrant(server, **settings):
    bot = server.greet(token=server.new_token("ada"))
    request = {"players": ["remote:ada"], "seed": 1, "size": 5, **settings}
    match = server.api("POST", "matches", request, 201)["id"]
    bot.until("turn")
    return bot, lambda: server.finished(f"matches/{match}")["results"][0]["problem"]


def test_a_remote_bot_is_told_of_its_bad_move(server):
    bot, told = seat_entrant(server, **PATIENT)
    bot.send("move", tick=0, move=None)
    bot.send("leave")
    assert told().startswith('sent a bad move: "move" must be')


@pytest.mark.parametrize(
    "drops, cause", [(False, "no reply in time"), (True, "lost its connection")]
)
def test_a_remote_bot_that_misses_moves_has_a_problem(server, drops, cause):
    bot, told = seat_entrant(server, pace="lockstep", tick_ms=300)
    bot.send("move", tick=0, move="right")
    if drops:
        bot.drop()
    assert cause in told()


def test_a_person_who_goes_straight_on_has_no_problem(server):
    person = server.play(tick_ms=10)
    person.send("move", move="right")
    assert "problem" not in person.until("end")["results"][0]


def test_a_remote_bot_in_both_games_of_a_pairing_has_one_turn_at_a_time(server):
    bot = server.greet(token=server.new_token("ada"))
    cup = {"rules": "battle", "format": "round-robin", "games": 2, "tick_ms": 60000, "seed": 1}
    server.api("POST", "tournaments", {**cup, "players": ["remote:ada", "cautious"]}, 201)
    asked = []
    for _ in range(4):
        turn = bot.until("turn")
        # The answer to this comes after any turn that has been sent meanwhile.
        bot.send("watch", match="none")
        while (message := bot.receive())["type"] != "error":
            assert message["type"] == "start"
        asked.append(turn["match"])
        bot.send("move", match=turn["match"], tick=turn["tick"], move="up")
    assert len(set(asked)) == 2


@pytest.mark.parametrize(
    "lines",
    [
        "seed = 18446744073709551615\ngames = 2",
        'seed = "18446744073709551615"\ngames = "2"\nsolid_tail = "true"',
        "Seed\u00a0=\u00a018446744073709551615 # pasted\n\u00a0\u00a0games\u2009= 2\u200b",
    ],
)
def test_a_tournament_file_is_read_as_it_was_meant(lines):
    Path("cup.toml").write_text(f'{lines}\nplayers = ["shortcut"]\n')
    report = json.loads(snakepit("tournament", "cup.toml", "--json").stdout)
    assert (report["seed"], report["matches"]) == ("18446744073709551615", 2)


def test_the_help_of_tournament_leaves_out_the_limits_of_a_server():
    described = snakepit("tournament", "--help").stdout
    assert "--start-ms" in described and "--guest-matches" not in described
    Path("cup.toml").write_text('players = ["shortcut"]\nsize = 10')
    assert "--max-board" in snakepit("tournament", "cup.toml", "--max-board", 5, code=2).stderr
