"""What each release wrote still opens, resumes, verifies and plays."""

import json
import os
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from harness import BINARY, PATIENT, ROOT, eventually, snakepit, snakepit_json

FORMATS = ["series", "round-robin", "swiss", "knockout"]
RATINGS = ["rating", "margin_rating"]


@pytest.fixture(params=["0.1.0"])
def release(request):
    """What the release answered. Its files are copied to the current folder."""
    shutil.copytree(ROOT / "tests/released" / request.param, ".", dirs_exist_ok=True)
    return {**json.loads(Path("known.json").read_text()), "version": request.param}


def without(rows, *fields):
    return [{key: value for key, value in row.items() if key not in fields} for row in rows]


def holds(new, old):
    """Whether `new` is `old`, perhaps with more fields."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def stored_matches():
    with closing(sqlite3.connect("snakepit.db")) as database:
        return dict(database.execute("SELECT id, summary FROM matches"))


def test_its_database_gives_the_same_answers(release, serve):
    server = serve("--data", ".", env=os.environ)
    answers = dict(release["answers"])
    ladder = answers.pop("ladder")["ladder"]
    assert holds(server.get("ladder")["ladder"], without(ladder, *RATINGS))
    for match in answers.pop("matches?limit=1000")["matches"]:
        assert holds(server.get(f"matches/{match['id']}"), match)
        Path("replay").write_text(json.dumps(server.get(f"matches/{match['id']}/replay")))
        snakepit("verify", "replay")
    assert len(answers) == len(FORMATS)
    for path, report in answers.items():
        assert holds(server.get(path), report)
    entrants = server.api("GET", "tokens", token=release["tokens"]["operator"])["tokens"]
    assert [entrant["name"] for entrant in entrants] == ["ada", "Zoë"]
    assert server.greet(token=release["tokens"]["Zoë"]).welcome["name"] == "Zoë"


@pytest.mark.parametrize("form", FORMATS)
def test_its_finished_tournament_is_found_by_its_file(release, form):
    report = snakepit_json("tournament", f"cups/finished-{form}.toml", "--data", ".")
    assert holds(report, release["answers"][f"tournaments/{report['id']}"])


@pytest.mark.parametrize("form", FORMATS)
def test_its_half_played_tournament_resumes(release, background, form):
    before = stored_matches()
    flags = ["--data", ".", "--port", 0, "--json"]
    host = background("tournament", f"cups/half-{form}.toml", *flags, stdout=-1, stderr=-1)
    url = next(line for line in host.stderr if "Watch at" in line).split()[-1].split("/#")[0]
    background("bot", "shortcut", "--connect", url, "--token", release["tokens"]["ada"])
    report, ending = json.loads(host.communicate()[0]), release["endings"][form]

    after = stored_matches()
    assert before.items() <= after.items()
    assert 0 < len(after) - len(before) < report["matches"] == ending["matches"]
    if form == "swiss":
        # Its later rounds are paired by today's method.
        assert {row["wins"] + row["draws"] + row["losses"] for row in report["meetings"]} == {2}
    else:
        assert holds(report["standings"], without(ending["standings"], *RATINGS))


def test_its_replays_verify_and_their_seeds_give_the_same_games(release):
    files = sorted(Path("replays").iterdir())
    assert len(files) == 6
    for file in files:
        snakepit("verify", file)
        old = json.loads(file.read_text())
        bots = [player["planner"] for player in old["players"]]
        rules = ["--rules", old["rules"]["name"]]
        rules += ["--variant", old["rules"].get("variant", "standard")]
        snakepit("play", *bots, *rules, "--seed", old["seed"], "--replay", "again")
        assert holds(json.loads(Path("again").read_text()), without([old], "match")[0])


@pytest.mark.parametrize("language", ["python", "javascript", "c++"])
def test_its_starters_play_on_stdio_and_on_a_server(release, server, language):
    command = {
        "python": [sys.executable, "starters/bot.py"],
        "javascript": ["node", "starters/bot.js"],
        "c++": [str(Path(BINARY).with_name(f"snakepit_starter_{release['version']}"))],
    }[language]
    flags = ["--seed", 3, "--tick-ms", 60000]
    (piped,) = snakepit_json("play", "exec:" + " ".join(command), *flags)["results"]
    assert piped["eaten"] >= 3 and "problem" not in piped

    modules = str(ROOT / "web-client/node_modules")
    environment = {**os.environ, "SNAKEPIT_TOKEN": server.new_token("ada"), "NODE_PATH": modules}
    with subprocess.Popen([*command, server.url], env=environment) as bot:
        try:
            eventually(lambda: server.get("bots")["entrants"][0]["connected"])
            request = {"players": ["remote:ada"], "seed": 3, **PATIENT}
            match = server.api("POST", "matches", request, 201)
            assert server.finished(f"matches/{match['id']}")["results"] == [
                {**piped, "name": "ada"}
            ]
        finally:
            bot.kill()


def test_its_starter_cup_plays(release):
    assert snakepit_json("tournament", "starters/cup.toml")["matches"] == 10
