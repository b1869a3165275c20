import json
from pathlib import Path

import pytest
from harness import PATIENT, script, snakepit, snakepit_json


@pytest.fixture
def replay():
    bots = ["shortcut", script("typo"), script("crash")]
    end = snakepit_json("play", *bots, "--seed", 5, "--replay", "r.json", "--tick-ms", 60000)
    replay = json.loads(Path("r.json").read_text())
    assert replay["results"] == end["results"]
    return replay


def verify(replay, code):
    Path("r.json").write_text(json.dumps(replay, indent=1), encoding="utf-16")
    return snakepit("verify", "r.json", code=code)


def test_a_replay_holds_late_moves_notes_and_forfeits(replay):
    assert verify(replay, 0).stdout.startswith("OK")
    typo, crash = replay["players"][1:]
    assert typo["moves"][3].islower() and typo["notes"][1]["note"] == "tick 1"
    assert len(crash["moves"]) == 3


def test_verify_names_the_first_tick_that_disagrees(replay):
    def disagreement(change):
        copy = json.loads(json.dumps(replay))
        change(copy)
        return verify(copy, 1).stderr

    spawn = replay["spawns"][7]
    assert f"tick {spawn[0]}:" in disagreement(lambda r: r["spawns"][7].__setitem__(4, 99))
    first = replay["players"][0]["moves"]
    assert "tick 1:" in disagreement(lambda r: r["players"][0].update(moves="U" + first[1:]))
    assert "score" in disagreement(lambda r: r["results"][0].update(score=9999))
    assert "rank" in disagreement(lambda r: r["results"][2].update(rank=1))
    assert "tick" in disagreement(lambda r: r.update(seed="6"))


def test_a_newer_or_broken_file_is_refused(replay):
    assert "newer" in verify({**replay, "version": 99}, 2).stderr
    assert '"players"' in verify({**replay, "players": 3}, 2).stderr
    assert "No such file" in snakepit("verify", "missing.json", code=2).stderr
    assert "cannot write" in snakepit("play", "bfs", "--replay", "no/where.json", code=2).stderr


def test_frames_of_a_stored_match_are_what_a_spectator_saw(server):
    request = {"players": ["bfs", "random"], "seed": 3, "size": 5, "watch": True, **PATIENT}
    match = server.api("POST", "matches", request, 201)["id"]
    server.get(f"matches/{match}/replay", 409)
    watcher = server.connect()
    watcher.send("watch", match=match)
    seen = [watcher.receive()]
    while seen[-1]["type"] != "end":
        seen.append(watcher.receive())
    stored = server.get(f"matches/{match}/frames")
    assert stored["frames"] == seen[1:-1] and stored["end"] == seen[-1]
    uploaded = server.api(
        "POST", "replays/frames?from=4&count=2", server.get(f"matches/{match}/replay"), token=None
    )
    assert (uploaded["frames"], uploaded["next"]) == (seen[5:7], 6)


def test_a_past_turn_is_the_one_that_the_bot_got(server):
    bot = server.play(pace="lockstep", tick_ms=60000)
    bot.send("move", move="right")
    bot.next("turn")
    turn = bot.next("turn")
    bot.send("move", move="up")
    match = bot.next("end")["match"]
    turn["last"]["latency_ms"] = 0
    assert server.get(f"matches/{match}/turn?tick=1") == turn
    server.get(f"matches/{match}/turn?tick=2", 404)
