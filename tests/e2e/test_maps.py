"""Maps and growth, as the command line, tournament files, the protocol and the API give them."""

import json
import shutil
from collections import Counter
from pathlib import Path

import pytest
from harness import BINARY, PATIENT, ROOT, snakepit, snakepit_json

ROWS = ["S#....", ".#.#..", "...#.*"]
STARTERS = ROOT / "bots/starters"


def play(*arguments):
    end = snakepit_json("play", *arguments, "--seed", 1, "--replay", "replay.json")
    assert "ticks agree" in snakepit("verify", "replay.json").stdout
    return end["results"], json.loads(Path("replay.json").read_text())


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_map_saved_by_notepad_travels_in_the_replay(encoding):
    Path("my map.txt").write_bytes(" \r\n".join(["", *ROWS, "", ""]).encode(encoding))
    _, replay = play("predictive", "--map", "my map.txt", "--rules", "classic")
    assert (replay["rules"]["map"], replay["rules"]["width"], replay["version"]) == (ROWS, 6, 2)


def test_a_mistake_is_named():
    Path("map.txt").write_text("\n....\n..o.\n")
    assert "row 3, column 3" in snakepit("play", "bfs", "--map", "map.txt", code=2).stderr
    assert "gone.txt" in snakepit("play", "bfs", "--map", "gone.txt", code=2).stderr
    assert '"rooms"' in snakepit("play", "bfs", "--map", "room", code=2).stderr
    refusal = snakepit("bench", "hamilton", "--map", "lanes", code=2).stderr
    assert "hamilton follows a cycle" in refusal


@pytest.mark.parametrize(
    "flags, version",
    [
        ("--map royale --food-chance 15", 1),
        ("--map standard", 1),
        ("--hazard-damage -5", 2),
        ("--variant wrapped --map royale", 2),
        ("--variant wrapped_constrictor", 2),
        ("random " * 7, 2),
    ],
)
def test_a_replay_has_the_oldest_version_that_can_hold_it(flags, version):
    assert play("cautious", "random", *flags.split(), "--rules", "battle")[1]["version"] == version


def test_every_built_in_map_is_shown_and_can_be_played(server):
    maps = snakepit_json("maps")
    assert maps == server.get("maps")["maps"] and len(maps) == 12
    shown = snakepit("maps").stdout
    for found in maps:
        assert found["name"] in shown
        for rules in found["rules"]:
            assert play("random", "--rules", rules, "--map", found["name"])[1]["ticks"] > 1


@pytest.mark.parametrize("starter", ["bot.py", "bot.js", "bot.c", "Bot.java", "bot.cpp"])
def test_the_starters_see_walls(starter):
    Path("map.txt").write_text("S#*\n.#.\n...\n")
    results, _ = play(f"code:{STARTERS / starter}", "--map", "map.txt", "--rules", "battle")
    assert results[0]["eaten"] > 0


def test_a_planner_plays_the_same_from_outside_with_walls_and_growth():
    flags = ["--rules", "classic", "--map", "ring", "--growth", 3, "--growth-step", 1]
    inside = play("shortcut", *flags)[1]["players"][0]["moves"]
    assert play(f"exec:{BINARY} bot shortcut", *flags)[1]["players"][0]["moves"] == inside


def test_a_turn_shows_walls_and_growth_only_where_there_are_any(server):
    plain = server.play(rules="classic", **PATIENT).next("turn")
    assert (
        "walls" not in plain
        and "growing" not in plain["snakes"][0]
        and "growth" not in plain["food"][0]
    )
    bot = server.play(rules="classic", map=["S*#", "..#"], growth=3, growth_step=2, **PATIENT)
    turn = bot.next("turn")
    assert turn["walls"] == [[2, 0], [2, 1]] and turn["food"][0]["growth"] == 3
    bot.send("move", move="right")
    assert bot.next("turn")["snakes"][0]["growing"] == 2
    bot.send("move", move="down", then=["left"])
    assert bot.until("end")["results"][0]["reason"] == "filled"


def test_a_request_cannot_name_a_file(server):
    Path("map.txt").write_text("..\n..\n")
    for route in ["matches", "tournaments"]:
        refusal = server.api("POST", route, {"players": ["bfs"], "map": "map.txt"}, 400)
        assert "unknown map" in refusal["message"]


def test_a_tournament_keeps_its_map_and_a_series_its_heats_of_eight():
    Path("course").mkdir()
    shutil.copy(ROOT / "docs/examples/courtyard.txt", "course")
    players = "".join(f'[[players]]\nname = "p{number}"\nbot = "random"\n' for number in range(12))
    for keys, matches in {"": 2, 'map = "courtyard.txt"\nmin_food = "3"': 3}.items():
        Path("course/cup.toml").write_text(f'rules = "battle"\ngames = 1\n{keys}\n{players}')
        report = snakepit_json("tournament", "course/cup.toml")
        assert report["matches"] == matches
    assert report["rules"]["map"][0] == "##......##" and report["rules"]["min_food"] == 3
    Path("course/courtyard.txt").write_text("..\n.?\n")
    assert (
        "cup.toml:3: the map, at row 2" in snakepit("tournament", "course/cup.toml", code=2).stderr
    )


def test_a_class_folder_takes_the_options_as_flags():
    Path("class").mkdir()
    shutil.copy(STARTERS / "bot.py", "class/ada.py")
    Path("map.txt").write_text("\n".join(ROWS))
    flags = ["--rules", "classic", "--growth-step", 2, "--map", "map.txt", "--games", 1]
    rules = snakepit_json("tournament", "class", *flags)["rules"]
    assert (rules["map"], rules["growth_step"]) == (ROWS, 2)


def exported():
    snakepit("export", "replay.json", "-o", "game.jsonl")
    return [json.loads(line) for line in Path("game.jsonl").read_text().splitlines()]


def test_a_game_is_exported_as_battlesnakes_engine_writes_one():
    results, replay = play(
        "hunter:effort=50", "random", "--rules", "battle", "--map", "snail_mode", "--min-food", 2
    )
    game, *turns, end = exported()
    assert (game["map"], game["ruleset"]["settings"]["minimumFood"]) == ("snail_mode", 2)
    assert [turn["turn"] for turn in turns] == list(range(replay["ticks"] + 1))
    assert all(turn["game"] == game and turn["you"] in turn["board"]["snakes"] for turn in turns)
    assert [len(turn["board"]["snakes"]) for turn in turns[-2:]] == [2, 1]
    assert end == {
        "winnerId": turns[-1]["you"]["id"],
        "winnerName": min(results, key=lambda result: result["rank"])["name"],
        "isDraw": False,
    }

    play("bfs", "astar")
    assert "race" in snakepit("export", "replay.json", "-o", "game.jsonl", code=2).stderr


@pytest.mark.parametrize("damage", [14, 100, 0, -5])
def test_a_battlesnake_bot_sees_a_wall_as_a_hazard_that_kills(damage):
    Path("map.txt").write_text("S#.\n..~\n")
    play("random", "--rules", "battle", "--map", "map.txt", "--hazard-damage", damage)
    game, turn, *_ = exported()
    layers = Counter((cell["x"], cell["y"]) for cell in turn["board"]["hazards"])
    assert layers[1, 1] * game["ruleset"]["settings"]["hazardDamagePerTurn"] >= 100
    assert layers[2, 0] == (damage > 0)
