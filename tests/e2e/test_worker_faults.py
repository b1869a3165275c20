"""Workers, arenas and NATS servers that die, freeze or lie."""

import copy
import json
import os
import random
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest
from harness import PATIENCE, eventually, snakepit
from nats import Connection, FalseWorker
from test_workers import SLOW_RACE, circler, on_one_machine, outcome, stored, write_cup

ONE_GAME = {"players": ["bfs", "shortcut"], "size": 6, "games": 1, "seed": 3}
ACCEPTED, REFUSED, STALE, GIVEN_BACK = (
    f'worker_results_total{{outcome="{word}"}}'
    for word in ["accepted", "refused", "stale", "given_back"]
)


@pytest.fixture
def arena(nats, serve):
    return serve("--queue", nats.url("arena"), "--submissions")


@pytest.mark.parametrize("seed", [1, 2])
def test_kills_at_random_moments_lose_only_time(nats, start_worker, background, seed):
    dice = random.Random(seed)
    cup = write_cup("random", circler("slow.py", 0.002), games=90, timeout=40)
    expected = on_one_machine(cup, "--concurrency", 8)

    def start_arena():
        command = ["tournament", cup, "--queue", nats.url("arena"), "--json"]
        return background(*command, stdout=subprocess.PIPE)

    arena = start_arena()
    workers = [start_worker("--concurrency", 1) for _ in range(2)]
    for victim in dice.sample(["worker", "frozen", "arena", "nats", "nats and its disk"] * 2, 10):
        time.sleep(dice.uniform(0.1, 0.6))
        assert arena.poll() is None
        if victim == "worker":
            workers.pop(0).kill()
            workers.append(start_worker("--concurrency", 1))
        elif victim == "frozen":
            workers[0].send_signal(signal.SIGSTOP)
            time.sleep(dice.uniform(0.3, 0.9))
            workers[0].send_signal(signal.SIGCONT)
        elif victim == "arena":
            arena.kill()
            arena.wait()
            arena = start_arena()
        else:
            nats.kill()
            if "disk" in victim:
                shutil.rmtree(nats.folder / "jetstream", ignore_errors=True)
            nats.start()
    start_worker("--concurrency", 6)
    assert outcome(json.loads(arena.communicate(timeout=PATIENCE)[0])) == expected
    assert stored("SELECT count(*), count(DISTINCT fixture) FROM matches") == [(90, 90)]


def descendants(pid):
    tasks = Path(f"/proc/{pid}/task").glob("*/children")
    children = [int(child) for task in tasks for child in task.read_text().split()]
    return children + [further for child in children for further in descendants(child)]


def test_a_frozen_machine_charges_no_bot(nats, background, start_worker):
    cup = write_cup("bfs", circler("slow.py", 0.02), games=1, timeout=100, tick_ms=300)
    command = ["tournament", cup, "--queue", nats.url("arena"), "--json"]
    running = background(*command, stdout=subprocess.PIPE)
    worker = start_worker()
    with Connection(nats, "arena") as wire:
        wire.subscribe("snakepit.arena.all.status")
        eventually(
            lambda: (status := wire.take("snakepit.arena"))
            and any(job["tick"] for job in json.loads(status[2])["jobs"])
        )
    machine = [worker.pid, *descendants(worker.pid)]
    for pid in machine:
        os.kill(pid, signal.SIGSTOP)
    time.sleep(1)
    # The referee wakes first, and finds that the bot's time is up.
    for pid in machine:
        os.kill(pid, signal.SIGCONT)
        time.sleep(0.03)
    report = json.loads(running.communicate(timeout=PATIENCE)[0])
    assert report["problems"] == [] and report["matches"] == 1


def true_replay(job):
    flags = ["--size", 6, "--seed", job["seed"], "--pace", job["pace"], "--tick-ms", job["tick_ms"]]
    snakepit("play", "bfs", "shortcut", *flags, "--json", "--replay", "true.json")
    return {**json.loads(Path("true.json").read_text()), "match": job["match"]}


def test_a_result_that_comes_after_the_lease_is_stale(nats, arena, start_worker):
    cup = arena.api("POST", "tournaments", ONE_GAME, 201)["id"]
    with FalseWorker(nats, arena.api("GET", "workers")["release"]) as frozen:
        replay = true_replay(frozen.take_job())
        start_worker()
        arena.finished(f"tournaments/{cup}")
        assert frozen.send_result(replay) == "gone"
    assert (arena.metric(ACCEPTED), arena.metric(STALE)) == (1, 1)
    assert len(arena.get("matches")["matches"]) == 1


def test_a_worker_that_is_stopped_gives_its_job_back(nats, arena, start_worker):
    arena.api("POST", "tournaments", {**SLOW_RACE, "games": 1}, 201)
    worker = start_worker()
    eventually(lambda: arena.metric("jobs_playing") == 1)
    worker.terminate()
    assert worker.wait(PATIENCE) == 0
    eventually(lambda: arena.metric(GIVEN_BACK) == arena.metric("jobs_waiting") == 1)
    assert arena.api("GET", "workers")["workers"] == [] and nats.stored_jobs() == 1


def forgeries(replay):
    def changed(change):
        forged = copy.deepcopy(replay)
        change(forged)
        return forged

    yield "score", changed(lambda forged: forged["results"][0].update(score=10**6))
    yield "another seed", {**replay, "seed": "1"}
    yield "another match", {**replay, "match": "other"}
    yield "other rules", changed(lambda forged: forged["rules"].update(timeout=999))
    yield "other players", changed(lambda forged: forged["players"].reverse())
    yield "tick", changed(lambda forged: forged["players"][0].update(moves="U"))


def test_a_forged_result_is_refused_and_a_true_one_counts_once(nats, arena):
    cup = arena.api("POST", "tournaments", ONE_GAME, 201)["id"]
    release = arena.api("GET", "workers")["release"]
    with FalseWorker(nats, release) as liar, FalseWorker(nats, release) as other:
        replay = true_replay(liar.take_job())
        other.job = liar.job
        assert other.send_result(replay) == "gone"
        assert liar.send_result(replay, ticket="guessed") == "gone"
        for cause, forged in forgeries(replay):
            # While a worker that has not failed is there, the job is not given up.
            eventually(other.queues)
            assert liar.send_result(forged) == "refused"
            liar.take_job()
            assert cause in arena.log().split("was refused")[-1]
        assert liar.send_result(replay, bytes=10**12) == "refused"
        assert arena.get("matches?state=finished")["matches"] == [] and nats.stored_jobs() == 1

        liar.take_job()
        replay["results"][0]["problem"] = "\x1b[2J"
        assert liar.send_result(replay) == "accepted"
        assert liar.send_result(replay) == "gone"
    assert arena.finished(f"tournaments/{cup}")["matches"] == 1
    assert arena.metric(REFUSED) == 7 and "\x1b" not in arena.log()
    eventually(lambda: nats.stored_jobs() == 0)


def test_a_workers_credentials_allow_nothing_but_its_work(nats, arena):
    arena.api("POST", "tournaments", ONE_GAME, 201)
    eventually(nats.stored_jobs)
    forbidden = [
        "snakepit.jobs.a.b.c",
        "snakepit.worker.all.roll_call",
        "_INBOX.x",
        "$SYS.REQ.SERVER.PING",
    ]
    for verb in ["DELETE", "PURGE", "UPDATE", "INFO", "MSG.GET", "MSG.DELETE"]:
        forbidden.append(f"$JS.API.STREAM.{verb}.SNAKEPIT_JOBS")
    forbidden += ["$JS.API.STREAM.CREATE.MINE", "$JS.API.CONSUMER.CREATE.SNAKEPIT_JOBS"]
    with FalseWorker(nats, arena.api("GET", "workers")["release"]) as worker, Connection(
        nats, "arena"
    ) as wire:
        for subject in forbidden:
            worker.publish(subject)
            assert "Permissions Violation" in worker.flush()[0]
        for subject in [">", "snakepit.jobs.>", "snakepit.arena.>", "_INBOX.>"]:
            worker.subscribe(subject)
            assert "Permissions Violation" in worker.flush()[0]

        # Nor can it have the arena or JetStream speak for it, by asking for an answer there.
        job, queue = worker.take_job(), eventually(worker.queues)[0]
        stream = json.loads(wire.request("$JS.API.STREAM.INFO.SNAKEPIT_JOBS"))
        wire.subscribe("private")
        for target in [
            "private",
            "$JS.API.STREAM.PURGE.SNAKEPIT_JOBS",
            "$JS.API.STREAM.DELETE.SNAKEPIT_JOBS",
        ]:
            worker.publish(f"snakepit.arena.{job['arena']}.code", b'{"hash":"x"}', target)
            worker.publish(
                f"$JS.API.CONSUMER.MSG.NEXT.SNAKEPIT_JOBS.{queue}",
                b'{"batch":1,"no_wait":true}',
                target,
            )
        assert worker.send_result(true_replay(job), ticket="") == "gone"
        assert not wire.take("private")
        after = json.loads(wire.request("$JS.API.STREAM.INFO.SNAKEPIT_JOBS"))
        assert (after["created"], after["state"]) == (stream["created"], stream["state"])


def break_cache(worker):
    eventually(lambda: "takes jobs" in worker.log())
    Path("cache").rmdir()
    Path("cache").write_text("")


def test_a_broken_worker_costs_nothing_while_a_sound_one_is_there(nats, start_worker, background):
    break_cache(start_worker("--concurrency", 4))
    background("worker", "--queue", nats.url("worker"), "--concurrency", 1)
    cup = write_cup("bfs", circler("bot.py"), games=12)
    done = snakepit("tournament", cup, "--queue", nats.url("arena"), "--json")
    assert "cannot make a folder for builds" in done.stderr
    assert outcome(json.loads(done.stdout)) == on_one_machine(cup)


def test_a_job_that_fails_everywhere_stops_the_tournament(nats, serve, start_worker):
    worker = start_worker("--name", "lab-1")
    break_cache(worker)
    cup = write_cup("bfs", circler("bot.py"), games=1)
    last_words = snakepit(
        "tournament", cup, "--queue", nats.url("arena"), code=1
    ).stderr.splitlines()[-1]
    assert '"lab-1" failed: cannot make a folder for builds' in last_words

    worker.kill()
    Path("cache").unlink()
    break_cache(start_worker())
    arena = serve("--queue", nats.url("arena"), "--submissions")
    (stopped,) = eventually(
        lambda: [
            one for one in arena.get("tournaments")["tournaments"] if one["state"] == "stopped"
        ]
    )
    assert "cannot make a folder" in stopped["problem"] and stopped["matches"] == 0
    Path("cache").unlink()
    Path("cache").mkdir()
    assert arena.api("POST", f"tournaments/{stopped['id']}/resume")["problem"] == ""
    assert arena.finished(f"tournaments/{stopped['id']}")["problems"] == []


def test_a_match_whose_worker_has_gone_is_still_shown(nats, arena, start_worker):
    worker = start_worker("--concurrency", 1)
    arena.api("POST", "tournaments", {**SLOW_RACE, "games": 1}, 201)
    match = eventually(lambda: arena.get("matches?state=live&kind=tournament")["matches"])[0]["id"]
    worker.kill()
    spectator = arena.connect()
    spectator.send("watch", match=match)
    assert spectator.next("snapshot")["match"] == match


def test_an_arena_whose_password_no_longer_works_exits(nats, arena):
    nats.kill()
    nats.flags = ("-js", "--user", "arena", "--pass", "another")
    nats.start()
    assert arena.process.wait(PATIENCE) == 1 and "refuses the credentials" in arena.log()
