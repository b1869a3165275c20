"""The images that `tests/docker/run image` has built, started as their own settings say."""

import json
import os
import signal
import subprocess
from pathlib import Path

import pytest
from harness import OPERATOR, PATIENCE, ROOT, Server, eventually
from test_submissions import GOOD, Entrant, join

ON_LOOPBACK = [
    f"--env=SNAKEPIT_{setting}"
    for setting in ["HOST=127.0.0.1", "PORT=0", f"OPERATOR_TOKEN={OPERATOR}"]
]


def buildah(*arguments):
    return subprocess.check_output(["buildah", *arguments], text=True).strip()


def settings_of(image):
    return json.loads(buildah("inspect", "--type", "image", image))["Docker"]["config"]


def innermost(pid):
    """The process that buildah started."""
    # An arena that takes code has children of its own.
    if Path(f"/proc/{pid}/comm").read_text() == "snakepit\n":
        return int(pid)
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
    run = inside("snakepit", *ON_LOOPBACK)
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


def test_the_default_image_has_no_languages(inside):
    look = ["sh", "-c", "for tool in python3 node gcc java snakepit; do command -v $tool; done"]
    assert subprocess.check_output(inside("snakepit") + look, text=True) == "/usr/bin/snakepit\n"


@pytest.fixture
def classroom(inside):
    """The image with the languages, started as docker/submissions.yaml says."""
    image = "snakepit-languages"
    settings = settings_of(image)
    # Docker's own runtime, which makes the arena process 1 and hides parts of /proc.
    like_docker = ["--isolation=oci", "--runtime=runc", "--cap-drop=ALL", "--network=host"]
    run = inside(image, *like_docker, *ON_LOOPBACK, "--env=SNAKEPIT_SUBMISSIONS=true")
    # Debian 12's buildah has no option for this.
    run += ["setpriv", "--no-new-privs"]
    server = Server(command=run + settings["Entrypoint"] + settings["Cmd"])
    yield server
    assert stop(server.process, image) == 0


def test_handed_in_bots_play_in_a_container_without_privileges(classroom):
    process = Path(f"/proc/{innermost(classroom.process.pid)}")
    status = {line.split()[0]: line.split()[1:] for line in (process / "status").open()}
    assert status["Uid:"] == ["10001"] * 4
    assert status["CapEff:"] == status["CapBnd:"] == ["0" * 16]
    assert (status["NoNewPrivs:"], status["Seccomp:"]) == (["1"], ["2"])

    invite = classroom.api("POST", "invites", {}, 201)["code"]

    def newcomer(name):
        return Entrant(classroom, name, join(classroom, invite, name)["token"])

    starters = ["bot.py", "bot.js", "bot.c", "bot.cpp", "Bot.java"]
    sources = {name: (ROOT / "bots/starters" / name).read_bytes() for name in starters}
    sources["with_numpy.py"] = f"import numpy\n{GOOD}"
    for filename, source in sources.items():
        entrant = newcomer(filename)
        version = entrant.hand_in(source, filename)
        assert version["state"] == "ok", version
        eventually(lambda: entrant.rating()["games"])
        # A bot that cannot start gets a rating too.
        match = classroom.get(f"matches?player={filename}&state=finished")["matches"][0]
        result = next(row for row in match["results"] if row["name"] == filename)
        assert result["moves"] > 0 and result["reason"] != "forfeit", result

    # The bot runs as the file's owner, so only the sandbox is in its way.
    assert (process / "root/data/snakepit.db").stat().st_uid == 10001
    refused = newcomer("nosy").hand_in(f"open('/data/snakepit.db', 'rb').read()\n{GOOD}")
    assert refused["state"] == "failed" and "PermissionError" in refused["problem"]
