"""Clients and machines that misbehave. After each, the server still plays."""

import json
import resource
import signal
import subprocess
import time
from contextlib import ExitStack, suppress

import pytest
import websockets
from harness import PATIENCE, PATIENT, eventually


def drops(server, cause):
    return server.metric(f'drops_total{{cause="{cause}"}}')


def test_a_spectator_that_stops_reading_is_dropped(server):
    race = {"players": ["hamilton"] * 8, "rules": "classic", "size": 30, "watch": True, "seed": 1}
    match = server.api("POST", "matches", {**race, **PATIENT}, 201)["id"]
    server.connect().send("watch", match=match)
    eventually(lambda: drops(server, "unread") == 1)
    assert {r["reason"] for r in server.finished(f"matches/{match}")["results"]} == {"filled"}


def test_a_player_that_stops_reading_is_dropped(serve):
    server = serve("--max-tick-rate", 10**6, "--max-lateness-ms", 10**6)
    bot = server.greet(token=server.new_token("ada"))
    circle = ["right", "down", "left", "up"] * 256
    for _ in range(150):
        bot.send("play", tick_ms=1, timeout=9999, seed=1, size=40)
    for match in [bot.until("start")["match"] for _ in range(150)]:
        bot.send("move", match=match, move=circle[0], then=circle[1:])
    eventually(lambda: drops(server, "unread") == 1)
    server.assert_still_plays()


def test_a_half_open_connection_is_found(serve):
    server = serve("--idle-seconds", 1)
    # It answers no ping while it is not asked to read.
    server.greet()
    eventually(lambda: drops(server, "silent") == 1)
    eventually(lambda: server.metric("connections") == 1)


def test_a_request_that_trickles_in_is_cut_off(serve):
    server = serve("--request-seconds", 1)
    with server.plain_socket() as slow, pytest.raises(ConnectionError):
        slow.sendall(b"GET / HTTP/1.1\r\nX-Slow: ")
        for _ in range(20 * PATIENCE):
            slow.sendall(b"a")
            time.sleep(0.05)
    server.assert_still_plays()


@pytest.mark.parametrize("threads", [1, 3])
def test_a_flood_of_messages_is_cut_off(serve, threads):
    server = serve("--max-message-rate", 100, "--network-threads", threads)
    flooder = server.play(**PATIENT)
    with suppress(websockets.ConnectionClosed):
        for _ in range(5000):
            flooder.send("unwatch", match="x")
    eventually(lambda: drops(server, "message_rate") == 1)
    server.assert_still_plays()


def test_running_out_of_descriptors_spares_the_matches(serve):
    server = serve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (64, 64)))
    bot = server.play(**PATIENT)
    with ExitStack() as crowd:
        for _ in range(80):
            crowd.enter_context(server.plain_socket())
        eventually(lambda: "cannot accept" in server.log())
        bot.send("move", move="right", then=["up"])
        assert bot.until("end")["results"][0]["moves"] == 1
    server.assert_still_plays()


def test_a_pause_of_the_server_costs_a_player_nothing(server):
    bot = server.play(tick_ms=800, size=40)
    for tick in range(4):
        assert bot.next("turn")["tick"] == tick
        if tick == 1:
            server.process.send_signal(signal.SIGSTOP)
        bot.send("move", tick=tick, move="right")
        if tick == 1:
            time.sleep(1)
            server.process.send_signal(signal.SIGCONT)
    bot.send("leave")
    assert bot.until("end")["results"][0]["late_moves"] == 0


def test_sigterm_tells_clients_and_stores_their_matches(serve):
    server = serve()
    bot = server.play(**PATIENT)
    deaf = server.greet()
    server.process.terminate()
    assert bot.until("end")["results"][0]["reason"] == "aborted"
    assert bot.next("error")["code"] == "shutting_down" and bot.is_closed_next()
    assert server.process.wait(PATIENCE) == 0 and deaf.next("error")["code"] == "shutting_down"
    assert serve().get(f"matches/{bot.start['match']}")["state"] == "finished"


@pytest.mark.parametrize("watched", [False, True])
def test_sigterm_calls_off_planners_that_would_think_for_hours(serve, watched):
    server = serve()
    race = {"players": ["marathon:effort=2000000"] * 256, "size": 30, "seed": 1, **PATIENT}
    match = server.api("POST", "matches", {**race, "watch": watched}, 201)["id"]
    if watched:
        server.connect().send("watch", match=match, max_fps=1)
    time.sleep(1)
    assert server.stop() == 0
    assert {r["reason"] for r in serve().get(f"matches/{match}")["results"]} == {"aborted"}


def test_clients_are_told_even_if_a_planner_cannot_be_called_off(server):
    # Each of these first samples its board for seconds.
    for size in range(96, 100):
        race = {"players": ["hybrid:switch=auto"], "rules": "classic", "size": size, "seed": 1}
        server.api("POST", "matches", race, 201)
    client = server.greet()
    server.process.terminate()
    assert client.next("error")["code"] == "shutting_down"
    assert server.process.wait(PATIENCE) == 0


def test_a_log_that_nobody_reads_stops_nothing(background):
    host = background("serve", "--port", 0, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    url = host.stdout.readline().split()[-1]
    # Each match logs the name, so these are more than a pipe holds.
    flags = ["--name", "🐍" * 32, "--matches", 500, "--size", 2, "--pace", "lockstep", "--seed", 1]
    assert background("bot", "random", "--connect", url, *flags).wait(PATIENCE) == 0


def test_metrics_and_json_logs(serve):
    server = serve("--log-format", "json")
    bot = server.play('a "quoted" name', tick_ms=10)
    bot.send("dance")
    bot.send("move", move="right")
    while bot.receive()["type"] != "end":
        pass
    assert server.metric('matches_total{kind="guest"}') == 1 and server.metric("live_matches") == 0
    assert server.metric("late_moves_total") == server.metric("tick_lateness_seconds_count") == 9
    assert server.metric("move_latency_seconds_count") == 1
    assert server.metric('refusals_total{code="unknown_type"}') == 1
    assert 'a "quoted" name' in json.loads(server.log().splitlines()[0])["message"]
