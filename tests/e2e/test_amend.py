"""A tournament takes in late, corrected and withdrawn players."""

import random
import re
import shutil
import time
from pathlib import Path

import pytest
from harness import BINARY, eventually, snakepit, snakepit_json
from test_tournaments import stored_matches

FIELD = {"ada": "shortcut", "bob": "bfs", "cy": "hamilton", "dee": "predictive"}
FORMATS = [("series", "snek"), ("series", "classic"), ("round-robin", "snek")]
FORMATS += [("round-robin", "battle"), ("gauntlet", "snek"), ("gauntlet", "battle")]
RASH = "def choose_move(turn):\n    return 'up'\n"
CIRCLING = "def choose_move(turn):\n    return ['right', 'down', 'left', 'up'][turn['tick'] % 4]\n"


def write_cup(players, form="series", rules="snek", games=4, more="seed = 5"):
    lines = [
        f'format = "{form}"\nrules = "{rules}"\nsize = 6\ngames = {games}\ntick_ms = 60000\n{more}'
    ]
    lines += [f'[[players]]\nname = "{name}"\nbot = "{bot}"' for name, bot in players.items()]
    Path("cup.toml").write_text("\n".join(lines))
    return "cup.toml"


def for_rules(players, rules):
    battlers = {"shortcut": "cautious", "repair": "hunter:effort=200"}
    return {
        name: battlers.get(bot, "random") if rules == "battle" else bot
        for name, bot in players.items()
    }


def matches():
    return {match["id"]: match for match in stored_matches("snakepit-data")}


def names(match):
    return {player["name"] for player in match["players"]}


def amend(*flags):
    """Gives the report, and the matches that the amendment played."""
    before = matches()
    report = snakepit_json("tournament", "cup.toml", "--amend", *flags)
    after = matches()
    assert all(after[id]["results"] == match["results"] for id, match in before.items())
    return report, [match for id, match in after.items() if id not in before]


def standings_from_the_start():
    return snakepit_json("tournament", "cup.toml", "--data", "other", "--fresh")["standings"]


@pytest.mark.parametrize("form, rules", FORMATS)
def test_a_corrected_bot_plays_its_own_games_again_on_the_same_seeds(form, rules):
    first = snakepit_json("tournament", write_cup(for_rules(FIELD, rules), form, rules))
    seeds = sorted(match["seed"] for match in matches().values() if "bob" in names(match))
    write_cup(for_rules({**FIELD, "bob": "repair"}, rules), form, rules)
    report, played = amend()
    assert sorted(match["seed"] for match in played) == seeds
    assert all("bob" in names(match) for match in played)
    assert report["id"] == first["id"] and report["amendments"][0]["corrected"] == ["bob"]
    assert first["standings"] != report["standings"] == standings_from_the_start()
    assert snakepit_json("tournament", "cup.toml") == report == amend()[0]


@pytest.mark.parametrize("form, rules", FORMATS)
def test_players_come_late_withdraw_and_come_back(form, rules):
    field = for_rules({**FIELD, "eve": "repair", "fay": "perturbed"}, rules)
    snakepit("tournament", write_cup(for_rules(FIELD, rules), form, rules))
    present = set(FIELD)
    for change in [{"eve"}, {"bob"}, {"fay", "cy"}, {"bob", "eve"}]:
        present ^= change
        write_cup({name: bot for name, bot in field.items() if name in present}, form, rules)
        report, played = amend()
        assert all(names(match) & change & present for match in played)
        assert report["entrants"] == len(present) and report["state"] == "finished"
        games = {row["name"]: row["games"] for row in report["standings"]}
        everybody = 4 * (len(present) - 1)
        meets_all = {"series": [], "round-robin": present, "gauntlet": ["ada"]}[form]
        assert games == {name: everybody if name in meets_all else 4 for name in present}
        if form != "round-robin":
            assert report["standings"] == standings_from_the_start()
    assert len(report["amendments"]) == 4
    assert 'added "bob"; withdrew "eve"' in snakepit("tournament", "cup.toml").stdout


def test_a_class_download_is_amended_by_what_its_files_hold():
    Path("week").mkdir()
    for name in ["ada", "bob", "cy"]:
        Path(f"week/{name}.py").write_text("def choose_move(" if name == "bob" else RASH)
    command = ["tournament", "week.zip", "--games", 2]
    shutil.make_archive("week", "zip", "week")
    first = snakepit_json(*command)
    assert [row["name"] for row in first["problems"]] == ["bob"]
    Path("week/bob.py").write_text(CIRCLING)
    Path("week/cy.py").rename("week/abe.py")
    Path("week/ada.py").write_text(RASH)
    shutil.make_archive("week", "zip", "week")
    report = snakepit_json(*command, "--amend")
    (done,) = report["amendments"]
    assert [done[what] for what in ["added", "corrected", "withdrawn"]] == [
        ["abe"],
        ["bob"],
        ["cy"],
    ]
    assert (report["id"], report["problems"], report["standings"][0]["name"]) == (
        first["id"],
        [],
        "bob",
    )


def test_a_program_is_corrected_by_its_script_or_by_name():
    Path("bot.sh").write_text(f"exec {BINARY} bot bfs")
    snakepit("tournament", write_cup({**FIELD, "bob": "exec:sh bot.sh"}))
    assert amend()[1] == []
    Path("bot.sh").write_text(f"exec {BINARY} bot repair")
    assert [names(match) for match in amend()[1]] == [{"bob"}] * 4
    assert [names(match) for match in amend("--corrected", "cy")[1]] == [{"cy"}] * 4
    error = snakepit("tournament", "cup.toml", "--amend", "--corrected", "zed", code=2).stderr
    assert '"zed" is not a player' in error


def test_another_order_or_name_plays_nothing_and_stays_one_tournament():
    first = snakepit_json("tournament", write_cup(FIELD, "round-robin"))
    backwards = dict(reversed(FIELD.items()))
    write_cup(backwards, "round-robin", more='seed = 5\nname = "Week 1"')
    assert amend() == ({**first, "name": "Week 1"}, [])
    assert snakepit_json("tournament", "cup.toml")["id"] == first["id"]
    write_cup({**backwards, "eve": "repair"}, "round-robin", more='seed = 5\nname = "Week 1"')
    assert len(amend()[1]) == 4 * 4


@pytest.mark.parametrize(
    "before, after, why",
    [
        ({"form": "swiss"}, {}, "depends on the results"),
        ({"form": "knockout"}, {}, "depends on the results"),
        ({"rules": "battle"}, {}, "share a board"),
        ({}, {"games": 5}, "change it back to 4,"),
        ({}, {"more": ""}, '"seed" has changed'),
        ({}, {"rules": "classic"}, '"rules" has changed'),
        ({"form": "gauntlet"}, {}, '"ada" is in every game'),
    ],
)
def test_what_cannot_be_amended_says_why_and_changes_nothing(before, after, why):
    field = dict.fromkeys(FIELD, "random")
    first = snakepit_json("tournament", write_cup(field, **before))
    write_cup({"eve": "random", **field}, **before, **after)
    assert why in snakepit("tournament", "cup.toml", "--amend", code=2).stderr
    assert snakepit_json("tournament", write_cup(field, **before)) == first


def test_without_the_flag_a_changed_file_starts_afresh_and_says_so():
    assert "nothing to amend" in snakepit("tournament", write_cup(FIELD), "--amend", code=2).stderr
    assert "--amend" not in snakepit("tournament", "cup.toml").stderr
    warning = snakepit("tournament", write_cup({**FIELD, "eve": "repair"})).stderr
    assert len({match["tournament"] for match in matches().values()}) == 2

    id = re.search(r"--amend --id (\w+)", warning)[1]
    report, played = amend("--id", id)
    assert report["id"] == id and [names(match) for match in played] == [{"eve"}] * 4
    assert snakepit_json("tournament", "cup.toml") == report == amend()[0]
    warning = snakepit("tournament", write_cup(FIELD, games=1)).stderr
    assert "--amend is only for" in warning
    shutil.copy("cup.toml", "other.toml")
    assert "not from" in snakepit("tournament", "other.toml", "--amend", "--id", id, code=2).stderr


@pytest.mark.parametrize("form", ["series", "gauntlet"])
def test_a_late_student_who_sorts_first_takes_nobodys_name_or_place(form):
    def hand_in(student, source):
        folder = Path(f"week/{student}_assignsubmission_file_")
        folder.mkdir(parents=True)
        (folder / "bot.py").write_text(source)

    def scores(*flags):
        report = snakepit_json("tournament", "week", "--games", 2, "--format", form, *flags)
        return {row["name"]: row["mean_score"] for row in report["standings"]}

    hand_in("Jo Kim_200", CIRCLING), hand_in("Zoe_300", RASH)
    first = scores()
    hand_in("Jo Kim_100", RASH), hand_in("Abe_400", RASH)
    expected = {**first, "Jo Kim-2": first["Zoe"], "Abe": first["Zoe"]}
    assert first["Jo Kim"] != first["Zoe"] and scores("--amend") == expected == scores()
    played = matches()
    assert scores("--amend") == expected and matches() == played


def test_more_rivals_in_a_gauntlet_do_not_narrow_the_first_players_interval():
    def margin(players):
        rows = snakepit_json("tournament", write_cup(players, "gauntlet"))["standings"]
        return next(row["margin_score"] for row in rows if row["name"] == "ada")

    assert 0 < margin(FIELD) == pytest.approx(margin({"ada": "shortcut", "bob": "bfs"}))


@pytest.mark.parametrize("form", ["series", "gauntlet"])
def test_kills_before_and_during_amendments_lose_and_double_nothing(background, form):
    dice, field = random.Random(3), dict(FIELD)
    host = background("tournament", write_cup(field, form, games=400))
    eventually(matches)
    for name, bot in [("eve", "repair"), ("bob", "astar"), ("cy", None), ("eve", "bfs")] * 2:
        host.kill()
        host.wait()
        field = {name: bot for name, bot in {**field, name: bot}.items() if bot}
        host = background("tournament", write_cup(field, form, games=400), "--amend")
        time.sleep(dice.uniform(0, 0.25))
    host.kill()
    host.wait()
    assert amend()[0]["standings"] == standings_from_the_start()
