"""The images that `tests/docker/run image` has built, started as their own settings say."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from harness import OPERATOR, PATIENCE, Server, eventually


def buildah(*arguments):
    return subprocess.check_output(["buildah", *arguments], text=True).strip()


def settings_of(image):
    return json.loads(buildah("inspect", "--type", "image", image))["Docker"]["config"]


def innermost(pid):
    """The process that buildah started. There is no process namespace to hide it."""
    tasks = Path(f"/proc/{pid}/task").iterdir()
    children = [child for task in tasks for child in (task / "children").read_text().split()]
    return innermost(children[0]) if children else int(pid)


@pytest.fixture
def inside():
    """Gives the command that runs something in a new container of an image."""
    containers = []

    def command(image, *options):
        containers.append(buildah("from", "--pull-never", image))
        return ["buildah", "run", *options, containers[-1], "--"]

    yield command
    buildah("rm", *containers)


@pytest.fixture
def start_arena(inside):
    """Starts one container, again and again. Buildah keeps its volume in between."""
    settings = settings_of("snakepit")
    variables = {"HOST": "127.0.0.1", "PORT": 0, "OPERATOR_TOKEN": OPERATOR}
    run = inside("snakepit", *(f"--env=SNAKEPIT_{key}={value}" for key, value in variables.items()))
    servers = []

    def start():
        servers.append(Server(command=run + settings["Entrypoint"] + settings["Cmd"]))
        return servers[-1]

    yield start
    for server in servers:
        if server.process.poll() is None:
            stop(server.process, "snakepit")
        server.stop()


def stop(process, image):
    os.kill(innermost(process.pid), signal.Signals[settings_of(image)["StopSignal"]])
    return process.wait(PATIENCE)


def test_the_arena_plays_stops_cleanly_and_keeps_its_results(inside, start_arena):
    server = start_arena()
    process = Path(f"/proc/{innermost(server.process.pid)}")
    assert (process / "root/data/snakepit.db").stat().st_uid == 10001
    assert " /data " in (process / "mounts").read_text()
    assert "main.js" in server.request("GET", "/").text
    health = inside("snakepit", f"--env=SNAKEPIT_PORT={server.port}")
    health += settings_of("snakepit")["Healthcheck"]["Test"][1:]
    assert subprocess.run(health).returncode == 0

    server.assert_still_plays()
    (played,) = server.get("matches")["matches"]
    assert stop(server.process, "snakepit") == 0
    assert subprocess.run(health).returncode == 1
    assert start_arena().get("matches")["matches"] == [played]


def test_the_starters_image_plays_in_the_arena(inside, start_arena):
    server = start_arena()
    command = inside("snakepit-starter") + settings_of("snakepit-starter")["Entrypoint"]
    bot = subprocess.Popen([*command, server.ws_url], stdin=subprocess.DEVNULL)
    try:
        eventually(lambda: server.metric("move_latency_seconds_count") >= 10)
    finally:
        assert stop(bot, "snakepit-starter") == 0
