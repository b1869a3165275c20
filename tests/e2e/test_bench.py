"""The bench command, and the figures that the papers' planners must show."""

import csv
import io

import pytest
from harness import BINARY, snakepit, snakepit_json


def bench(*arguments, games=1000, rules="classic", size=10):
    return snakepit_json("bench", *arguments, "--games", games, "--rules", rules, "--size", size)


def test_only_the_timings_depend_on_the_threads():
    one, three = (bench("random", "perturbed", "--threads", n, games=50) for n in [1, 3])
    for row in one + three:
        assert row.pop("seconds") > 0 and row.pop("max_move_us") > 0
    assert one == three
    assert one[0]["mean_moves_won"] is None and one[1]["reasons"] == {"filled": 50}


def test_the_worst_seed_can_be_played_again():
    (row,) = bench("bfs", games=30)
    (alone,) = bench("bfs", "--seed", row["worst_seed"], games=1)
    end = snakepit_json("play", "bfs", "--rules", "classic", "--seed", row["worst_seed"])
    assert end["results"][0]["length"] == alone["mean_length"] < row["mean_length"]


def test_differences_are_paired_by_seed():
    first, same, other = bench("hamilton", "hamilton", "repair", games=20)
    assert (same["paired"]["mean_moves"], same["paired"]["margin_moves"]) == (0, 0)
    assert other["paired"]["mean_moves"] == pytest.approx(other["mean_moves"] - first["mean_moves"])
    assert "Compared with hamilton" in snakepit("bench", "hamilton", "repair").stdout


def test_a_sweep_as_csv():
    text = snakepit("bench", "perturbed:cycle=zigzag,buffer=4", "--size", "4..6", "--csv").stdout
    rows = [(row["bot"], row["width"]) for row in csv.DictReader(io.StringIO(text))]
    assert rows == [("perturbed:cycle=zigzag,buffer=4", side) for side in "456"]


@pytest.mark.parametrize(
    "bot, wins, fewest, most",
    [
        ("hamilton", 1000, 2499.3, 2549.7),
        ("hybrid:switch=17", 770, 1850, 1940),
        ("perturbed", 1000, 0, 2499),
        ("predictive", 540, 0, 2499),
        ("closed-loop", 900, 0, 2499),
        ("repair", 1000, 0, 1300),
    ],
)
def test_wins_and_moves(bot, wins, fewest, most):
    (row,) = bench(bot)
    assert row["wins"] >= wins and fewest <= row["mean_moves_won"] <= most


def test_the_greedy_planners():
    bfs, astar, spacefill = bench("bfs", "astar", "spacefill", games=300)
    assert bfs["wins"] == astar["wins"] == 0 and 22 <= bfs["mean_length"] <= 26.5
    assert spacefill["mean_length"] > astar["mean_length"]


def test_shortcut_scores_as_published():
    (row,) = bench("shortcut", rules="snek", games=4000)
    assert abs(row["mean_score"] - 3140) <= 60 and abs(row["mean_eaten"] - 60.7) <= 0.7
    for side, least, most in [(12, 0.50, 0.52), (14, 0.43, 0.45)]:
        (row,) = bench("shortcut", rules="snek", size=side, games=4000)
        assert least <= row["mean_length"] / side**2 <= most


def test_perturbed_on_a_large_board():
    (row,) = bench("perturbed:cycle=zigzag", size=30, games=100)
    assert row["wins"] == 100 and row["mean_moves"] <= 107000


@pytest.mark.parametrize("size", ["2", "3", "2x7", "5", "5x6", "6x5", "7x9"])
def test_cycle_planners_fill_odd_and_narrow_boards(size):
    for row in bench("hamilton", "perturbed", "shortcut", "repair", "sprint", size=size, games=300):
        assert row["wins"] == 300, row


def test_hybrid_finds_its_own_switch_on_another_board():
    auto, fixed = bench("hybrid:switch=auto", "hybrid", size=16, games=100)
    assert auto["wins"] >= 70 and auto["mean_moves_won"] < fixed["mean_moves_won"]


def test_marathon_scores_far_above_the_paper():
    (row,) = bench("marathon:effort=30000", rules="snek", games=60)
    assert row["mean_score"] >= 5400


@pytest.mark.parametrize("size", [4, 5, 7, 12])
def test_marathon_beats_shortcut_on_other_boards(size):
    _, row = bench("shortcut", "marathon:effort=5000", rules="snek", size=size, games=12)
    assert row["paired"]["mean_score"] > 0


@pytest.mark.parametrize("timeout, solid_tail", [(20, "false"), (150, "true")])
def test_marathon_uses_the_clock_that_the_match_has(timeout, solid_tail):
    rules = ["--timeout", timeout, "--solid-tail", solid_tail]
    (row,) = bench("marathon:effort=5000", *rules, rules="snek", size=6, games=10)
    assert row["mean_moves"] / row["mean_eaten"] > timeout and row["mean_eaten"] > 20


def test_sprint_is_quick_and_never_loses():
    (row,) = bench("sprint", games=500)
    assert row["wins"] == 500 and row["mean_moves"] <= 930
    (row,) = bench("sprint", size=15, games=100)
    assert row["wins"] == 100 and row["mean_moves"] <= 4600


def test_hunter_beats_cautious():
    hunter, _ = bench("hunter", "cautious", rules="battle", size=11, games=60)
    assert hunter["wins"] >= 57


@pytest.mark.parametrize("bot, rules", [("marathon:effort=5000", "snek"), ("sprint", "classic")])
def test_a_searching_planner_plays_the_same_as_an_outside_bot(bot, rules):
    outside = f"exec:{BINARY} bot {bot} --seed 1"
    _, row = bench(bot, outside, "--tick-ms", 60000, rules=rules, size=8, games=1)
    assert row["paired"]["mean_moves"] == row["paired"]["mean_score"] == 0


@pytest.mark.parametrize(
    "old, new, verdict",
    [
        ("bfs", "shortcut", "better"),
        ("shortcut", "bfs", "not_better"),
        ("bfs", "bfs", "not_better"),
    ],
)
def test_sprt_stops_when_it_is_clear_and_at_the_same_game_on_any_threads(old, new, verdict):
    first, second = snakepit_json("bench", old, new, "--sprt", "--threads", 1)
    assert "sprt" not in first and second["sprt"]["verdict"] == verdict
    assert 5 < first["games"] == second["games"] < 100
    outside = f"exec:{BINARY} bot {new}"
    for bot in [new, outside]:
        again = snakepit_json("bench", old, bot, "--sprt", "--threads", 4, "--tick-ms", 60000)[1]
        assert (again["sprt"], again["mean_score"]) == (second["sprt"], second["mean_score"])


def test_sprt_says_when_the_games_were_too_few_and_what_it_looked_for():
    command = ["bench", "bfs", "shortcut", "--sprt", "--games", 3, "--sprt-gain", 0.1]
    assert snakepit_json(*command)[1]["sprt"]["verdict"] == "undecided"
    assert "not yet clear" in (text := snakepit(*command).stdout) and "60% of the points" in text
    assert snakepit(*command, "--csv").stdout.endswith(",undecided\n")
    assert "two bots" in snakepit("bench", "bfs", "--sprt", code=2).stderr
    assert "below 0.5" in snakepit(*command[:-1], 5, code=2).stderr
