"""What a client, or a foreign page, must not be able to do."""

import pytest
import websockets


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
