"""An arena, three NATS nodes and two workers, each in a network namespace, joined by a bridge."""

import json
import os
import subprocess
import time
from pathlib import Path

import pytest
from harness import BINARY, eventually
from nats import CONFIGURATION, NATS_SERVER, PASSWORDS
from test_workers import circler, on_one_machine, outcome, stored, write_cup

NODES = ["nats1", "nats2", "nats3"]
HOSTS = [*NODES, "arena", "worker1", "worker2"]
GAMES = 400


class Network:
    """The bridge is in a namespace too, so nothing here touches the machine's own network."""

    def __init__(self):
        self.spaces = []
        self.processes = []

    def lay_out(self):
        for host in ["switch", *HOSTS]:
            subprocess.run(["ip", "netns", "add", self.space(host)], check=True)
            self.spaces.append(self.space(host))
        self.ip("switch", "link add bridge0 up type bridge")
        for host in HOSTS:
            self.ip("switch", f"link add {host} type veth peer name eth0 netns {self.space(host)}")
            self.ip("switch", f"link set {host} master bridge0 up")
            self.ip(host, f"address add {self.address(host)}/24 dev eth0")
            self.ip(host, "link set eth0 up")
            self.ip(host, "link set lo up")

    def space(self, host):
        return f"snakepit-{os.getpid()}-{host}"

    def address(self, host):
        return f"192.0.2.{HOSTS.index(host) + 1}"

    def ip(self, host, command):
        subprocess.run(["ip", "-n", self.space(host), *command.split()], check=True)

    def start(self, host, *command, **options):
        with open(f"{host}.log", "a") as log:
            inside = ["ip", "netns", "exec", self.space(host), *map(str, command)]
            self.processes.append(subprocess.Popen(inside, stderr=log, **options))
        return self.processes[-1]

    def start_node(self, node):
        routes = ",".join(f"nats://{self.address(other)}:6222" for other in NODES)
        cluster = [
            "--cluster_name",
            "snakepit",
            "--cluster",
            "nats://0.0.0.0:6222",
            "--routes",
            routes,
        ]
        passwords = {f"{user.upper()}_PASSWORD": word for user, word in PASSWORDS.items()}
        command = [NATS_SERVER, "-c", CONFIGURATION, "--name", node, "--store_dir", node, *cluster]
        return self.start(node, *command, env={**os.environ, **passwords})

    def queue(self, user):
        return ",".join(f"nats://{user}:{PASSWORDS[user]}@{self.address(node)}" for node in NODES)

    def remove(self):
        for process in self.processes:
            process.kill()
            process.wait()
        for space in self.spaces:
            subprocess.run(["ip", "netns", "delete", space], check=True)


@pytest.fixture
def network(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    made = Network()
    try:
        made.lay_out()
        yield made
    finally:
        made.remove()


def played():
    return stored("SELECT count(*) FROM matches")[0][0]


def play_goes_on(after):
    # More than the workers can have had in hand.
    began, wanted = time.monotonic(), played() + 24
    eventually(lambda: played() >= wanted)
    print(f"24 more games took {time.monotonic() - began:.0f} s after {after}")


def test_a_cut_link_and_a_stopped_node_lose_only_time(network):
    cup = write_cup("random", circler("slow.py", 0.005), games=GAMES, timeout=40)
    expected = on_one_machine(cup, "--concurrency", 8)
    nodes = {node: network.start_node(node) for node in NODES}
    for host in ["worker1", "worker2"]:
        network.start(
            host, BINARY, "worker", "--queue", network.queue("worker"), "--concurrency", 1
        )
    command = [BINARY, "tournament", cup, "--queue", network.queue("arena"), "--json"]
    arena = network.start("arena", *command, stdout=subprocess.PIPE)
    eventually(lambda: "has joined" in Path("arena.log").read_text())
    play_goes_on("the start")

    for host in ["worker1", "nats1"]:
        network.ip("switch", f"link set {host} down")
        play_goes_on(f"cutting off {host}")
        network.ip("switch", f"link set {host} up")
    network.ip("switch", "link set arena down")
    time.sleep(15)
    network.ip("switch", "link set arena up")
    play_goes_on("15 s without the arena")
    # One of them leads the stream.
    for node in NODES:
        nodes[node].kill()
        play_goes_on(f"stopping {node}")
        network.start_node(node)
        play_goes_on(f"starting {node} again")

    network.start(
        "worker1", BINARY, "worker", "--queue", network.queue("worker"), "--concurrency", 6
    )
    assert outcome(json.loads(arena.communicate(timeout=300)[0])) == expected
    assert stored("SELECT count(*), count(DISTINCT fixture) FROM matches") == [(GAMES, GAMES)]
