"""Turns a second against a trivial Battlesnake bot on Node."""

import subprocess
import time

from figures import ROOT, bench, median_and_range, write_table

command = ["node", ROOT / "tests/e2e/battlesnake_node.mjs"]
with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as node:
    try:
        bot = f"http://127.0.0.1:{int(node.stdout.readline())}/sound"
        rates = []
        for _ in range(5):
            began = time.perf_counter()
            (row,) = bench(bot, "--rules", "classic", "--size", 11, "--games", 100, "--threads", 1)
            rates.append(row["mean_moves"] * row["games"] / (time.perf_counter() - began))
    finally:
        node.terminate()
rows = [["What", "Measured"], ["Turns a second", median_and_range(rates)]]
write_table("performance.md", "battlesnake", rows)
