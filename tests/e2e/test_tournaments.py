"""Tournaments from files."""

import json
import socket
import sqlite3
from collections import Counter
from contextlib import closing
from pathlib import Path

import pytest
from harness import BINARY, ROOT, eventually, script, snakepit, snakepit_json

SMALL = """name = "Cup"
rules = "snek"
size = 6
format = "round-robin"
games = 3
seed = 7

[[players]]
name = "Zoë"
bot = "shortcut"

[[players]]
name = "=1+1"
bot = "bfs"
"""


def write(text, encoding="utf-8"):
    Path("cup.toml").write_bytes(text.encode(encoding))
    return "cup.toml"


def stored_matches(data):
    if not Path(data, "snakepit.db-wal").exists() and not Path(data, "running.lock").exists():
        return []
    with closing(sqlite3.connect(f"{data}/snakepit.db")) as database:
        if database.execute("PRAGMA user_version").fetchone() == (0,):
            return []
        return [json.loads(row[0]) for row in database.execute("SELECT summary FROM matches")]


@pytest.mark.parametrize("example", ["series", "round-robin", "gauntlet", "swiss", "knockout"])
def test_the_examples_run(example):
    report = snakepit_json("tournament", ROOT / f"docs/examples/{example}.toml")
    assert report["format"] == example and report["matches"] == len(stored_matches("snakepit-data"))
    assert ("rating" in report["standings"][0]) == (example != "series")


def test_a_finished_tournament_is_printed_until_fresh():
    first = snakepit_json("tournament", write(SMALL))
    assert snakepit_json("tournament", "cup.toml") == first
    fresh = snakepit_json("tournament", "cup.toml", "--fresh", "--concurrency", 1)
    assert fresh["id"] != first["id"] and fresh["standings"] == first["standings"]
    assert ",'=1+1," in snakepit("tournament", "cup.toml", "--csv").stdout
    assert len({match["seed"] for match in stored_matches("snakepit-data")}) == 3


def test_however_the_file_is_saved_it_is_the_same_tournament():
    first = snakepit_json("tournament", write(SMALL))
    shouted = (
        SMALL.replace("snek", "SNEK").replace("round-robin", "Round-Robin").replace("bfs", "BFS")
    )
    for text, encoding in [
        (SMALL, "utf-8-sig"),
        (SMALL.replace("\n", "\r\n"), "utf-16"),
        (SMALL, "utf-16-be"),
        (shouted.replace("size = 6", 'Size = "6x6"'), "utf-8"),
    ]:
        assert snakepit_json("tournament", write(text, encoding)) == first


@pytest.mark.parametrize(
    "old, new, line, advice",
    [
        ("games", "gmaes", 5, 'did you mean "games"?'),
        ("round-robin", "round-robbin", 4, 'did you mean "round-robin"?'),
        ("size = 6", "size = 600", 3, "from 2 to 100"),
        ("games = 3", "games = 0", 5, '"games" must be from 1'),
        ('"snek"', "snek", 2, 'key = "text"'),
        ('"shortcut"', '"shortcat"', 10, 'did you mean "shortcut"?'),
        ('"shortcut"', '"python3 bot.py"', 10, "exec:python3"),
        ('"bfs"', '"remote:nobody"', 14, "token add"),
        ('bot = "bfs"', 'bot = "bfs"\ngames = 9', 15, "above the first [[players]]"),
        ('bot = "bfs"', "", 12, 'bot" is missing'),
        ("=1+1", "zoë", 13, "entered twice"),
    ],
)
def test_a_mistake_is_reported_with_its_line(old, new, line, advice):
    error = snakepit("tournament", write(SMALL.replace(old, new)), code=2).stderr
    assert f"cup.toml:{line}: " in error and advice in error
    assert stored_matches("snakepit-data") == []


def test_programs_are_found_beside_the_file(tmp_path):
    folder = tmp_path / "class 7"
    folder.mkdir()
    (folder / "my bot").symlink_to(BINARY)
    (folder / "cup.toml").write_text(SMALL.replace('"bfs"', "\"exec:'./my bot' bot shortcut\""))
    standings = snakepit_json("tournament", folder / "cup.toml")["standings"]
    assert [(row["rank"], row["draws"]) for row in standings] == [(1, 3), (1, 3)]


def test_forty_entrants_get_the_same_standings_after_three_kills(background):
    planners = [
        "shortcut",
        "bfs",
        "hamilton",
        "perturbed",
        "repair",
        "predictive",
        "random",
        "astar",
    ]
    bots = [planners[i % 8] for i in range(29)] + [script("none")] * 2
    bots += [f"exec:{BINARY} bot repair", "remote:ada", "remote:bob"]
    broken = ["exec:./missing", *map(script, ["crash", "flood", "chatty", "typo"]), "remote:absent"]
    players = [
        f'[[players]]\nname = "p{i}"\nbot = "{bot}"\n' for i, bot in enumerate(bots + broken)
    ]
    head = 'format = "swiss"\nsize = 6\nseed = 1\ngames = 2\ntick_ms = 60000\ngrace_seconds = 4\n'
    write(head + "".join(players))

    def start(data):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            port = probe.getsockname()[1]
        host = background(
            "tournament", "cup.toml", "--data", data, "--port", port, "--json", stdout=-1, stderr=-1
        )
        while "Watch at" not in (line := host.stderr.readline()):
            assert line
        for name in ["ada", "bob"]:
            background(
                "bot",
                "shortcut",
                "--connect",
                f"ws://127.0.0.1:{port}",
                "--token",
                tokens[data, name],
            )
        return host

    tokens = {
        (data, name): snakepit("token", "add", name, "--data", data).stdout.strip()
        for data in ["calm", "rough"]
        for name in ["ada", "bob", "absent"]
    }
    calm = json.loads(start("calm").communicate()[0])
    for enough in [10, 90, 170]:
        host = start("rough")
        eventually(lambda: len(stored_matches("rough")) >= enough)
        host.kill()
        assert host.wait() < 0
    rough = json.loads(start("rough").communicate()[0])

    assert rough["standings"] == calm["standings"]
    matches = stored_matches("rough")
    assert len(matches) == rough["matches"] == 6 * 20 * 2
    assert {problem["name"] for problem in rough["problems"]} == {f"p{i}" for i in range(34, 40)}
    wins = Counter()
    for match in matches:
        came = [r for r in match["results"] if r["moves"] > 0 or r["reason"] != "forfeit"]
        best = [r["name"] for r in came if r["score"] == max(r["score"] for r in came)]
        wins.update(best if len(best) == 1 else [])
    assert all((row["games"], row["wins"]) == (12, wins[row["name"]]) for row in rough["standings"])
    points = [row["points"] for row in rough["standings"]]
    assert points == sorted(points, reverse=True)


def test_two_commands_cannot_run_the_same_tournament(background):
    write(SMALL.replace("games = 3", "games = 1000000"))
    first = background("tournament", "cup.toml")
    eventually(
        lambda: Path("snakepit-data/running.lock").exists() and stored_matches("snakepit-data")
    )
    assert "another snakepit process" in snakepit("tournament", "cup.toml", code=2).stderr
    # It writes without a pause, and must let others in.
    for name in "abcde":
        snakepit("token", "add", name)
        snakepit("token", "revoke", name)
    first.terminate()
    assert first.wait() == 1
