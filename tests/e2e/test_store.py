"""What happens when the database cannot be used."""

import resource
import signal
import sqlite3
from contextlib import closing
from pathlib import Path

from harness import snakepit, snakepit_json

DATABASE = Path("snakepit-data/snakepit.db")
CUP = 'games = 300\nseed = 1\nplayers = ["shortcut", "bfs"]'


def room_for(size):
    """Makes writes past that size fail, as on a full disk."""

    def limit():
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
        resource.setrlimit(resource.RLIMIT_FSIZE, (size, size))

    return limit


def test_a_full_disk_stops_a_tournament_and_loses_nothing():
    Path("cup.toml").write_text(CUP)
    done = snakepit("tournament", "cup.toml", code=1, preexec_fn=room_for(400_000))
    assert "disk may be full" in done.stderr and done.stdout == ""
    resumed = snakepit_json("tournament", "cup.toml")
    assert resumed["standings"] == snakepit_json("tournament", "cup.toml", "--fresh")["standings"]


def test_on_a_full_disk_a_player_is_told_that_its_match_was_not_stored(serve):
    server = serve(preexec_fn=room_for(300_000))
    bot = server.greet()
    for stored in range(100):
        bot.send("play")
        bot.send("move", move="up")
        bot.until("turn")
        if (message := bot.receive())["type"] == "error":
            break
    assert message["code"] == "not_stored" and bot.next("end")
    assert len(server.get("matches?limit=100")["matches"]) == stored > 0


def test_a_locked_database_is_named():
    snakepit("token", "add", "ada")
    with closing(sqlite3.connect(DATABASE)) as other:
        other.execute("BEGIN EXCLUSIVE")
        assert "locked" in snakepit("token", "add", "bob", code=1).stderr
    assert "ada" in snakepit("token", "list").stdout


def test_a_newer_or_foreign_database_is_left_untouched():
    snakepit("token", "add", "ada")
    for change, cause in [
        ("user_version = 99", "newer release"),
        ("user_version = 0; PRAGMA application_id = 1", "not Snakepit's"),
    ]:
        with closing(sqlite3.connect(DATABASE)) as database:
            assert database.execute("PRAGMA journal_mode").fetchone() == ("wal",)
            database.executescript(f"PRAGMA {change}")
        before = DATABASE.read_bytes()
        assert cause in snakepit("serve", "--port", 0, code=1).stderr
        assert DATABASE.read_bytes() == before


def test_only_the_newest_guest_matches_are_kept(serve):
    server = serve("--keep-guest-matches", 2)
    kept = server.api("POST", "matches", {"players": ["bfs"]}, 201)["id"]
    server.finished(f"matches/{kept}")
    ids = []
    for _ in range(4):
        bot = server.play()
        bot.send("leave")
        ids.insert(0, bot.until("end")["match"])
    assert [match["id"] for match in server.get("matches")["matches"]] == ids[:2] + [kept]


def test_a_token_for_a_new_database_says_so():
    assert "new database" in snakepit("token", "add", "ada").stderr
    assert "new database" not in snakepit("token", "add", "bob").stderr
