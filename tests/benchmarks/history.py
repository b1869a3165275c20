"""Plays and stores a long tournament, then times pages of its results. Takes a count of matches."""

import statistics
import sys
import time
from pathlib import Path

from figures import Arena, memory_mib, write_table

MATCHES = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
PLANNERS = ["shortcut", "perturbed", "hamilton", "random", "shortcut:buffer=5"]


def page_time(path):
    times = []
    for _ in range(20):
        began = time.perf_counter()
        arena.api("GET", path)
        times.append(1000 * (time.perf_counter() - began))
    return f"{statistics.median(times):.1f} ms; {max(times):.1f} at worst"


with Arena() as arena:
    cup = {"format": "round-robin", "games": MATCHES // 10, "players": PLANNERS, "seed": 1}
    cup_id = arena.api("POST", "tournaments", cup)["id"]
    began, early = time.monotonic(), None
    while (report := arena.api("GET", f"tournaments/{cup_id}"))["state"] == "running":
        if not early and report["matches"] > MATCHES / 10:
            early = memory_mib(arena.pid)
        time.sleep(0.2)
    seconds = time.monotonic() - began
    size = sum(file.stat().st_size for file in Path(arena.data.name).iterdir()) / 2**20
    rows = [
        ["What", "Measured"],
        [
            f"Playing and storing {MATCHES:,} matches",
            f"{seconds:.0f} s, {size:.0f} MiB on disk",
        ],
        [
            "Memory after a tenth of them, and after all",
            f"{early:.0f} and {memory_mib(arena.pid):.0f} MiB",
        ],
        ["The standings", page_time(f"tournaments/{cup_id}")],
        ["The newest page of results", page_time(f"matches?tournament={cup_id}")],
        ["The oldest page", page_time(f"matches?tournament={cup_id}&cursor=60")],
        [
            "A page of one pairing",
            page_time(f"matches?tournament={cup_id}&player=random&rival=hamilton"),
        ],
    ]
write_table("performance.md", "history", rows)
