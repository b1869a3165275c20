"""Battles, and Battlesnake bots on real Flask and Node servers."""

import json
import os
import socket
import subprocess
import sys
from collections import defaultdict
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from harness import eventually, script, snakepit, snakepit_json

HERE = Path(__file__).parent
BATTLE = ["--rules", "battle", "--seed", 1, "--max-ticks", 8]


@pytest.fixture
def host():
    processes = []

    def start(*command):
        processes.append(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
        return f"http://127.0.0.1:{int(processes[-1].stdout.readline())}"

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def flask(host):
    return host(sys.executable, HERE / "battlesnake_flask.py")


@pytest.fixture
def node(host):
    return host("node", HERE / "battlesnake_node.mjs")


def fetch(url):
    return json.load(build_opener(ProxyHandler({})).open(url))


def duel(bot, *flags, tick_ms=60000, **options):
    end = snakepit_json("play", bot, "cautious", *BATTLE, "--tick-ms", tick_ms, *flags, **options)
    return end["results"][0]


def test_a_bot_gets_the_game_as_battlesnake_describes_it(flask):
    result = duel(flask.replace("127.0.0.1", "localhost"), "--variant", "royale", "--replay", "r")
    assert result["late_moves"] == 0
    seen = fetch(f"{flask}/seen")
    assert [route for route, _ in seen] == ["start", *["move"] * result["moves"], "end"]
    first, second = seen[1][1], seen[2][1]
    assert set(first["game"]) == {"id", "map", "timeout", "source", "ruleset"}
    assert (first["game"]["ruleset"]["name"], first["game"]["timeout"]) == ("royale", 60000)
    assert first["you"] == first["board"]["snakes"][0] and first["you"]["health"] == 100
    assert first["you"]["body"] == [first["you"]["head"]] * 3
    assert second["you"]["head"]["y"] == first["you"]["head"]["y"] + 1
    assert second["you"]["shout"] == "<b>hiss</b>" and second["you"]["latency"].isdigit()
    assert json.loads(Path("r").read_text())["players"][0]["color"] == "#ff8800"
    snakepit("verify", "r")


def test_a_solo_game_is_mirrored_and_padded(flask):
    snakepit("play", flask, "--size", "4x6", "--seed", 1, "--tick-ms", 60000)
    (_, start), *_, (_, end) = fetch(f"{flask}/seen")
    assert start["game"]["ruleset"]["name"] == "solo"
    assert start["you"]["body"] == [{"x": 0, "y": 5}] * 3
    assert end["board"]["snakes"] == [] and end["you"]["id"] == start["you"]["id"]


@pytest.mark.parametrize(
    "style",
    ["sound", "chunked", "old", "closing", "sly", "moved", "zipped", "capital", "latin", "halved"],
)
def test_any_way_of_speaking_http_will_do(node, style):
    result = duel(f"{node}/{style}/")
    assert (result["moves"], result["late_moves"]) == (8, 0)
    assert (fetch(node)["connections"] == 2) == (style not in ["old", "closing", "sly"])


@pytest.mark.parametrize(
    "fault, cause",
    [
        ("slow", "no reply in time"),
        ("error", "status 500"),
        ("garbage", "not valid JSON"),
        ("sideways", '"sideways"'),
        ("noise", "not HTTP"),
        ("huge", "--max-message-bytes"),
        ("redirect", "not followed"),
        ("loop", "too many redirects"),
        ("bomb", "--max-message-bytes"),
        ("rude", "/move"),
    ],
)
def test_a_failure_keeps_the_heading_and_is_logged(node, fault, cause):
    flags = [*BATTLE[:4], "--tick-ms", 30 if fault == "slow" else 60000, "--json"]
    done = snakepit("play", f"{node}/{fault}", "cautious", *flags)
    result = json.loads(done.stdout)["results"][0]
    assert (result["reason"], result["late_moves"]) == ("wall", result["moves"] + 1)
    assert cause in result["problem"] and done.stderr.count(cause) > result["moves"]


def test_an_unreachable_bot_is_named_and_forfeits():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        result = duel(f"http://{address}")
    assert result["reason"] == "forfeit" and f"{address}: Connection refused" in result["problem"]


def test_https_needs_a_trusted_certificate_for_that_name(host):
    make = "openssl req -x509 -newkey ed25519 -nodes -keyout key -out cert -subj /CN=localhost"
    subprocess.run(make.split(), check=True, capture_output=True)
    url = host(sys.executable, HERE / "battlesnake_flask.py", "cert", "key").replace(
        "http", "https"
    )
    named, trusting = url.replace("127.0.0.1", "localhost"), {**os.environ, "SSL_CERT_FILE": "cert"}
    assert "problem" not in duel(named, env=trusting)
    assert "certificate" in duel(named)["problem"]
    assert "certificate" in duel(url, env=trusting)["problem"]


def test_a_round_robin_of_sound_and_broken_bots(server, flask, node):
    broken = ["slow", "error", "garbage", "rude"]
    players = [{"name": name, "bot": f"{node}/{name}"} for name in ["sound", "closing", *broken]]
    cup = {"rules": "battle", "format": "round-robin", "tick_ms": 250, "max_ticks": 20, "seed": 1}
    cup["players"] = ["cautious", {"name": "flask", "bot": flask}, *players]
    report = server.finished("tournaments/" + server.api("POST", "tournaments", cup, 201)["id"])
    assert report["matches"] == 56
    assert {row["name"] for row in report["standings"][4:]} == set(broken)
    seats_by_seed = defaultdict(list)
    for match in server.get("matches?limit=100")["matches"]:
        seats_by_seed[match["seed"]].append([player["name"] for player in match["players"]])
    assert all(first == second[::-1] for first, second in seats_by_seed.values())


def test_shouts_and_colours_reach_a_spectator(server, flask):
    request = {"rules": "battle", "players": [flask, flask], "watch": True, "pace": "lockstep"}
    watcher = server.connect()
    watcher.send("watch", match=server.api("POST", "matches", request, 201)["id"])
    snake = watcher.until("frame")["boards"][0]["snakes"][0]
    assert (snake["color"], snake["note"]) == ("#ff8800", "<b>hiss</b>")


def test_the_battle_ladder(server, background):
    for name in ["cautious", "random"]:
        flags = ["--token", server.new_token(name), "--ladder", "--rules", "battle"]
        background("bot", name, "--connect", server.url, *flags)
    rows = eventually(lambda: server.get("ladder?rules=battle")["ladder"])
    assert rows[0]["wins"] == rows[1]["losses"] and rows[0]["games"] == rows[1]["games"] > 0


def test_a_battle_in_a_room_lists_living_snakes_only(server):
    bots = [server.greet(name) for name in "ab"]
    for bot in bots:
        bot.send(
            "play", rules="battle", room="r", opponents=["cautious"], tick_ms=60000, pace="lockstep"
        )
    assert len(bots[1].until("turn")["snakes"]) == 3
    you = bots[0].until("start")["you"]
    bots[0].send("leave")
    bots[1].send("move", move="up")
    assert you not in [snake["player"] for snake in bots[1].next("turn")["snakes"]]
    bots[1].send("leave")
    assert bots[1].until("end")["results"][2]["reason"] == "survived"


@pytest.mark.parametrize("variant", ["standard", "wrapped", "constrictor", "royale"])
def test_cautious_beats_random_and_replays_agree(variant):
    rules = ["--rules", "battle", "--variant", variant]
    cautious, other = snakepit_json("bench", "cautious", "random", *rules, "--games", 100)
    assert cautious["wins"] >= 75 and cautious["wins"] + other["wins"] <= 100
    snakepit(
        "play",
        "cautious",
        "cautious",
        script("crash"),
        "random",
        *rules,
        "--seed",
        1,
        "--replay",
        "r",
    )
    snakepit("verify", "r")


@pytest.mark.parametrize("form, matches", [("series", 6), ("swiss", 60), ("knockout", None)])
def test_battles_in_the_other_formats(form, matches):
    players = [f"cautious:hungry={50 + i}" for i in range(9)] + ["random"]
    cup = f'rules = "battle"\nformat = "{form}"\ngames = 3\nseed = 2\nplayers = {players}'
    Path("cup.toml").write_text(cup)
    report = snakepit_json("tournament", "cup.toml")
    assert matches in (None, report["matches"]) and report["standings"][-1]["name"] == "random"
