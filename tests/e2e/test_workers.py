"""Matches that workers play, through a real NATS server with the shipped configuration."""

import json
import os
import random
import sqlite3
import subprocess
from pathlib import Path

import pytest
from harness import BINARY, PATIENCE, eventually, script, snakepit, snakepit_json
from nats import PASSWORDS, Connection
from test_submissions import BROKEN, GOOD, LANGUAGE, Entrant

CIRCLER = """import time
def choose_move(turn):
    time.sleep(PAUSE)
    print("tick", turn["tick"])
    return ["right", "down", "left", "up"][turn["tick"] // 2 % 4]
"""
C_BOT = r"""#include <stdio.h>
#include <string.h>
int main(void) {
  for (char line[65536]; fgets(line, sizeof line, stdin); fflush(stdout))
    if (strstr(line, "\"turn\"")) puts("{\"move\":\"up\"}");
}
"""
SLOW_RACE = {"players": ["marathon:effort=2000000", "shortcut"], "size": 31}


def circler(name, pause=0):
    Path(name).write_text(CIRCLER.replace("PAUSE", str(pause)))
    return f"code:{name}"


def write_cup(*bots, **keys):
    keys = {"size": 6, "games": 2, "seed": 5, **keys}
    lines = [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
    for number, bot in enumerate(bots):
        lines += ["[[players]]", f'name = "p{number}"', f"bot = {json.dumps(bot)}"]
    Path("cup.toml").write_text("\n".join(lines))
    return "cup.toml"


def outcome(report):
    return {key: report[key] for key in ["matches", "standings", "meetings", "problems"]}


def on_one_machine(cup, *flags):
    return outcome(snakepit_json("tournament", cup, "--data", "alone", *flags))


def on_workers(nats, cup, *flags):
    return outcome(snakepit_json("tournament", cup, "--queue", nats.url("arena"), *flags))


def stored(query):
    with sqlite3.connect(next(Path("snakepit-data").glob("*.db"))) as database:
        return database.execute(query).fetchall()


@pytest.fixture
def arena(nats, serve):
    return serve("--queue", nats.url("arena"), "--submissions", "--ladder-games", 2)


@pytest.mark.parametrize("format, rules", [("series", "snek"), ("swiss", "battle")])
def test_the_standings_are_those_of_one_machine(nats, start_worker, format, rules):
    for name, source in {"up.c": C_BOT, "broken.py": BROKEN, "notes.txt": "", "bad.c": "?"}.items():
        Path(name).write_text(source)
    bots = [circler("circler.py"), "code:up.c", "code:broken.py", "code:notes.txt", "code:bad.c"]
    cup = write_cup("random", *bots, format=format, rules=rules, size=7)
    workers = [start_worker(), start_worker()]
    assert on_workers(nats, cup) == on_one_machine(cup)
    assert eventually(lambda: nats.stored_jobs() == 0)
    assert not any("warn" in worker.log() or "secret" in worker.log() for worker in workers)


def test_a_match_with_a_command_stays_at_the_arena_and_needs_no_worker(nats):
    cup = write_cup("bfs", script("none"))
    assert on_workers(nats, cup) == on_one_machine(cup)


def test_a_worker_applies_the_arenas_limits(nats, start_worker):
    Path("fat.py").write_text("store = b'x' * (300 << 20)\n" + GOOD)
    cup = write_cup("bfs", "code:fat.py", games=1)
    start_worker()
    assert on_workers(nats, cup)["problems"] == []
    assert (
        "--bot-memory-mb"
        in on_workers(nats, cup, "--fresh", "--bot-memory-mb", 100)["problems"][0]["problem"]
    )


def test_a_bot_on_a_worker_reaches_neither_nats_nor_the_cache(nats, start_worker, tmp_path):
    Path("nosy.py").write_text(
        f"""import os, socket
for attempt in [lambda: socket.create_connection(("127.0.0.1", {nats.port})),
                lambda: os.listdir("{tmp_path}/cache"), lambda: os.environ["NATS_PASSWORD"]]:
    try:
        attempt()
        raise SystemExit(3)
    except (OSError, KeyError):
        pass
{GOOD}"""
    )
    start_worker(env={**os.environ, "NATS_PASSWORD": "unused"})
    assert on_workers(nats, write_cup("bfs", "code:nosy.py"))["problems"] == []


def test_it_says_that_it_waits_and_a_stop_withdraws_the_jobs(nats, arena, start_worker):
    cup = arena.api("POST", "tournaments", {**SLOW_RACE, "games": 100_000}, 201)["id"]
    assert eventually(lambda: arena.get(f"tournaments/{cup}").get("waiting_for") == "a worker")
    eventually(lambda: "waiting for a worker" in arena.log())
    assert eventually(nats.stored_jobs) == arena.metric("jobs_waiting") == 16
    arena.api("POST", f"tournaments/{cup}/pause")
    eventually(lambda: nats.stored_jobs() == 0)

    arena.api("POST", f"tournaments/{cup}/resume")
    start_worker("--concurrency", 3, "--name", "lab-1")
    eventually(lambda: arena.metric("jobs_playing") == 3)
    assert (arena.metric("workers"), arena.metric("worker_slots")) == (1, 3)
    (worker,) = eventually(
        lambda: (found := arena.api("GET", "workers")["workers"])[0]["matches"] and found
    )
    assert worker["name"] == "lab-1" and "Python" in worker["languages"]
    assert worker["matches"][0]["tournament"] == cup
    arena.get("workers", 401)

    arena.api("DELETE", f"tournaments/{cup}")
    eventually(lambda: nats.stored_jobs() == 0)
    assert arena.get("matches?state=live")["matches"] == []
    assert arena.metric("jobs_waiting") == arena.metric("jobs_playing") == 0
    assert PASSWORDS["arena"] not in arena.log()


def test_a_match_can_be_watched_and_its_moves_travel_only_then(nats, arena, start_worker):
    bot = Entrant(arena, "ada")
    start_worker()
    bot.hand_in(CIRCLER.replace("PAUSE", "0.02"))
    eventually(lambda: bot.rating()["games"] == 2)
    with Connection(nats, "arena") as wire:
        wire.subscribe("snakepit.worker.*.moves")
        arena.api(
            "POST",
            "tournaments",
            {"players": ["entrant:ada", "bfs"], "games": 1, "seed": 1, "timeout": 150},
            201,
        )
        match = eventually(lambda: arena.get("matches?state=live&kind=tournament")["matches"])[0][
            "id"
        ]
        eventually(lambda: arena.get(f"matches/{match}")["tick"] > 0)
        assert not wire.take("snakepit.worker")
        arena.get(f"matches/{match}/replay", 409)

        spectator = arena.connect()
        spectator.send("watch", match=match)
        snapshot = spectator.next("snapshot")
        frames = []
        while (message := spectator.receive())["type"] != "end":
            frames.append(message)
        assert wire.take("snakepit.worker")
    replayed = arena.get(f"matches/{match}/frames?from={snapshot['tick']}")
    assert len(frames) > 10 and frames == replayed["frames"]
    assert snapshot["boards"] == replayed["snapshot"]["boards"] and message == replayed["end"]
    output = arena.api("GET", f"matches/{match}/output?player=0", token=bot.token)["output"]
    assert output[3] == {"tick": 3, "text": "tick 3"}


def test_checks_and_trials_go_to_workers(arena, start_worker):
    ada = Entrant(arena, "ada")
    assert "waiting for a worker" in ada.post("trials", GOOD, 503)["message"]
    ada.post("versions", GOOD, 201)
    eventually(lambda: "waiting for a worker" in ada.version(1)["problem"])
    assert ada.version(1)["state"] == "checking"
    start_worker()
    eventually(lambda: ada.version(1)["state"] == "ok")
    crash = ada.hand_in(BROKEN)
    assert (crash["state"], crash["line"]) == ("failed", 2) and "KeyError" in crash["problem"]
    unbuilt = ada.hand_in("int main() {\n  return nothing;\n}\n", "bot.c")
    assert (unbuilt["file"], unbuilt["line"]) == ("bot.c", 2) and "undeclared" in unbuilt["log"]
    assert ada.post("trials", GOOD, 200)["replay"]["ticks"] > 10


def test_a_trial_does_not_wait_behind_a_tournaments_jobs(arena, start_worker):
    start_worker("--concurrency", 1)
    ada = Entrant(arena, "ada")
    ada.hand_in(CIRCLER.replace("PAUSE", "0.005"))
    cup = arena.api("POST", "tournaments", {"players": ["entrant:ada"], "games": 1000}, 201)["id"]
    eventually(lambda: arena.metric("jobs_waiting") > 16)
    before = arena.get(f"tournaments/{cup}")["matches"]
    ada.post("trials", GOOD, 200)
    assert arena.get(f"tournaments/{cup}")["matches"] - before < 4


def test_a_16_mib_bot_and_a_long_replay_get_through(nats, start_worker):
    Path("heavy").mkdir()
    weights = random.Random(1).randbytes(16 << 20)
    Path("heavy/weights.bin").write_bytes(weights)
    Path("heavy/bot.py").write_text(
        f"assert open('weights.bin', 'rb').read()[-9:] == {weights[-9:]}\n{GOOD}"
    )
    start_worker()
    assert on_workers(nats, write_cup("bfs", "code:heavy"))["problems"] == []
    on_workers(nats, write_cup("hamilton", "hamilton", rules="classic", size=54, games=1))
    assert stored("SELECT max(summary ->> 'tick') FROM matches")[0][0] > 2_000_000


def test_a_workers_cache_is_bounded(nats, start_worker):
    for number in range(8):
        Path(f"bot{number}").mkdir()
        Path(f"bot{number}/bot.py").write_text(GOOD)
        Path(f"bot{number}/weights.bin").write_bytes(random.Random(number).randbytes(1 << 20))
    worker = start_worker("--build-cache-mb", 3)
    bots = [f"code:bot{number}" for number in range(8)]
    assert on_workers(nats, write_cup("bfs", *bots, format="gauntlet", games=1))["problems"] == []
    eventually(lambda: len(list(Path("cache").glob("*/*/weights.bin"))) == 2)
    worker.terminate()
    assert worker.wait(PATIENCE) == 0 and list(Path("cache").iterdir()) == []


def test_only_a_worker_of_this_release_with_the_language_takes_a_job(nats, serve, start_worker):
    Path("rare.toml").write_text(LANGUAGE.replace('"rare", ', '"python3", "-u", '))
    arena = serve("--queue", nats.url("arena"), "--submissions", "--languages", "rare.toml")
    release = arena.api("GET", "workers")["release"]
    Path("other").write_bytes(
        Path(BINARY).read_bytes().replace(release.encode(), b"9" * len(release))
    )
    Path("other").chmod(0o700)
    other = start_worker("--languages", "rare.toml", binary="./other")
    ada = Entrant(arena, "ada")
    ada.post(
        "versions", Path(__file__).with_name("circling.py").read_text() + "play()", 201, "bot.rare"
    )

    def waits_for(what):
        eventually(lambda: ada.version(1)["problem"].endswith(what))

    waits_for(f"a worker of release {release}")
    eventually(lambda: "takes none of its jobs" in other.log())
    start_worker()
    waits_for("a worker that has Rare")
    for number in range(40):
        Entrant(arena, f"rare{number}").post("versions", "play()", 201, "bot.rare")
    assert Entrant(arena, "bob").hand_in(GOOD)["state"] == "ok"
    assert ada.version(1)["state"] == "checking"
    start_worker("--languages", "rare.toml")
    eventually(lambda: ada.version(1)["state"] == "ok")


def test_two_arenas_share_the_workers(nats, arena, start_worker):
    start_worker()
    made = arena.api("POST", "tournaments", {"players": ["bfs", "random"], "games": 200}, 201)
    cup = write_cup("bfs", "shortcut", games=200)
    assert on_workers(nats, cup, "--data", "second") == on_one_machine(cup)
    assert arena.finished(f"tournaments/{made['id']}")["matches"] == 200


def test_mistakes_in_the_address_are_named_and_secrets_are_not(nats, start_nats, background):
    cup = write_cup("bfs", "random")
    assert "--queue" in snakepit("worker", code=2).stderr
    for url, cause in {
        "http://arena:hush@127.0.0.1:1": "must be like nats://HOST:4222",
        f"nats://arena:hush@127.0.0.1:{nats.port}": "Authorization Violation",
        f"tls://arena:hush@127.0.0.1:{nats.port}": "Secure Connection not available",
    }.items():
        for command in [["worker"], ["tournament", cup], ["serve", "--port", 0]]:
            stderr = snakepit(*command, "--queue", url, code=2).stderr
            assert cause in stderr and "hush" not in stderr
    assert (
        "not a NATS .creds"
        in snakepit("worker", "--queue", "127.0.0.1:1", "--queue-creds", cup, code=2).stderr
    )

    assert (
        "none.pem"
        in snakepit("worker", "--queue", "127.0.0.1:1", "--queue-ca", "none.pem", code=2).stderr
    )

    plain = start_nats("--name", "without-jetstream")
    waiting = background(
        "tournament", cup, "--queue", f"127.0.0.1:{plain.port}", stderr=subprocess.PIPE
    )
    assert "-js" in waiting.stderr.readline()


def test_tls_and_credentials_from_the_environment(start_nats, background, monkeypatch):
    # Memory that is freed twice, here at exit, then always crashes.
    monkeypatch.setenv("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0:glibc.malloc.perturb=165")
    subprocess.run(
        "openssl req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem".split()
        + ["-subj", "/CN=localhost", "-addext", "subjectAltName=DNS:localhost"],
        check=True,
        capture_output=True,
    )
    secure = start_nats(
        "-js",
        "--user",
        "u",
        "--pass",
        "p@ss,/word",
        "--tlsverify",
        "--tlscert",
        "cert.pem",
        "--tlskey",
        "key.pem",
        "--tlscacert",
        "cert.pem",
    )
    url = f"tls://localhost:{secure.port}"
    files = ["--queue-ca", "cert.pem", "--queue-cert", "cert.pem", "--queue-key", "key.pem"]
    assert "certificate" in snakepit("worker", "--queue", url, code=2).stderr
    assert (
        "mismatch"
        in snakepit(
            "worker", "--queue", url.replace("localhost", "127.0.0.1"), *files, code=2
        ).stderr
    )
    variables = {
        "NATS_CA": "cert.pem",
        "NATS_CERT": "cert.pem",
        "NATS_KEY": "key.pem",
        "NATS_USER": "u",
        "NATS_PASSWORD": "p@ss,/word",
        "SNAKEPIT_QUEUE": url,
    }
    worker = background("worker", env={**os.environ, **variables})
    with_password = url.replace("//", "//u:p%40ss,%2Fword@")
    assert (
        snakepit_json("tournament", write_cup("bfs", "random"), "--queue", with_password, *files)[
            "matches"
        ]
        == 2
    )
    assert b"p@ss" not in Path(f"/proc/{worker.pid}/environ").read_bytes()
