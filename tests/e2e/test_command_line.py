import json
import os
import pty
import re
import socket
import subprocess
from pathlib import Path

import pytest
from harness import BINARY, ROOT, check_message, snakepit, snakepit_json


def test_play_repeats_from_its_seed():
    arguments = ["play", "hamilton", "random", "--rules", "classic", "--size", "6x4", "--seed", 0]
    end = check_message(snakepit_json(*arguments))
    assert end["results"] == snakepit_json(*arguments)["results"]
    assert (end["seed"], end["results"][0]["length"]) == ("0", 24)


@pytest.mark.parametrize("game", ["bfs", "cautious random --rules battle"])
def test_play_draws_the_board_in_a_terminal(game):
    ours, theirs = pty.openpty()
    command = [BINARY, "play", *game.split(), "--size", "4", "--seed", "1", "--tick-ms", "1"]
    with subprocess.Popen(command, stdout=theirs) as process, open(ours, "rb", 0) as terminal:
        os.close(theirs)
        screen = b""
        while b"Seed" not in screen:
            screen += terminal.read(4096)
        assert process.wait() == 0
    assert "┌────────┐" in screen.decode()


@pytest.mark.parametrize(
    "arguments, cause",
    [
        ("play hamiltn", 'unknown bot "hamiltn"; did you mean "hamilton"?'),
        ("play bfs --size 101", "from 2 to 100"),
        ("play bfs --seed x", "--seed"),
        ("play bfs --szie 4", 'did you mean "--size"?'),
        ("play", "BOT"),
        ("plya", 'did you mean "play"?'),
        ("serve --port 70000", "--port"),
        ("bot bfs --connect nowhere", "like http://"),
    ],
)
def test_wrong_usage_names_the_cause(arguments, cause):
    done = snakepit(*arguments.split(), code=2)
    assert cause in done.stderr and done.stdout == ""


def test_a_port_in_use_is_named(server):
    assert "--port" in snakepit("serve", "--port", server.port, code=1).stderr


def test_bots_lists_planners_with_their_options():
    assert "buffer=3" in snakepit("bots").stdout
    assert {"hamilton", "shortcut", "bfs", "random"} <= {b["name"] for b in snakepit_json("bots")}


def test_bot_answers_on_stdio_and_survives_a_bad_line():
    start, turn = (
        json.dumps(json.loads((ROOT / f"protocol/schema/examples/{kind}.json").read_text()))
        for kind in ["start", "turn"]
    )
    done = snakepit("bot", "bfs", input=f"{start}\nnonsense\n{turn}\n")
    move = check_message(json.loads(done.stdout))
    assert (move["tick"], move["move"]) == (12, "left")
    assert "not valid JSON" in done.stderr


def test_a_dialling_bot_plays_as_well_as_the_same_planner_built_in(server):
    flags = ["--opponent", "shortcut", "--pace", "lockstep", "--tick-ms", 60000, "--seed", 3]
    rows = snakepit("bot", "shortcut", "--connect", server.url, *flags).stdout.splitlines()
    assert rows[2] == rows[3] and int(rows[2].split()[2]) > 1000


def test_health_asks_the_server_that_the_variables_name(server):
    variables = {"SNAKEPIT_HOST": "0.0.0.0", "SNAKEPIT_PORT": str(server.port)}
    assert snakepit("health", env=variables).stdout == "ok\n"
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        refusal = snakepit("health", "--port", deaf.getsockname()[1], env=variables, code=1)
    assert "no healthy server" in refusal.stderr


def test_every_setting_of_serve_has_a_variable(serve):
    described = snakepit("serve", "--help").stdout
    flags = re.findall(r"^  --([\w-]+)", described, re.MULTILINE)
    names = ["SNAKEPIT_" + flag.upper().replace("-", "_") for flag in flags]
    assert len(names) > 40 and re.findall(r"Env:(\w+)", described) == names
    variables = {"SNAKEPIT_NO_GUESTS": "true", "SNAKEPIT_ALLOW_HOST": "a.example,b.example"}
    server = serve(env={**variables, "SNAKEPIT_DATA": "elsewhere", "SNAKEPIT_PROXY_HEADER": ""})
    guest = server.connect()
    guest.send("hello")
    assert guest.next("error")["code"] == "no_guests" and Path("elsewhere").is_dir()
    assert server.request("GET", "/", Host="b.example").status == 200
    assert "--max-board" in snakepit("serve", env={"SNAKEPIT_MAX_BOARD": "big"}, code=2).stderr
