"""Measures what the sandbox adds to a start and to a move, against the same bot under exec:."""

import os
import statistics
import subprocess
import tempfile
import time
from pathlib import Path

from figures import ROOT, bench, write_table

ROUNDS = 3
ONE_CORE = f"taskset -c {max(os.sched_getaffinity(0))}"
STARTERS = ROOT / "bots/starters"
LONG_GAME = ["--games", 1, "--size", 40, "--seed", 1]
# It goes round in a square, and keeps each tick open for long enough that its rival is paused.
SLOW_RIVAL = """import json, sys, time
for turn in map(json.loads, sys.stdin):
    if turn["type"] == "turn":
        time.sleep(0.002)
        move = ["down", "right", "up", "left"][turn["tick"] // 2 % 4]
        print(json.dumps({"move": move}), flush=True)
"""


def start_ms(bot):
    """The difference of two runs of short games leaves out the build and the arena's own start."""

    def seconds(games):
        began = time.perf_counter()
        bench(bot, "--games", games, "--threads", 1, "--timeout", 1, "--size", 4, "--seed", 1)
        return time.perf_counter() - began

    return (seconds(21) - seconds(1)) / 20 * 1000


def move_us(*bots):
    """From a turn to its answer. The longest move is the first, which is the start."""
    row = bench(*bots, *LONG_GAME)[0]
    return (row["seconds"] * 1e6 - row["max_move_us"]) / row["mean_moves"]


def compare(measure, bots):
    rounds = [[measure(bot) for bot in bots] for _ in range(ROUNDS)]
    return [statistics.median(side) for side in zip(*rounds)]


def row_of(language, command, starter):
    bots = [f"exec:{command}", f"code:{STARTERS / starter}"]
    unconfined, confined = compare(start_ms, bots)
    row = [language, f"{unconfined:.1f} ms, {confined - unconfined:+.1f} ms"]
    for rivals in [[], ["exec:python3 rival.py"]]:
        unconfined, confined = compare(lambda bot: move_us(bot, *rivals), bots)
        row.append(f"{unconfined:.0f} µs, {confined / unconfined - 1:+.0%}")
    return row


def main():
    # Both sides then get the same interpreters.
    os.environ["PATH"] = "/usr/local/bin:/usr/bin:/bin"
    Path("rival.py").write_text(SLOW_RIVAL)
    subprocess.run(["gcc", "-O2", "-o", "bot", STARTERS / "bot.c"], check=True)
    subprocess.run(["javac", "-d", ".", STARTERS / "Bot.java"], check=True)
    rows = [
        ["Starter", "A start", "A move", "A move after a pause"],
        row_of("Python", f"python3 '{STARTERS}/bot.py'", "bot.py"),
        row_of("JavaScript", f"node '{STARTERS}/bot.js'", "bot.js"),
        row_of("C", "./bot", "bot.c"),
        row_of("Java", "java Bot", "Bot.java"),
        row_of("JavaScript, one core", f"{ONE_CORE} node '{STARTERS}/bot.js'", "bot.js"),
        row_of("Java, one core", f"{ONE_CORE} java Bot", "Bot.java"),
    ]
    write_table("sandbox.md", "sandbox", rows)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        main()
