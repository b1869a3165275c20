"""Each limit refuses by name, in a server that has little memory to spend on it."""

import json
import resource
from contextlib import ExitStack

import pytest
from harness import PATIENT, ROOT, eventually, snakepit


def cap_memory():
    resource.setrlimit(resource.RLIMIT_DATA, (384 * 2**20, 384 * 2**20))


@pytest.fixture
def serve(serve):
    return lambda *flags: serve("--planner-threads", 1, *flags, preexec_fn=cap_memory)


def test_the_manual_lists_every_limit():
    flags = snakepit("serve", "--help").stdout.split("Limits:")[1]
    manual = (ROOT / "docs/operating.md").read_text()
    limits = [word for word in flags.split() if word.startswith("--")]
    assert len(limits) > 30 and [flag for flag in limits if f"`{flag}`" not in manual] == []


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
    [
        ("guest-matches", 1),
        ("max-matches", 1),
        ("guest-cells", 150),
        ("max-cells", 150),
        ("max-tick-rate", 10),
    ],
)
def test_one_match_too_many_until_another_ends(serve, flag, value):
    server = serve(f"--{flag}", value)
    first, second = server.play(tick_ms=1000), server.greet()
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


@pytest.mark.parametrize(
    "settings, cause",
    [
        ({"size": 1}, "2 to 100"),
        ({"size": 101}, "2 to 100"),
        ({"size": 2**31 - 1}, "2 to 100"),
        ({"tick_ms": 0}, "tick_ms"),
        ({"tick_ms": 2**31 - 1}, "--max-tick-ms"),
        ({"size": 100, "players": ["exact"] * 5000}, "--max-players"),
        ({"rules": "battle", "players": ["hunter"] * 17}, "16"),
    ],
)
def test_not_even_the_operator_passes_a_limit(server, settings, cause):
    assert cause in server.api("POST", "matches", {"players": ["bfs"], **settings}, 400)["message"]


def test_a_full_server_says_so_with_503(serve):
    server = serve("--max-matches", 1)
    server.play(**PATIENT)
    assert server.api("POST", "matches", {"players": ["bfs"]}, 503)["code"] == "busy"


def test_json_may_nest_32_deep(server):
    client = server.connect()
    for depth in [33, 30000]:
        client.send_raw('{"type":"hello","x":' + "[" * (depth - 1) + "]" * (depth - 1) + "}")
        assert "32 deep" in client.next("error")["message"]
    client.send_raw('{"type":"hello","x":' + "[" * 31 + "]" * 31 + "}")
    client.next("welcome")


def test_1024_moves_may_be_queued(server):
    bot = server.play(**PATIENT)
    bot.next("turn")
    bot.send("move", move="right", then=["up"] * 1025)
    assert "--max-queued-moves" in bot.next("error")["message"]
    bot.send("move", move="right", then=["up"] * 1024)
    assert bot.next("end")["results"][0]["moves"] == 1


def test_a_frame_that_claims_a_terabyte(server):
    client = server.connect()
    client.socket.transport.write(b"\x81\xff" + (2**40).to_bytes(8, "big") + bytes(70000))
    assert "--max-message-bytes" in client.next("error")["message"]


def test_the_guests_of_an_address_run_out_of_planner_time(serve):
    bot = serve("--guest-planner-seconds", 1).greet()
    bot.send("play", size=11, seed=1, opponents=["marathon"] * 16, **PATIENT)
    bot.until("turn")
    bot.send("move", move="up")
    while (message := bot.receive())["type"] != "error":
        assert message["type"] == "out"
    assert "--guest-planner-seconds" in message["message"]


def begin_upload(server, size):
    upload = server.plain_socket()
    upload.sendall(
        b"POST /api/v1/replays/frames HTTP/1.1\r\nExpect: 100-continue\r\n"
        b"Content-Length: %d\r\nConnection: close\r\n\r\n" % size
    )
    return upload


def test_uploads_are_refused_before_they_are_read(serve):
    server = serve("--request-seconds", 600)
    with begin_upload(server, 10**12) as upload:
        assert b"--max-replay-bytes" in upload.makefile("rb").read()
    with ExitStack() as crowd:
        for _ in range(8):
            assert b" 100 " in crowd.enter_context(begin_upload(server, 8 * 2**20)).recv(99)
        with begin_upload(server, 2**20) as upload:
            assert b"--max-upload-bytes" in upload.makefile("rb").read()
    eventually(
        lambda: server.request("POST", "/api/v1/replays/frames", " " * 2**17).status == 400
    )


@pytest.mark.parametrize("field", ["spawns", "players", "results"])
def test_a_replay_of_millions_of_items(server, field):
    snakepit("play", "bfs", "--seed", 1, "--json", "--replay", "game.json")
    with open("game.json") as file:
        replay = {**json.load(file), field: [0] * 4_000_000}
    refusal = server.api("POST", "replays/frames", json.dumps(replay, separators=",:"), 400)
    assert f"{field}[0]" in refusal["message"]
    server.assert_still_plays()


def test_reading_goes_on_after_each_wait_for_the_referee(server):
    client = server.greet()
    for _ in range(12):
        client.send_raw('{"type":"unheard-of"}'.ljust(65536))
    for _ in range(12):
        client.next("error")
