"""What a client, or a foreign page, must not be able to do."""

import select
import socket

import pytest
import websockets
from harness import OPERATOR, PATIENCE, PATIENT, SCHEMA


def test_every_message_against_every_role(server):
    match = server.play(seed="987654321", **PATIENT).start["match"]
    token = server.new_token("ada")
    roles = [server.connect, server.greet, lambda: server.greet(token=token)]
    # The first answer to a stranger, a guest and an entrant. None is no answer.
    answers = {
        "hello": ({"token": OPERATOR}, ["bad_token", "bad_hello", "bad_hello"]),
        "move": ({"match": match, "move": "up"}, ["no_match"] * 3),
        "leave": ({"match": match}, ["no_match"] * 3),
        "watch": ({"match": match}, ["snapshot"] * 3),
        "unwatch": ({"match": match}, [None] * 3),
        "browse": ({}, ["lobby"] * 3),
        "ladder": ({}, ["hello_first", "forbidden", None]),
        "play": (PATIENT, ["hello_first", "start", "start"]),
    }
    kinds = {side["$ref"].split("/")[-1] for side in SCHEMA["$defs"]["client_message"]["oneOf"]}
    assert set(answers) == kinds
    for kind, (fields, expected) in answers.items():
        for role, wanted in zip(roles, expected):
            client = role()
            client.send(kind, **fields)
            if wanted is None:
                client.send("nothing")
            answer = client.receive()
            assert answer.get("code", answer["type"]) == (wanted or "unknown_type"), kind
            assert "987654321" not in str(answer)


def test_only_the_operator_makes_the_server_call_an_address(server):
    with socket.create_server(("127.0.0.1", 0)) as bait:
        address = f"http://127.0.0.1:{bait.getsockname()[1]}"
        token = server.new_token("ada")
        for client in [server.greet(), server.greet(token=token)]:
            for opponent in [address, "remote:ada", "exec:true"]:
                client.send("play", opponents=[opponent])
                assert client.next("error")["code"] == "unknown_bot"
        for path in ["matches", "tournaments"]:
            server.api("POST", path, {"players": [address]}, 401, token=None)
            server.api("POST", path, {"players": [address]}, 403, token=token)
        assert not select.select([bait], [], [], 0)[0]
        server.api("POST", "matches", {"players": [address]}, 201)
        assert select.select([bait], [], [], PATIENCE)[0]


def test_nobody_moves_or_gives_up_anothers_snake(server):
    owner = server.play(pace="lockstep", tick_ms=60000)
    for other in [server.connect(), server.greet(), server.greet(token=server.new_token("ada"))]:
        for kind in ["move", "leave"]:
            other.send(kind, match=owner.start["match"], move="up", you=0, player=0)
            assert other.next("error")["code"] == "no_match"
    owner.send("move", move="right", then=["up"])
    assert owner.until("end")["results"][0]["moves"] == 1


def test_a_foreign_page_cannot_drive_the_server(serve):
    server = serve("--allow-origin", "https://class.example", "--allow-host", "arena.example")
    for origin in ["https://evil.example", "null", f"http://127.0.0.1:{server.port + 1}"]:
        assert server.request("GET", "/api/v1/matches", Origin=origin).status == 403
        with pytest.raises(websockets.InvalidHandshake):
            server.connect(origin=origin)
    for origin in [server.url, "https://class.example"]:
        server.connect(origin=origin)
    hosts = {"evil.example": 403, "arena.example:80": 200, "localhost": 200}
    assert {host: server.request("GET", "/", Host=host).status for host in hosts} == hosts


@pytest.mark.parametrize("trusted", [False, True])
def test_a_forwarded_address_counts_only_when_a_setting_says_so(serve, trusted):
    server = serve("--guest-matches", 1, *(["--proxy-header", "X-Forwarded-For"] * trusted))

    def answer_to_play(forwarded):
        client = server.connect(extra_headers={"X-Forwarded-For": forwarded})
        client.send("hello")
        client.send("play", pace="lockstep", tick_ms=60000)
        client.next("welcome")
        return client.receive()["type"]

    assert answer_to_play("192.0.2.1") == "start"
    assert answer_to_play("192.0.2.2") == ("start" if trusted else "error")
    # A client can put anything in front of what the proxy adds.
    assert answer_to_play("192.0.2.3, 192.0.2.1") == "error"
