"""Keeps what a release writes, for tests/e2e/test_released.py to open with every later build.

SNAKEPIT_BINARY=RELEASE/build/release/snakepit python3 tests/released/record.py RELEASE

RELEASE is a built checkout. The database names the folder that this runs in, so run it in an empty
one, and move the result to tests/released/VERSION.
"""

import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

sys.path.append(str(Path(__file__).parents[1] / "e2e"))
from harness import BINARY, Server, eventually, snakepit, snakepit_json  # noqa: E402

FORMATS = {"series": 6, "round-robin": 2, "swiss": 2, "knockout": 3}
RIVALS = ["bfs", "random", "astar", "hamilton", "perturbed", "predictive"]
FIGHTERS = ["cautious", "random", "cautious:hungry=90", "cautious:hungry=10", "hunter:effort=1"]
DATA = ["--data", "."]


def write_cup(name, form, rules, bots):
    lines = [f'name = "{name}"', f'format = "{form}"', f"games = {FORMATS[form]}", "seed = 11"]
    lines += [*rules, "tick_ms = 60000", "grace_seconds = 600"]
    for bot in bots:
        lines += ["", "[[players]]", f'bot = "{bot}"']
    Path(f"cups/{name}.toml").write_text("\n".join(lines) + "\n")
    return f"cups/{name}.toml"


def start_bot(planner, url, token, *flags):
    command = [BINARY, "bot", planner, "--connect", url, "--token", token, *flags]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL)


def play_cup(cup, token, matches, data):
    """Stops for good when the remote entrant has played `matches`; 0 plays to the end."""
    command = [BINARY, "tournament", cup, "--port", "0", "--json", "--concurrency", "4", *data]
    host = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    line = next(line for line in host.stderr if "Watch at" in line)
    bot = start_bot("shortcut", line.split()[-1].split("/#")[0], token, "--matches", str(matches))
    if matches:
        bot.wait()
        host.terminate()
    report = host.communicate()[0]
    bot.kill()
    return report


def record_ladder(tokens):
    server = Server(*DATA)
    bots = [
        start_bot(planner, server.url, tokens[name], "--ladder", "--matches", "4")
        for name, planner in [("ada", "bfs"), ("Zoë", "random")]
    ]
    assert [bot.wait() for bot in bots] == [0, 0]
    eventually(lambda: server.get("ladder")["ladder"][0]["games"] >= 4)
    answers = {path: server.get(path) for path in ["ladder", "matches?limit=1000"]}
    for cup in server.get("tournaments")["tournaments"]:
        answers[f"tournaments/{cup['id']}"] = server.get(f"tournaments/{cup['id']}")
    server.stop()
    return answers


def record_replays():
    games = {"snek": ["shortcut", "bfs"], "classic": ["repair", "random", "--rules", "classic"]}
    for variant in ["standard", "wrapped", "constrictor", "royale"]:
        games[f"battle-{variant}"] = [*FIGHTERS[:4], "--rules", "battle", "--variant", variant]
    for name, game in games.items():
        snakepit("play", *game, "--seed", 5, "--replay", f"replays/{name}.json")


def main(release):
    for folder in ["cups", "replays"]:
        Path(folder).mkdir()
    shutil.copytree(release / "bots/starters", "starters")
    record_replays()
    tokens = {name: snakepit("token", "add", name, *DATA).stdout.strip() for name in ["ada", "Zoë"]}
    tokens["operator"] = snakepit("token", "operator", *DATA).stdout.strip()
    spare_token = snakepit("token", "add", "ada", "--data", "spare").stdout.strip()

    for form in FORMATS:
        battle = ['rules = "battle"', "max_ticks = 60"]
        snakepit_json("tournament", write_cup(f"finished-{form}", form, battle, FIGHTERS), *DATA)
    answers = record_ladder(tokens)
    endings = {}
    for form in FORMATS:
        cup = write_cup(
            f"half-{form}", form, ["size = 6"], [*RIVALS[:3], "remote:ada", *RIVALS[3:]]
        )
        play_cup(cup, tokens["ada"], 3, DATA)
        endings[form] = json.loads(play_cup(cup, spare_token, 0, ["--data", "spare"]))

    with closing(sqlite3.connect("snakepit.db")) as database:
        database.execute("VACUUM")
    shutil.rmtree("spare")
    Path("running.lock").unlink()
    known = {"tokens": tokens, "answers": answers, "endings": endings}
    Path("known.json").write_text(json.dumps(known) + "\n")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
