"""Battlesnake bots get what their own engine gives them, and are timed fairly."""

import base64
import os
import socket
import ssl
import subprocess
import threading
import time
from pathlib import Path

import pytest
from harness import OPERATOR, snakepit, snakepit_json
from web_bot import WebBot, circle

BATTLE = ["--rules", "battle", "--seed", 1, "--max-ticks", 8]
PATIENT = ["--tick-ms", 60000]


def battle(*arguments, **options):
    return snakepit_json("play", *arguments, *BATTLE, **options)["results"]


def cup(bot, player="", top=""):
    Path("cup.toml").write_text(
        f'rules = "battle"\nformat = "round-robin"\ngames = 2\nseed = 1\nmax_ticks = 4\n{top}\n'
        f'[[players]]\nbot = "cautious"\n[[players]]\nname = "web"\nbot = "{bot}"\n{player}'
    )
    standings = snakepit_json("tournament", "cup.toml", "--concurrency", 4)["standings"]
    return next(row for row in standings if row["name"] == "web")


def test_a_bot_in_several_matches_is_asked_for_one_move_at_a_time():
    with WebBot(pauses={"move": 0.03, "start": 0.03, "end": 0.03}) as bot:
        assert cup(bot.url, top="tick_ms = 60000")["late_moves"] == 0
        assert (bot.most_busy, len(bot.games("/end"))) == (1, 2)


def test_its_time_starts_when_it_is_asked():
    # Eight seats at 150 ms each would be late if the wait counted.
    with WebBot(pauses={"move": 0.15}) as bot:
        flags = ["--size", 5, "--timeout", 1, "--rules", "classic", "--tick-ms", 900]
        results = snakepit_json("play", *[bot.url] * 8, *flags, "--pace", "fixed")["results"]
    assert bot.most_busy == 1 and {result["late_moves"] for result in results} == {0}


def test_parallel_allows_more():
    both = threading.Barrier(2, timeout=20)

    def together(game):
        both.wait()
        return circle(game)

    with WebBot(together) as bot:
        assert cup(bot.url, "parallel = 2", "tick_ms = 60000")["late_moves"] == 0
        assert battle(bot.url, bot.url, *PATIENT, "--parallel", 2)[0]["late_moves"] == 0


def test_a_cold_start_is_given_the_time_that_the_host_sets():
    with WebBot(pauses={"info": 3, "start": 2.5}) as bot:
        assert "problem" not in cup(bot.url, "parallel = 2", "start_ms = 30000\ntick_ms = 2000")
        assert {game["you"]["latency"] for game in bot.games("/move") if game["turn"] == 0} == {"0"}


def test_a_server_that_is_not_up_yet_is_waited_for_if_a_start_time_is_set(background):
    with socket.socket() as taken:
        taken.bind(("127.0.0.1", 0))
        port = taken.getsockname()[1]
        flags = [*BATTLE, *PATIENT, "--start-ms", 50000]
        arena = background("play", f"http://127.0.0.1:{port}", "cautious", *flags)
        time.sleep(0.5)
    with WebBot(port=port) as bot:
        assert arena.wait(60) == 0 and len(bot.games("/move")) == 8


def test_a_bot_that_never_gets_going_is_told_of_the_setting():
    with WebBot(pauses={"move": 1}) as bot:
        assert "--start-ms" in battle(bot.url, "cautious", "--tick-ms", 20)[0]["problem"]


def test_latency_is_that_of_the_move_alone():
    square = ["down", "down", "right", "right", "up", "up", "left", "left"]
    with WebBot(lambda game: square[game["turn"] % 8], pauses={"start": 1}) as bot:
        snakepit("play", bot.url, "--seed", 7, "--size", 30, "--timeout", 30, *PATIENT)
    latencies = [int(game["you"]["latency"]) for game in bot.games("/move")[1:]]
    assert latencies[0] < 1000
    # A delayed acknowledgement would add 40 ms to every move after the first few.
    assert min(latencies[16:]) < 40


@pytest.mark.parametrize("rules", ["battle", "classic", "snek"])
def test_the_end_shows_a_crash_after_its_fatal_move(rules):
    with WebBot(lambda game: "left") as bot:
        snakepit("play", bot.url, "random", "--rules", rules, "--seed", 1, *PATIENT)
    before, (after,) = bot.games("/move")[-1]["you"], bot.games("/end")
    assert after["you"]["head"] == {"x": -1, "y": before["head"]["y"]} == after["you"]["body"][0]
    assert rules != "battle" or after["you"]["body"][1:] == before["body"][:-1]


def test_every_bot_sees_how_all_of_them_look():
    looks = {"color": "#112233", "head": 'f"ang', "tail": "bolt"}
    with WebBot() as plain, WebBot(info=looks, pauses={"info": 0.2}) as fancy:
        battle(plain.url, fancy.url, *PATIENT)
    snakes = plain.games("/start")[0]["board"]["snakes"]
    assert [snake["customizations"]["head"] for snake in snakes] == ["default", 'f"ang']
    assert fancy.games("/end")[0]["you"]["customizations"] == looks


@pytest.mark.parametrize("path, first", [("", "/"), ("/a/b", "/a/b"), ("/a/", "/a/")])
def test_the_address_is_asked_for_as_it_was_written(path, first):
    with WebBot() as bot:
        battle(bot.url + path, "cautious", *PATIENT)
    assert [call.path for call in bot.seen[:2]] == [first, path.rstrip("/") + "/start"]


def test_a_password_is_sent_and_never_shown(server):
    with WebBot() as bot:
        address = bot.url.replace("//", "//ada:hush%40x@")
        shown = [
            snakepit("play", address, "cautious", *BATTLE, *PATIENT, "--replay", "r"),
            snakepit("bench", address, "cautious", *BATTLE, *PATIENT, "--games", 1),
            snakepit("play", address.replace("%40", " #"), code=2),
            snakepit("play", address.removeprefix("http://"), code=2),
            Path("r").read_text(),
        ]
        request = {"rules": "battle", "games": 1, "max_ticks": 4, "players": [address, "cautious"]}
        shown.append(
            server.finished("tournaments/" + server.api("POST", "tournaments", request, 201)["id"])
        )
        shown += [server.get("matches"), server.get("tournaments"), server.log()]
    assert "hush" not in str([(s.stdout, s.stderr) if hasattr(s, "args") else s for s in shown])
    expected = "Basic " + base64.b64encode(b"ada:hush@x").decode()
    assert {call.headers["Authorization"] for call in bot.seen} == {expected}


def test_tls_names_a_host_but_not_an_address():
    make = "openssl req -x509 -newkey ed25519 -nodes -keyout key -out cert -subj /CN=localhost"
    names = ["-addext", "subjectAltName=IP:127.0.0.1,DNS:localhost"]
    subprocess.run(make.split() + names, check=True, capture_output=True)
    tls, asked_for = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), []
    tls.load_cert_chain("cert", "key")
    tls.sni_callback = lambda connection, name, context: asked_for.append(name)
    with WebBot(tls=tls) as bot:
        for url in [bot.url, bot.url.replace("127.0.0.1", "localhost")]:
            trusting = {**os.environ, "SSL_CERT_FILE": "cert"}
            assert "problem" not in battle(url, "cautious", *PATIENT, env=trusting)[0]
    assert asked_for == [None, "localhost"]


def test_the_referee_does_not_wait_for_the_certificates(serve):
    os.mkfifo("certificates")
    environment = {"SSL_CERT_FILE": "certificates", "SNAKEPIT_OPERATOR_TOKEN": OPERATOR}
    server = serve(env=environment)
    with WebBot() as bot:
        request = {"players": [bot.url.replace("http", "https")], "start_ms": 600000}
        server.api("POST", "matches", request, 201)
        # It opens once the server has begun to read, and the reading lasts until it is closed.
        with open("certificates", "w"):
            server.assert_still_plays()
