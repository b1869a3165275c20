"""The HTTP API, tokens and the ladder."""

import os
import re
import signal
from pathlib import Path

import pytest
from harness import OPENAPI, OPERATOR, eventually, snakepit


def test_every_route_against_every_role(serve):
    server = serve("--submissions")
    tokens = {
        "guest": None,
        "stranger": "wrong",
        "rival": server.new_token("ada"),
        "operator": OPERATOR,
        "entrant": server.new_token("x"),
    }
    for pattern, operations in OPENAPI["paths"].items():
        for method in {"get", "post", "patch", "delete"} & set(operations):
            if "entrants/{name}/" in pattern:
                allowed = {"entrant", "operator"} if method == "get" else {"entrant"}
            elif pattern.endswith("output"):
                allowed = {"entrant", "operator"}
            elif method == "get":
                allowed = (
                    {"operator"}
                    if pattern.endswith(("log", "tokens", "invites", "workers"))
                    else set()
                )
            else:
                allowed = set() if re.search("replays|entrants$", pattern) else {"operator"}
            assert allowed == {
                who for need in operations[method].get("security", []) for who in need
            }
            path = re.sub("{.*?}", "y" if method == "delete" else "x", pattern)
            for role, token in tokens.items():
                headers = {"Authorization": f"Bearer {token}"} if token else {}
                response = server.request(method.upper(), path, **headers)
                # Whose bot it is depends on the match, and there is none.
                role = "entrant" if role == "rival" and pattern.endswith("output") else role
                if allowed and role not in allowed:
                    assert response.status == (401 if role in ("guest", "stranger") else 403), path
                else:
                    assert (
                        response.status in (200, 201, 400, 404) and "no page" not in response.text
                    )
    assert server.request("GET", "/api/v1/openapi.json").status == 200
    assert server.request("PUT", "/api/v1/matches").headers["Allow"] == "GET, HEAD, OPTIONS, POST"


def test_not_even_the_operator_can_start_a_process(server):
    for path in ["matches", "tournaments"]:
        server.api("POST", path, {"players": [" EXEC:touch hacked", "bfs"]}, 403)
    server.api("POST", "tournaments", 'players = [{bot = "exec:touch hacked"}]', 403)
    assert not Path("hacked").exists()


def test_tokens_are_shown_once_and_neither_stored_nor_logged(serve):
    server = serve("--log-level", "debug", env=os.environ)
    operator = server.process.stdout.readline().split()[-1]
    token = server.api("POST", "tokens", {"name": "ada"}, 201, operator)["token"]
    server.api("POST", "tokens", {"name": "ADA"}, 409, operator)
    server.greet(token=token)
    assert server.get("bots")["entrants"][0]["connected"]
    server.stop()
    written = server.log().encode() + b"".join(
        p.read_bytes() for p in Path("snakepit-data").iterdir()
    )
    assert token.encode() not in written and operator.encode() not in written
    again = serve(env=os.environ)
    again.api("GET", "tokens", token=operator)
    snakepit("token", "operator")
    again.api("GET", "tokens", status=401, token=operator)


def test_an_entrants_name_is_its_own_until_the_token_is_revoked(server):
    token = snakepit("token", "add", "ada").stdout.strip()
    ada = server.greet("somebody", token=token)
    assert ada.welcome["name"] == "ada"

    def refusal(**hello):
        client = server.connect()
        client.send("hello", **hello)
        return client.next("error")["code"]

    assert refusal(name=" Ada ") == "bad_name"
    assert refusal(token=OPERATOR) == "bad_token"
    snakepit("token", "revoke", "ada")
    assert ada.next("error")["code"] == "bad_token" and ada.is_closed_next()
    assert refusal(token=token) == "bad_token"
    assert refusal(resume=ada.welcome["resume"]) == "bad_resume"


def test_a_match_waits_for_its_entrant_and_keeps_its_seed_until_stopped(server):
    token = server.new_token("ada")
    request = {"players": ["remote:ada", "bfs"], "seed": "987654321", "tick_ms": 60000}
    match = server.api("POST", "matches", request, 201)
    ada = server.greet(token=token)
    assert ada.next("start")["match"] == match["id"] and ada.next("turn")["tick"] == 0
    assert "987654321" not in str(
        [match, server.get("matches"), server.get(f"matches/{match['id']}")]
    )
    stopped = server.api("DELETE", f"matches/{match['id']}")
    assert stopped["results"] == ada.next("end")["results"]
    assert server.get(f"matches/{match['id']}")["seed"] == "987654321"


def test_pages_cover_live_and_stored_matches_once_each(server):
    made = [
        server.api("POST", "matches", {"players": ["bfs"], "watch": i % 2 == 0}, 201)
        for i in range(9)
    ]
    eventually(lambda: len(server.get("matches?state=live")["matches"]) == 5)
    for limit in [1, 2, 5, 9]:
        listed, cursor = [], ""
        while cursor is not None:
            page = server.get(f"matches?limit={limit}&cursor={cursor}")
            listed, cursor = listed + [match["id"] for match in page["matches"]], page["next"]
        assert sorted(listed) == sorted(match["id"] for match in made)
    server.get("matches?limit=0", 400)
    assert server.get("matches?player=%27%20OR%201--")["matches"] == []


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_a_posted_tournament_survives_a_killed_server(serve, how):
    cup = {
        "format": "knockout",
        "games": 301,
        "seed": 4,
        "players": ["shortcut", "shortcut:buffer=4", "bfs"],
    }
    server = serve()
    path = "tournaments/" + server.api("POST", "tournaments", cup, 201)["id"]
    assert eventually(lambda: (now := server.get(path))["matches"] > 5 and now)["seed"] is None
    server.process.send_signal(how)
    server.process.wait()
    server = serve()
    resumed = server.finished(path)
    whole = server.finished("tournaments/" + server.api("POST", "tournaments", cup, 201)["id"])
    assert resumed["standings"] == whole["standings"] and resumed["bracket"] == whole["bracket"]
    assert server.request("GET", f"/api/v1/{path}?format=csv").text.startswith("rank,name,")
    games = server.get(f"matches?tournament={resumed['id']}&player=bfs&rival=shortcut")
    assert games["matches"] == []


def test_a_stopped_tournament_stays_stopped_and_hides_the_aborted_seed(serve):
    server = serve()
    ada = server.greet(token=server.new_token("ada"))
    cup = 'tick_ms = 60000\nplayers = ["remote:ada"]'
    path = "tournaments/" + server.api("POST", "tournaments", cup, 201)["id"]
    ada.until("turn")
    assert server.api("DELETE", path)["state"] == "stopped"
    assert ada.next("end")["seed"] == "0"
    server.stop()
    assert serve().get("tournaments")["tournaments"][0]["state"] == "stopped"


def test_thinking_stays_hidden_in_a_rated_match_until_it_ends(server):
    ada = server.greet(token=server.new_token("ada"))
    cup = {"games": 1, "size": 4, "seed": 1, "tick_ms": 60000, "players": ["remote:ada", "bfs"]}
    server.api("POST", "tournaments", cup, 201)
    match = ada.until("turn")["match"]
    watcher = server.connect()
    watcher.send("watch", match=match, plans=True)
    seen = [watcher.receive()]
    ada.send("move", move="right", then=["up"], note="secret")
    while seen[-1]["type"] != "end":
        seen.append(watcher.receive())
    assert "secret" not in str(seen) and "plan" not in {message["type"] for message in seen}
    assert "secret" in str(server.get(f"matches/{match}/frames"))


def test_the_ladder_pairs_and_rates_entrants(server, background):
    for name in ["shortcut", "random"]:
        background(
            "bot", name, "--connect", server.url, "--token", server.new_token(name), "--ladder"
        )
    guest = server.greet()
    guest.send("ladder")
    assert guest.next("error")["code"] == "forbidden"
    first, second = eventually(
        lambda: [r for r in server.get("ladder")["ladder"] if r["games"] >= 3]
    )
    assert (first["name"], first["rules"]) == ("shortcut", "snek")
    assert first["rating"] > 1500 > second["rating"]
    assert server.get("ladder?rules=classic")["ladder"] == []
