"""Keeping tournaments on a server, and what an author may see of a game."""

import csv
import io
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from harness import OPERATOR, PATIENT, ROOT, eventually, script, snakepit, snakepit_json, write_bot
from test_submissions import BROKEN, GOOD, RASH, SECRET, Entrant

CUP = {"format": "round-robin", "size": 6, "games": 2, "players": ["shortcut", "bfs", "hamilton"]}
CRASHES_LATE = GOOD.replace("    return", "    assert turn['tick'] < 205, 'tired'\n    return")


def rows_in(table):
    with closing(sqlite3.connect("snakepit-data/snakepit.db")) as database:
        return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]


def start(server, **cup):
    return "tournaments/" + server.api("POST", "tournaments", {**CUP, **cup}, 201)["id"]


def lose(client):
    client.until("start")
    client.send("move", move="up")
    return client.until("end")


def test_a_pause_finishes_the_game_in_play_and_outlasts_a_restart(serve):
    server = serve()
    token = server.new_token("ada")
    ada = server.greet(token=token)
    cup = start(server, players=["remote:ada"], format="series", games=3, **PATIENT)
    ada.until("turn")
    assert server.api("POST", f"{cup}/pause")["state"] == "paused"
    ada.send("move", move="up")
    assert ada.until("end")["results"][0]["reason"] == "wall"
    eventually(lambda: server.get("tournaments")["tournaments"][0]["matches"] == 1)
    assert server.get("matches?state=live")["matches"] == []
    server.process.kill()
    server.process.wait()

    server = serve()
    ada = server.greet(token=token)
    assert (server.get(cup)["state"], server.get(cup)["matches"]) == ("paused", 1)
    for action in ["resume", "resume", "pause", "resume"]:
        server.api("POST", f"{cup}/{action}")
    lose(ada), lose(ada)
    assert server.finished(cup)["matches"] == rows_in("matches") == 3
    server.api("POST", f"{cup}/resume", status=409)


def test_a_running_tournament_is_stopped_resumed_renamed_amended_and_deleted(server):
    kept = server.finished(start(server))
    cup = start(server, games=100000)
    for _ in range(5):
        assert server.api("DELETE", cup)["state"] == "stopped"
        assert server.api("POST", f"{cup}/resume")["state"] == "running"
    assert server.api("PATCH", cup, {"name": 'Zoë\'s "cup"'})["name"] == 'Zoë\'s "cup"'
    server.api("PATCH", cup, {"name": " "}, 400)
    assert "did you mean" in server.api("POST", f"{cup}/amend", '{"withdraw": []}', 400)["message"]
    server.api("POST", f"{cup}/amend", {"withdrawn": ["bfs", "hamilton"]}, 409)
    server.api("POST", f"{cup}/amend", {"players": ["exec:true"]}, 403)
    amended = server.api("POST", f"{cup}/amend", {"withdrawn": ["bfs"], "players": ["repair"]})
    eventually(lambda: server.get(cup)["matches"] > amended["matches"])
    listed = server.get("tournaments")["tournaments"][0]
    assert listed["name"] == 'Zoë\'s "cup"' and listed["created"] and listed["amendments"]
    assert server.get(f"matches?tournament={listed['id']}&player=bfs")["matches"] == []

    server.api("DELETE", f"{cup}?purge=yes", status=400)
    server.api("DELETE", f"{cup}?purge=true")
    server.api("DELETE", f"{cup}?purge=true", status=404)
    assert server.finished(start(server))["matches"] == kept["matches"]
    assert server.get(f"tournaments/{kept['id']}") == kept
    assert rows_in("matches") == rows_in("recordings") == 2 * kept["matches"]
    assert "error" not in server.log()


def test_a_paused_tournament_is_amended_and_stays_paused(server):
    cup = start(server, games=100000)
    server.api("POST", f"{cup}/pause")
    amended = server.api("POST", f"{cup}/amend", {"withdrawn": ["bfs"], "players": ["repair"]})
    assert {row["name"] for row in amended["standings"]} == {"shortcut", "hamilton", "repair"}
    server.finished(start(server))
    assert amended["state"] == "paused" and server.get(cup) == amended
    server.api("POST", f"{cup}/resume")
    eventually(lambda: server.get(cup)["matches"] > amended["matches"])


def test_a_rival_whose_files_have_changed_does_not_meet_a_late_entrant(serve):
    Path("week").mkdir()
    for name in ["ada", "bob", "cy"]:
        Path(f"week/{name}.py").write_text(GOOD)
    first = snakepit_json("tournament", "week", "--format", "round-robin", "--games", 1)
    Path("week/ada.py").write_text(RASH)
    Path("week/bob.py").unlink()
    server, cup, late = serve("--submissions"), f"tournaments/{first['id']}", {"players": ["bfs"]}
    assert 'of "ada", "bob" have' in server.api("POST", f"{cup}/amend", late, 409)["message"]
    assert server.get(cup) == first
    server.api("POST", f"{cup}/amend", {**late, "corrected": ["ada"], "withdrawn": ["bob"]})
    assert server.finished(cup)["matches"] == 3


def test_a_handed_in_bot_under_another_name_is_its_authors_and_its_error_is_private(serve):
    server = serve("--submissions", "--ladder-games", 1)
    Entrant(server, "ada").hand_in(CRASHES_LATE)
    cup = start(server, players=["entrant:ADA@1", "bfs"], timeout=300, games=1)
    server.finished(cup)
    (entered,) = server.get("profile?name=ada")["tournaments"]
    assert entered["standing"]["name"] == "ADA@1"

    def sheet(**who):
        return server.request("GET", f"/api/v1/{cup}?format=grades", **who).text

    assert "AssertionError: tired" in sheet(Authorization=f"Bearer {OPERATOR}")
    assert "exited" in sheet() and "tired" not in sheet()
    invite = server.api("POST", "invites", {}, 201)["code"]
    server.api("POST", "entrants", {"invite": invite, "name": "ada@1"}, 400)


def test_a_renamed_tournament_is_still_found_by_its_file(serve):
    file = ROOT / "docs/examples/gauntlet.toml"
    first = snakepit_json("tournament", file)
    serve().api("PATCH", f"tournaments/{first['id']}", {"name": "Week 1"})
    assert snakepit_json("tournament", file) == {**first, "name": "Week 1"}


def test_a_request_cannot_start_a_program_that_a_file_entered(serve):
    Path("cup.toml").write_text(f'games = 1\nplayers = ["{script("none")}", "bfs"]')
    cup = "tournaments/" + snakepit_json("tournament", "cup.toml")["id"]
    server = serve("--submissions")
    for action, body in [("resume", None), ("again", None), ("amend", {"players": ["repair"]})]:
        assert "snakepit tournament" in server.api("POST", f"{cup}/{action}", body, 403)["message"]


def test_only_an_amended_player_gets_its_newest_version_and_a_new_run_gives_it_to_all(serve):
    server = serve("--submissions", "--ladder-games", 1)
    entrants = [Entrant(server, name) for name in ["ada", "bob"]]
    for entrant in entrants:
        entrant.hand_in(RASH)
    cup = start(server, players=["entrant:ada", "entrant:bob"], format="series")
    server.finished(cup)
    for entrant in entrants:
        entrant.hand_in(GOOD)

    def versions(path):
        return {row["name"]: row["version"] for row in server.finished(path)["standings"]}

    server.api("POST", f"{cup}/amend", {"corrected": ["ada"]})
    assert versions(cup) == {"ada": 2, "bob": 1}
    again = server.api("POST", f"{cup}/again", {"name": "Week 2"}, 201)
    assert versions(f"tournaments/{again['id']}") == {"ada": 2, "bob": 2}
    assert (again["name"], again["amendments"]) == ("Week 2", [])

    ada = server.get(f"profile?name=ada&tournament={cup.split('/')[1]}")
    assert ada["ends"] == {"timeout": 2} and [row["name"] for row in ada["tournaments"]] == [
        "Week 2",
        "Tournament",
    ]
    eventually(
        lambda: {row["version"] for row in server.get("profile?name=ada")["ratings"]} == {1, 2}
    )


@pytest.mark.parametrize("form", ["series", "round-robin", "gauntlet", "swiss"])
def test_a_dry_run_counts_the_matches_and_stores_nothing(server, form):
    size = server.api("POST", "tournaments?dry_run=true", {**CUP, "format": form})
    assert rows_in("tournaments") == 0
    assert server.finished(start(server, format=form))["matches"] == size["most_matches"]


def test_the_grade_sheet_has_whole_numbers_the_problem_and_text_as_text(serve):
    players = {"Zoë; Ñ": "shortcut", "=cmd()": "bfs", "李": script("crash")}
    lines = [f'[[players]]\nname = "{name}"\nbot = "{bot}"' for name, bot in players.items()]
    Path("cup.toml").write_text('format = "round-robin"\nseed = 1\n' + "\n".join(lines))
    sheet = snakepit("tournament", "cup.toml", "--grades").stdout
    assert sheet.startswith("\ufeffName,Rank,Games,Points (%),")
    rows = list(csv.reader(io.StringIO(sheet)))[1:]
    assert [row[:4] for row in rows] == [
        ["Zoë; Ñ", "1", "4", "100"],
        ["'=cmd()", "2", "4", "50"],
        ["李", "3", "4", "0"],
    ]
    assert all(row[4].isdigit() for row in rows) and [bool(row[6]) for row in rows] == [
        False,
        False,
        True,
    ]
    id = snakepit_json("tournament", "cup.toml")["id"]
    assert (
        serve().request("GET", f"/api/v1/tournaments/{id}?format=grades").text.replace("\r", "")
        == sheet
    )
    cross_table = snakepit("tournament", "cup.toml").stdout.splitlines()[-3:]
    assert [line.split()[-3:] for line in cross_table] == [
        ["·", "2", "2"],
        ["0", "·", "2"],
        ["0", "0", "·"],
    ]


def test_tokens_for_a_list_are_made_together_or_not_at_all(server):
    server.new_token("ada")
    assert "name 2 " in server.api("POST", "tokens", {"names": ["bob", "x" * 99]}, 400)["message"]
    made = server.api("POST", "tokens", {"names": ["Ada", " Zoë ", "bob", "bob"]}, 201)
    assert made["taken"] == ["Ada", "bob"]
    assert [server.greet(token=row["token"]).welcome["name"] for row in made["tokens"]] == [
        "Zoë",
        "bob",
    ]


def test_a_bots_output_and_times_are_for_its_author_and_the_operator(serve):
    server = serve("--submissions", "--ladder-games", 1)
    ada, bob = Entrant(server, "ada"), Entrant(server, "bob")
    ada.hand_in(CRASHES_LATE), bob.hand_in(GOOD.replace(SECRET, "other"))
    players = [{"name": "bob", "bot": "entrant:ada"}, {"name": "bob", "bot": "entrant:bob"}]
    match = server.api("POST", "matches", {"players": players, "timeout": 300, **PATIENT}, 201)[
        "id"
    ]
    assert SECRET not in str(server.finished(f"matches/{match}"))
    path = f"matches/{match}/output?player=0"
    log = server.api("GET", path, token=ada.token)
    assert (
        log == server.api("GET", path) and len(log["times_us"]) == 205 and min(log["times_us"]) > 0
    )
    assert log["output"][7] == {"tick": 7, "text": f"{SECRET} 7"}
    assert log["output"][-1] == {"tick": 205, "text": "AssertionError: tired"}
    server.api("GET", path, status=403, token=bob.token)
    server.get(path, 401)
    assert SECRET not in str(server.api("GET", f"matches/{match}/output?player=1", token=bob.token))
    server.api("GET", f"matches/{match}/output?player=2", status=404)
    worst = server.get("profile?name=bob")["worst"]
    assert (worst["match"], worst["result"]["player"]) == (match, 0)


def test_the_log_of_a_bot_from_a_file_is_only_for_an_entrant_whom_the_host_named(
    serve,
):
    bot = write_bot("play(lambda tick: print('at', tick, file=sys.stderr))")
    Path("bob.py").write_text(BROKEN)
    Path("cup.toml").write_text(
        "games = 1\ntick_ms = 60000\n"
        f'players = [{{name = "ada", bot = "{bot}"}}, {{name = "bob", bot = "code:bob.py"}}]'
    )
    snakepit("tournament", "cup.toml")
    server = serve("--submissions")
    invite = server.api("POST", "invites", {}, 201)["code"]
    stranger = server.api("POST", "entrants", {"invite": invite, "name": "bob"}, 201)["token"]
    path = f"matches/{server.get('matches')['matches'][0]['id']}/output?player="
    output = server.api("GET", path + "0", token=server.new_token("Ada"))["output"]
    assert len(output) > 20 and all(line["text"] == f"at {line['tick']}" for line in output)
    server.api("GET", path + "1", status=403, token=stranger)
    with_table = server.api("GET", path + "1", token=OPERATOR)["output"]
    with closing(sqlite3.connect("snakepit-data/snakepit.db")) as database, database:
        database.execute("DELETE FROM seat_logs")
    assert server.api("GET", path + "1")["output"] == with_table
    assert "KeyError" in with_table[-1]["text"]
