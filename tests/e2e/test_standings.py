"""Ratings, their margins and Swiss pairings are what they claim to be."""

import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from harness import snakepit_json


def play_cup(bots, **settings):
    lines = [f"{key} = {value!r}" for key, value in {"seed": 1, "size": 6, **settings}.items()]
    lines += [f"[[players]]\nname = 'p{i}'\nbot = '{bot}'" for i, bot in enumerate(bots)]
    Path("cup.toml").write_text("\n".join(lines))
    return snakepit_json("tournament", "cup.toml")


def ratings(rows):
    return {row["name"]: (row["rating"], row["margin_rating"]) for row in rows}


@pytest.mark.parametrize(
    "bots, games",
    [
        (["shortcut", "shortcut", "random"], 2),
        (["exec:./missing", "exec:./missing", "random", "bfs"], 10),
    ],
)
def test_equal_records_get_equal_ratings(bots, games):
    rated = ratings(play_cup(bots, format="round-robin", games=games)["standings"])
    assert rated["p0"] == rated["p1"] != rated["p2"]


@pytest.mark.parametrize("double_forfeits", [0, 300])
def test_a_level_pair_on_the_ladder_has_the_margin_of_its_real_games(serve, double_forfeits):
    server = serve("--data", ".")
    with closing(sqlite3.connect("snakepit.db")) as database, database:
        for pair in ["ab", "ba"]:
            row = (*pair, 50 + double_forfeits)
            database.execute("INSERT INTO ladder VALUES ('snek', ?, ?, 50, 0, ?, 0, 0)", row)
    assert ratings(server.get("ladder")["ladder"]) == {"a": (1500, 34), "b": (1500, 34)}


def test_forty_players_have_no_rematch_in_twenty_swiss_rounds():
    # By Dirac's theorem, strangers can be paired while each has met less than half of the field.
    report = play_cup(["random"] * 40, format="swiss", games=1, rounds=20)
    assert len(report["meetings"]) == 40 * 20


def test_swiss_ties_go_by_the_points_of_the_rival_in_every_round():
    rounds = 9
    report = play_cup(["random"] * 7, format="swiss", games=1, rounds=rounds)
    points = {row["name"]: row["points"] for row in report["standings"]}
    # Every round counts as a bye, until a meeting takes its place.
    buchholz = {name: rounds * own for name, own in points.items()}
    for row in report["meetings"]:
        times = row["wins"] + row["draws"] + row["losses"]
        buchholz[row["name"]] += times * (points[row["rival"]] - points[row["name"]])
    keys = [(points[name], buchholz[name]) for name in points]
    assert keys == sorted(keys, reverse=True)
    assert len(set(keys)) > len(set(points.values()))
