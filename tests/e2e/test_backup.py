"""snakepit backup gives a whole database at any time."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from harness import eventually, snakepit


def count(file, table):
    with closing(sqlite3.connect(file)) as database:
        assert database.execute("PRAGMA integrity_check").fetchone() == ("ok",)
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def test_a_backup_ends_while_a_tournament_writes_without_a_pause(server):
    cup = {"games": 1000000, "size": 4, "seed": 1, "players": ["random", "shortcut"]}
    server.api("POST", "tournaments", cup, 201)
    eventually(lambda: server.get("matches?state=finished")["matches"])
    snakepit("backup", "copy.db")
    first = count("copy.db", "matches")
    eventually(lambda: snakepit("backup", "copy.db") and count("copy.db", "matches") > first)
    assert first > 0 and sorted(os.listdir()) == ["copy.db", "snakepit-data"]


def test_a_backup_after_a_crash_has_everything_and_can_be_served(serve):
    crashed = serve()
    token = crashed.new_token("ada")
    crashed.process.kill()
    crashed.process.wait()
    os.mkdir("restored")
    snakepit("backup", "restored/snakepit.db", "--data", "snakepit-data")
    assert os.stat("restored/snakepit.db").st_mode & 0o777 == 0o600
    assert serve("--data", "restored").greet(token=token).welcome["name"] == "ada"


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["copy.db", "--data", "elsewhere"], "--data"),
        (["snakepit-data/snakepit.db"], "the database itself"),
        (["notes.txt"], "not an earlier backup"),
        (["no/such/folder.db"], "No such file"),
    ],
)
def test_a_backup_that_cannot_be_made_changes_nothing(arguments, cause):
    snakepit("token", "add", "ada")
    Path("notes.txt").write_text("mine")
    assert cause in snakepit("backup", *arguments, code=2).stderr
    assert sorted(os.listdir()) == ["notes.txt", "snakepit-data"]
    assert (
        Path("notes.txt").read_text() == "mine"
        and count("snakepit-data/snakepit.db", "entrants") == 1
    )
