"""Joining by invitation, handing in code, and what becomes of it."""

import io
import json
import os
import time
import zipfile
from pathlib import Path

import pytest
from harness import OPERATOR, check_response, eventually, snakepit, snakepit_json

SECRET = "my-own-idea"
GOOD = f"""# {SECRET}
def choose_move(turn):
    print("{SECRET}", turn["tick"])
    return ["right", "down", "left", "up"][turn["tick"] // 2 % 4]
"""
RASH = "def choose_move(turn):\n    return 'up'\n"
BROKEN = "def choose_move(turn):\n    return turn['nothing']\n"
LANGUAGE = '[[languages]]\nname = "Rare"\nextensions = [".rare"]\nrun = ["rare", "{main}"]\npackage = "rare-package"'


class Entrant:
    def __init__(self, server, name, token=None):
        self.server, self.name = server, name
        self.token = token or server.new_token(name)

    def post(self, route, source, status, filename="bot.py", query=""):
        path = f"/api/v1/entrants/{self.name}/{route}?filename={filename}{query}"
        reply = self.server.request("POST", path, source, Authorization=f"Bearer {self.token}")
        assert reply.status == status, reply.text
        return check_response("POST", path, status, json.loads(reply.text))

    def version(self, number):
        return self.server.api("GET", f"entrants/{self.name}/versions/{number}", token=self.token)

    def hand_in(self, source, filename="bot.py"):
        sent = self.post("versions", source, 201, filename)
        assert sent["state"] == "checking"
        return eventually(lambda: (v := self.version(sent["version"]))["state"] != "checking" and v)

    def rating(self):
        return next(iter(self.server.get(f"entrants/{self.name}")["ratings"]), {"games": 0})


@pytest.fixture
def arena(serve):
    return serve("--submissions", "--ladder-games", 4)


def zipped(files):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as writer:
        for name, text in files.items():
            writer.writestr(name, text)
    return archive.getvalue()


def join(server, code, name, status=201):
    return server.api("POST", "entrants", {"invite": code, "name": name}, status, token=None)


def test_an_invitation_works_until_it_is_used_up_expired_or_revoked(server):
    twice = server.api("POST", "invites", {"uses": 2}, 201)["code"]
    token = join(server, twice, "Åda")["token"]
    assert server.api("GET", "me", token=token)["name"] == "Åda"
    assert "taken" in join(server, twice, "ÅDA", 409)["message"]
    join(server, twice, "bob")
    assert "used up" in join(server, twice, "cy", 403)["message"]

    brief = server.api("POST", "invites", {"expires_in_seconds": 1}, 201)["code"]
    time.sleep(1.1)
    assert "expired" in join(server, brief, "cy", 403)["message"]
    assert {i["code"]: i["used"] for i in server.api("GET", "invites")["invites"]} == {
        twice: 2,
        brief: 0,
    }
    server.api("DELETE", f"invites/{twice}")
    assert "revoked" in join(server, twice, "cy", 403)["message"]
    assert "expires_in_seconds" in server.api("POST", "invites", '{"expires": 5}', 400)["message"]


def test_joining_is_limited_by_address(serve):
    server = serve("--max-joins-an-hour", 2, "--proxy-header", "X-Forwarded-For")
    body = json.dumps({"invite": "guess", "name": "ada"})
    statuses = [
        server.request("POST", "/api/v1/entrants", body, X_Forwarded_For=f"192.0.2.{last}").status
        for last in [1, 1, 1, 2]
    ]
    assert statuses == [403, 403, 429, 403]


def test_the_name_of_one_who_was_revoked_is_not_given_to_a_newcomer(arena):
    Entrant(arena, "ada").hand_in(GOOD)
    arena.api("DELETE", "tokens/ada")
    join(arena, arena.api("POST", "invites", {}, 201)["code"], "Ada", 409)
    assert Entrant(arena, "ada").version(1)["state"] == "ok"


def test_without_the_flag_no_request_starts_a_process(serve):
    first = serve("--submissions")
    ada = Entrant(first, "ada")
    ada.hand_in(GOOD)
    first.stop()
    ada.server = server = serve()
    for route in ["versions", "trials"]:
        assert "--submissions" in ada.post(route, GOOD, 403)["message"]
    for route in ["matches", "tournaments"]:
        server.api("POST", route, {"players": ["entrant:ada"]}, 403)
    server.api("POST", "tournaments", {"players_from": "."}, 403)


def test_source_and_logs_are_for_their_author_and_the_operator(arena):
    ada, bob = Entrant(arena, "ada"), Entrant(arena, "bob")
    assert SECRET in ada.hand_in(GOOD)["log"]
    for token, status in {None: 401, bob.token: 403, ada.token: 200, OPERATOR: 200}.items():
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        for path in ["versions/1", "versions/1/source"]:
            reply = arena.request("GET", f"/api/v1/entrants/ADA/{path}", **headers)
            assert (reply.status, SECRET in reply.text) == (status, status == 200)
    assert reply.text == GOOD
    for token, status in {"wrong": 401, bob.token: 403, OPERATOR: 403}.items():
        for route in ["versions", "trials"]:
            Entrant(arena, "ada", token).post(route, GOOD, status)


def test_a_public_result_quotes_nothing_that_a_bot_printed(arena):
    crash = f"    assert turn['width'] == 10, '{SECRET}'\n"
    Entrant(arena, "ada").hand_in(GOOD.replace("    return", crash + "    return"))
    match = arena.api("POST", "matches", {"players": ["entrant:ada"], "size": 6}, 201)["id"]
    assert arena.finished(f"matches/{match}")["results"][0]["problem"] == "exited with code 1"
    for path in ["entrants/ada", "matches", f"matches/{match}/replay"]:
        assert SECRET not in str(arena.get(path))


def test_a_failed_version_says_why_and_leaves_the_last_good_one_playing(arena):
    ada = Entrant(arena, "ada")
    ada.hand_in(zipped({"mine/bot.py": "from brain import *", "mine/brain.py": GOOD}), "m.zip")
    ada.hand_in(GOOD)
    failed = ada.hand_in(BROKEN)
    assert (failed["version"], failed["state"], failed["file"], failed["line"]) == (
        3,
        "failed",
        "bot.py",
        2,
    )
    assert "leaves its folder" in ada.hand_in(zipped({"../bot.py": GOOD}), "bot.zip")["problem"]
    assert "never answered" in ada.hand_in("while True: pass")["problem"]
    assert (
        arena.get("bots")["entrants"][0]["version"]
        == 2
        == eventually(lambda: ada.rating().get("version"))
    )


def test_the_ladder_rates_each_version_afresh_and_then_rests(arena):
    ada, bob = Entrant(arena, "ada"), Entrant(arena, "bob")
    ada.hand_in(RASH)
    eventually(lambda: ada.rating()["games"] == 4)
    assert [row["name"] for row in arena.get("ladder")["ladder"]] == ["ada"]
    bob.hand_in(GOOD)
    eventually(lambda: bob.rating()["games"] == 4)
    assert (bob.rating()["wins"], ada.rating()["losses"]) == (4, 8)
    ada.hand_in(GOOD)
    eventually(lambda: (ada.rating().get("version"), ada.rating()["games"]) == (2, 4))
    assert ada.rating()["draws"] == 4
    time.sleep(1)
    assert len(arena.get("matches")["matches"]) == 12


def test_a_connected_bot_meets_those_whose_authors_are_away(arena, background):
    ada = Entrant(arena, "ada")
    ada.hand_in(RASH)
    background("bot", "bfs", "--connect", arena.url, "--token", arena.new_token("bob"), "--ladder")
    eventually(lambda: arena.get("matches?player=bob&rival=ada&state=finished")["matches"])


def test_a_tournament_keeps_the_version_that_it_started_with(serve):
    server = serve("--submissions", "--ladder-games", 1)
    ada = Entrant(server, "ada")
    ada.hand_in(RASH)
    assert (
        "no version 2"
        in server.api("POST", "tournaments", {"players": ["entrant:ada@2"]}, 400)["message"]
    )
    cup = server.api("POST", "tournaments", {"players": ["entrant:ada"], "games": 100000}, 201)[
        "id"
    ]
    ada.hand_in(GOOD)
    server.stop()
    server = serve("--submissions")
    played = server.get(f"tournaments/{cup}")["matches"]
    eventually(lambda: server.get(f"tournaments/{cup}")["matches"] > played + 4)
    assert list(server.get(f"tournaments/{cup}")["standings"][0]["reasons"]) == ["wall"]
    old, new = snakepit_json("play", "entrant:ada@1", "entrant:ADA", "--seed", 1)["results"]
    assert old["moves"] == 0 < new["moves"]


def test_a_check_that_a_crash_cut_short_is_made_again(serve):
    server = serve("--submissions")
    ada = Entrant(server, "ada")
    ada.post("versions", "import time; time.sleep(1)\n" + GOOD, 201)
    server.process.kill()
    server.process.wait()
    ada.server = serve("--submissions")
    eventually(lambda: ada.version(1)["state"] == "ok")


def test_a_missing_compiler_is_not_the_authors_fault(serve):
    Path("more.toml").write_text(LANGUAGE)
    ada = Entrant(serve("--submissions", "--languages", "more.toml"), "ada")
    ada.post("versions", "anything", 201, "bot.rare")
    waiting = eventually(lambda: (v := ada.version(1))["problem"] and v)
    assert waiting["state"] == "checking" and "rare-package" in waiting["problem"]


@pytest.mark.parametrize(
    "flag, value, status",
    [
        ("--max-versions-an-hour", 1, 429),
        ("--max-entrant-bytes", 60, 413),
        ("--max-source-bytes", 60, 413),
    ],
)
def test_handing_in_is_limited(serve, flag, value, status):
    ada = Entrant(serve("--submissions", flag, value), "ada")
    ada.post("versions", RASH, 201)
    assert flag in ada.post("versions", GOOD, status)["message"]


def test_a_trial_gives_the_output_of_each_tick_and_stores_nothing(arena):
    ada = Entrant(arena, "ada")
    tried = ada.post("trials", GOOD, 200, query="&seed=7")
    assert tried["ok"] and tried["replay"]["ticks"] == len(tried["output"]) > 10
    assert all(line["text"] == f"{SECRET} {line['tick']}" for line in tried["output"])
    assert len(ada.post("trials", GOOD, 200, query="&rules=battle")["replay"]["players"]) == 2
    wrong = ada.post("trials", "def choose_move(turn):\n\n    return (", 200)
    assert (wrong["ok"], wrong["line"], wrong["replay"]) == (False, 3, None)
    assert arena.get("matches")["matches"] == arena.get("entrants/ada")["versions"] == []


def test_submit_hands_in_a_file_or_a_folder_and_prints_the_check(arena):
    token = {**os.environ, "SNAKEPIT_TOKEN": arena.new_token("Åda L/ovelace")}
    os.makedirs("mine/données")
    Path("mine/bot.py").write_text(f"open('données/é.txt')\n{GOOD}")
    Path("mine/données/é.txt").write_text("data")
    Path("my bot.py").write_text(BROKEN)
    assert snakepit("submit", "mine", "--to", arena.url, env=token).stdout == "Version 1: ok\n"
    failed = snakepit("submit", "my bot.py", "--to", arena.ws_url, env=token, code=1).stdout
    assert "Version 2: failed" in failed and "line 2: KeyError" in failed
    stranger = {**token, "SNAKEPIT_TOKEN": "wrong"}
    assert (
        "SNAKEPIT_TOKEN"
        in snakepit("submit", "mine", "--to", arena.url, env=stranger, code=2).stderr
    )


def class_of_thirty():
    folder = "Student {0}_1234{0}_assignsubmission_file_/".format
    files = {folder(number) + "bot.py": GOOD for number in range(25)}
    files[folder(25) + "bot.py"] = BROKEN
    files[folder(26) + "bot.c"] = "int main(void) {\n  return x;\n}"
    files[folder(27) + "essay.pdf"] = "%PDF"
    files[folder(28) + "mine.zip"] = zipped({"src/Main.py": GOOD.encode("utf-16")})
    files[folder(29) + "bot.js"] = "function chooseMove(turn) { return 'down'; }"
    Path("week1.zip").write_bytes(zipped(files))


def test_check_says_whose_bot_is_broken_and_where():
    class_of_thirty()
    rows = json.loads(snakepit("check", "--each", "week1.zip", "--json", code=1).stdout)
    failed = {row["name"]: row["problem"] for row in rows if not row["ok"]}
    assert len(rows) == 30 and sorted(failed) == ["Student 25", "Student 26", "Student 27"]
    assert "bot.py, line 2" in failed["Student 25"] and "bot.c:2" in failed["Student 26"]
    Path("bot.py").write_text(GOOD)
    assert (
        "2 of 2 passed" in snakepit("check", "code:bot.py", "cautious", "--rules", "battle").stdout
    )


def test_a_class_download_goes_to_standings_with_one_command():
    class_of_thirty()
    report = snakepit_json("tournament", "week1.zip", "--games", 2, "--size", "8x6", "--seed", 5)
    assert (report["name"], report["matches"], report["rules"]["height"]) == ("week1", 2, 6)
    broken = {row["name"] for row in report["standings"] if "forfeit" in row["reasons"]}
    assert broken == {"Student 25", "Student 26", "Student 27"} and report["entrants"] == 30
    again = snakepit_json("tournament", "week1.zip", "--games", 2, "--size", "8x6", "--seed", 5)
    assert again["id"] == report["id"]


def test_a_file_takes_players_from_a_folder_beside_its_own():
    os.makedirs("course/week1/bob")
    Path("course/week1/ada.py").write_text(GOOD)
    Path("course/week1/bob/main.py").write_text(RASH)
    players = '[[players]]\nname = "Ada"\nbot = "shortcut"'
    Path("course/cup.toml").write_text(f'games = 1\nplayers_from = "week1"\n{players}')
    standings = snakepit_json("tournament", "course/cup.toml")["standings"]
    assert [row["name"] for row in standings] == ["Ada", "ada-2", "bob"]
    assert (
        "in a tournament file"
        in snakepit("tournament", "course/cup.toml", "--games", 2, code=2).stderr
    )
