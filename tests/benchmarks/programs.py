"""What Snakepit adds to the time of a program's games. Each figure has a baseline beside it."""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from figures import (
    BINARY,
    ROOT,
    Arena,
    count_handed_in,
    cpu_seconds,
    hand_in_class,
    median_and_range,
    seconds_to_play,
    wait_until,
    write_table,
)

RUNS = 7
GAMES = 4
CLASS_GAMES = 100
PYTHON = "/usr/bin/python3"
# It follows the cycle of hamilton, so that the recorded turns are a game of either.
CIRCLER = """import json, sys
for line in sys.stdin:
    turn = json.loads(line)
    if turn["type"] != "turn":
        continue
    x, y = turn["snakes"][0]["body"][0]
    if y == 0:
        move = "left" if x else "down"
    elif x % 2 == 0:
        move = "down" if y < turn["height"] - 1 else "right"
    else:
        move = "up" if y > 1 or x == turn["width"] - 1 else "right"
    print(json.dumps({"type": "move", "tick": turn["tick"], "move": move}), flush=True)
"""
# In C, so that the baseline's time is the bot's and the pipes' alone.
FEEDER = r"""#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
int main(int argc, char **argv) {
  int in[2], out[2];
  if (argc < 2 || pipe(in) || pipe(out)) return 1;
  if (fork() == 0) {
    dup2(in[0], 0), dup2(out[1], 1), close(in[1]);
    return execv(argv[1], argv + 1);
  }
  close(out[1]);
  for (char line[65536]; fgets(line, sizeof line, stdin);) {
    if (write(in[1], line, strlen(line)) < 0) return 1;
    if (strncmp(line, "{\"type\":\"turn\"", 14) != 0) continue;
    for (long size = 0; size == 0 || line[size - 1] != '\n';) {
      if ((size = read(out[0], line, sizeof line)) <= 0) return 1;
    }
  }
  close(in[1]);
  return wait(NULL) < 0;
}
"""


def seconds(command, turns="/dev/null", times=1):
    began = time.perf_counter()
    for _ in range(times):
        with open(turns) as stdin:
            subprocess.run(command, stdin=stdin, stdout=subprocess.DEVNULL, check=True, env={})
    return time.perf_counter() - began


def bench_of(bot, games):
    flags = ["--rules", "classic", "--size", "10", "--seed", "1", "--threads", "1"]
    return [BINARY, "bench", bot, *flags, "--games", str(games), "--json"]


def record_games(folder, circler):
    """Gives a file for each game, with all that the bot was sent."""
    tee = folder / "tee.sh"
    tee.write_text(f"tee $(mktemp -p {folder} game.XXXX) | {PYTHON} {circler}\n")
    subprocess.run(bench_of(f"exec:sh {tee}", GAMES), check=True, capture_output=True)
    return sorted(folder.glob("game.*"))


def compare(what, ours, baseline):
    pairs = [(ours(), baseline()) for _ in range(RUNS)]
    times = [f"{1000 * statistics.median(runs):,.0f}" for runs in zip(*pairs)]
    return [what, *times, median_and_range([one / other for one, other in pairs], 2)]


def programs():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        circler, feeder, opening, every = (folder / n for n in ["c.py", "feed", "first", "all"])
        circler.write_text(CIRCLER)
        subprocess.run(["cc", "-O2", "-xc", "-", "-o", feeder], input=FEEDER.encode(), check=True)
        games = record_games(folder, circler)
        opening.write_text("".join(games[0].read_text().splitlines(True)[:2]))
        every.write_text("".join(game.read_text() for game in games) * 5)
        bot = [PYTHON, circler]
        return [
            ["Work", "Snakepit, in ms", "Baseline, in ms", "Ratio"],
            compare(
                "`bench` of a Python program",
                lambda: seconds(bench_of(f"exec:{PYTHON} {circler}", GAMES)),
                lambda: sum(seconds([feeder, *bot], game) for game in games),
            ),
            compare(
                "Starting the Python starter",
                lambda: seconds([PYTHON, ROOT / "bots/starters/bot.py"], opening, 20) / 20,
                lambda: seconds(bot, opening, 20) / 20,
            ),
            compare(
                "`snakepit bot hamilton`",
                lambda: seconds([BINARY, "bot", "hamilton"], every),
                lambda: seconds(bot, every),
            ),
        ]


def busy_seconds_of_machine():
    user, nice, system, _, _, irq, soft = map(int, Path("/proc/stat").read_text().split()[1:8])
    return (user + nice + system + irq + soft) / 100


def whole_class():
    with Arena("--submissions", "--ladder-games", 1) as arena:
        names = hand_in_class(arena)
        wait_until(lambda: count_handed_in(arena) == len(names), pause=0.5)
        players = [f"entrant:{name}" for name in names]
        own, busy = cpu_seconds(arena.pid), busy_seconds_of_machine()
        took, _ = seconds_to_play(arena, pause=0.5, players=players, games=CLASS_GAMES)
        share = (cpu_seconds(arena.pid) - own) / (busy_seconds_of_machine() - busy)
    return [
        ["Games for each bot", "Seconds", "The arena's share of the CPU time"],
        [CLASS_GAMES, f"{took:.0f}", f"{share:.0%}"],
    ]


if __name__ == "__main__":
    for table in [programs, whole_class]:
        if sys.argv[1:] in ([], [table.__name__]):
            write_table("performance.md", table.__name__, table())
