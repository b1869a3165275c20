"""Each limit refuses by name."""

import pytest


@pytest.mark.parametrize(
    "settings, flag",
    [
        ({"width": 41}, "guest-max-board"),
        ({"tick_ms": 9}, "guest-min-tick-ms"),
        ({"tick_ms": 60001}, "max-tick-ms"),
        ({"opponents": ["random"] * 256}, "max-players"),
        ({"room": "r", "seats": 2**31 - 1, "opponents": ["bfs"]}, "max-players"),
        ({"room": "r" * 33}, "max-name"),
    ],
)
def test_a_match_past_a_limit(server, settings, flag):
    bot = server.greet()
    bot.send("play", **settings)
    error = bot.next("error")
    assert error["code"] == "limit" and f"--{flag}" in error["message"]


@pytest.mark.parametrize(
    "flag, value",
    [("guest-matches", 1), ("max-matches", 1), ("guest-cells", 150), ("max-cells", 150)],
)
def test_one_match_too_many_until_another_ends(serve, flag, value):
    server = serve(f"--{flag}", value)
    first, second = server.play(), server.greet()
    second.send("play")
    assert f"--{flag}" in second.next("error")["message"]
    first.send("leave")
    first.until("end")
    second.send("play")
    second.next("start")


def test_a_name_is_counted_in_characters(server):
    assert server.greet("蛇" * 32).welcome["name"] == "蛇" * 32
    for name in ["蛇" * 33, "a\x1b[2J"]:
        client = server.connect()
        client.send("hello", name=name)
        assert '"name"' in client.next("error")["message"]
        assert client.is_closed_next()


def test_a_message_may_have_64_kib(server):
    client = server.connect()
    client.send_raw('{"type":"hello"}'.ljust(65536))
    client.next("welcome")
    client.send_raw(" " * 65537)
    assert "--max-message-bytes" in client.next("error")["message"]
    assert client.is_closed_next()


def test_no_guests_may_still_watch(serve):
    client = serve("--no-guests").connect()
    client.send("browse")
    client.next("lobby")
    client.send("hello")
    while (message := client.receive())["type"] == "lobby":
        pass
    assert message["code"] == "no_guests"


def test_one_connection_too_many(serve):
    server = serve("--guest-connections", 1)
    server.greet()
    response = server.request("GET", "/healthz")
    assert response.status == 503 and "--guest-connections" in response.text
