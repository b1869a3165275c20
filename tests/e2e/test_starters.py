"""The starter bots, as they are shipped, in real matches."""

import json
import os
import re
import socket
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import pytest
from harness import BINARY, PATIENCE, PATIENT, ROOT, eventually, snakepit_json

STARTERS = {
    "python": [sys.executable, str(ROOT / "bots/starters/bot.py")],
    "javascript": ["node", str(ROOT / "bots/starters/bot.js")],
    "c++": [str(Path(BINARY).with_name("snakepit_starter"))],
}


class Relay:
    """A network between a bot and a server, which can fail."""

    def __init__(self, server):
        self.server = server
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.address = f"127.0.0.1:{self.listener.getsockname()[1]}"
        self.ends = []
        self.heard = []
        threading.Thread(target=self.accept, daemon=True).start()

    def accept(self):
        while True:
            near, _ = self.listener.accept()
            try:
                far = socket.create_connection(("127.0.0.1", self.server.port))
            except OSError:
                near.close()
                continue
            self.ends += [near, far]
            for ends in [(near, far), (far, near)]:
                ends[0].setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                threading.Thread(target=self.carry, args=ends, daemon=True).start()

    def carry(self, source, sink):
        with suppress(OSError):
            while data := source.recv(65536):
                self.heard.append(data)
                sink.sendall(data)
        with suppress(OSError):
            sink.shutdown(socket.SHUT_RDWR)

    def cut(self):
        for end in list(self.ends):
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)


@pytest.fixture(params=STARTERS)
def starter(request):
    return STARTERS[request.param]


@pytest.fixture
def dial(starter):
    bots = []

    def start(url, token="", before=(), after=()):
        modules = str(ROOT / "web-client/node_modules")
        environment = {**os.environ, "SNAKEPIT_TOKEN": token, "NODE_PATH": modules}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [*starter, *before, url, *after]
        bots.append(subprocess.Popen(command, env=environment, text=True, **pipes))
        return bots[-1]

    yield start
    for bot in bots:
        bot.kill()
        bot.communicate()


def over_stdio(starter, *arguments):
    bot = "exec:" + " ".join(f"'{word}'" for word in starter)
    return snakepit_json("play", bot, *arguments, "--seed", 3, "--tick-ms", 60000)["results"][0]


@pytest.mark.parametrize("rules", [["snek"], ["classic"], ["battle", "cautious"]])
def test_it_eats_under_any_rules(starter, rules):
    result = over_stdio(starter, "--rules", *rules)
    assert result["eaten"] >= 3 and result["late_moves"] == 0 and "problem" not in result


@pytest.fixture(scope="module", params=["c", "java"])
def stdio_starter(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("starter")
    if request.param == "c":
        build = "cc -std=c11 -O2 -pedantic -Wall -Wextra -Werror".split()
        subprocess.run([*build, ROOT / "bots/starters/bot.c", "-o", folder / "bot"], check=True)
        return [str(folder / "bot")]
    build = "javac --release 17 -Xlint:all -Werror -d".split()
    subprocess.run([*build, folder, ROOT / "bots/starters/Bot.java"], check=True)
    return ["java", "-cp", str(folder), "Bot"]


@pytest.mark.parametrize(
    "rules", [["snek"], ["classic"], ["battle", "cautious"], ["classic", "--size", "100x100"]]
)
def test_c_and_java_play_the_same_game_as_python(stdio_starter, rules):
    expected = over_stdio(STARTERS["python"], "--rules", *rules)
    result = over_stdio(stdio_starter, "--rules", *rules)
    assert result["eaten"] >= 3 and {**result, "name": ""} == {**expected, "name": ""}


def test_c_and_java_read_a_full_board_among_fields_they_do_not_know(stdio_starter):
    odd = {"name": '"type":"turn" ]} \\" é蛇\\', "new": [{"you": 0, "body": [[]]}, -1e-9, True, {}]}
    wall = [[x, y] for x in range(100) for y in range(98)]
    snake = {**odd, "heading": "up", "score": 0, "moves_left": None}
    snakes = [{**snake, "player": 0, "body": wall}, {**snake, "player": 7, "body": [[99, 98]]}]
    turn = {**odd, "type": "turn", "you": 7, "deadline_ms": 1, "width": 100, "height": 100}
    turn |= {"snakes": snakes, "hazards": [[1, 1]]}
    messages = [
        {**odd, "type": "turnover"},
        {**turn, "tick": 0, "food": [{**odd, "at": [0, 98], "value": 1}]},
        {**turn, "tick": 1, "food": []},
    ]
    lines = "".join(json.dumps(message, ensure_ascii=False) + "\n" for message in messages)
    answers = subprocess.check_output(stdio_starter, input=lines.encode(), timeout=PATIENCE)
    assert list(map(json.loads, answers.splitlines())) == [
        {"type": "move", "tick": 0, "move": "left"},
        {"type": "move", "tick": 1, "move": "down"},
    ]


def test_as_an_entrant_it_plays_the_same_game_before_and_after_a_restart(serve, starter, dial):
    relay = Relay(serve())
    dial(f"ws://{relay.address}/ws", relay.server.new_token("ada"))
    expected = {**over_stdio(starter), "name": "ada"}
    for _ in range(2):
        server = relay.server
        eventually(lambda: server.get("bots")["entrants"][0]["connected"])
        match = server.api(
            "POST", "matches", {"players": ["remote:ada"], "seed": 3, **PATIENT}, 201
        )
        assert server.finished(f"matches/{match['id']}")["results"] == [expected]
        server.stop()
        relay.server = serve()


def test_as_a_guest_it_returns_to_its_seat_and_prints_the_result(server, dial):
    relay = Relay(server)
    bot = dial(f"http://{relay.address}")
    eventually(lambda: server.metric("move_latency_seconds_count") >= 1)
    (match,) = server.get("matches")["matches"]
    relay.cut()
    eventually(lambda: b"".join(relay.heard).count(b'"welcome"') == 2)
    server.api("DELETE", f"matches/{match['id']}")
    printed, _ = bot.communicate(timeout=PATIENCE)
    assert bot.returncode == 0 and " starter: " in printed and " shortcut: " in printed
    assert len(server.get("matches")["matches"]) == 1


def test_a_wrong_token_is_reported(server, dial):
    bot = dial(f"127.0.0.1:{server.port}", "wrong")
    assert '"token"' in bot.communicate(timeout=PATIENCE)[1] and bot.returncode == 1


def test_it_plays_both_games_of_a_battle_pairing_at_once(server, dial):
    dial(server.ws_url, server.new_token("ada"))
    cup = {"rules": "battle", "format": "round-robin", "players": ["remote:ada", "random"]}
    cup = server.api("POST", "tournaments", {**cup, "seed": 1, "tick_ms": 60000}, 201)
    report = server.finished(f"tournaments/{cup['id']}")
    assert report["matches"] == 2 and report["problems"] == []
    assert [row["late_moves"] for row in report["standings"]] == [0, 0]


@pytest.mark.parametrize(
    "flag", [{"before": ["--ladder", "classic"]}, {"after": ["--ladder=classic"]}], ids=str
)
def test_it_joins_the_ladder_and_again_after_a_restart(serve, dial, flag):
    relay = Relay(serve())
    tokens = {name: relay.server.new_token(name) for name in ["ada", "bob"]}
    dial(relay.address, tokens["ada"], **flag)
    for _ in range(2):
        rival = relay.server.greet(token=tokens["bob"])
        rival.send("ladder", rules="classic")
        assert {player["name"] for player in rival.until("start")["players"]} == {"ada", "bob"}
        relay.server.stop()
        relay.server = serve()


def test_it_says_what_the_ladder_needs(server, dial):
    token = server.new_token("ada")
    for arguments, advice in [
        ({"after": ["--ladder", "snek"]}, "SNAKEPIT_TOKEN"),
        ({"token": token, "after": ["--ladder"]}, "--ladder RULES|needs RULES"),
        ({"token": token, "after": ["--ladder="]}, "needs RULES"),
        ({"token": token, "before": ["--ladder"]}, "needs RULES"),
        ({"token": token, "after": ["--ladder", "clasic"]}, 'did you mean "classic"'),
    ]:
        bot = dial(server.url, **arguments)
        assert re.search(advice, bot.communicate(timeout=PATIENCE)[1]) and bot.returncode != 0
