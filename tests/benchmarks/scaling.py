"""Measures how tournaments scale. Takes the number of matches in the longest ones."""

import statistics
import sys
import time
from pathlib import Path

from figures import Arena, cpu_seconds, memory_mib, write_table

MATCHES = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
TWO_PLANNERS = ["shortcut", "perturbed"]
FIVE_PLANNERS = [*TWO_PLANNERS, "hamilton", "random", "shortcut:buffer=5"]


def play(arena, cup):
    """Posts a tournament, waits for its end, and gives its id."""
    cup_id = arena.api("POST", "tournaments", {"seed": 1, **cup})["id"]
    while arena.api("GET", "tournaments")["tournaments"][0]["state"] == "running":
        time.sleep(0.5)
    return cup_id


def cost(what, cup):
    with Arena() as arena:
        cup_id = play(arena, cup)
        seconds, mib = cpu_seconds(arena.pid), memory_mib(arena.pid)
        matches = arena.api("GET", f"tournaments/{cup_id}")["matches"]
        page = arena.api("GET", f"matches?tournament={cup_id}")["matches"]
    moves = statistics.mean(sum(result["moves"] for result in match["results"]) for match in page)
    each = f"{1e9 * seconds / matches / moves:,.0f} ns"
    return [what, f"{matches:,}", f"{moves:,.0f}", each, f"{mib:.0f} MiB"]


def costs():
    yield ["Tournament", "Matches", "Moves in each", "CPU time a move", "Memory"]
    for side, games in [(10, 2000), (32, 200)]:
        cup = {"rules": "classic", "size": side, "games": games, "players": TWO_PLANNERS}
        yield cost(f"A {side}×{side} board", cup)
    for count in [40, 400]:
        players = [{"name": f"p{number}", "bot": "shortcut"} for number in range(count)]
        cup = {"format": "swiss", "rounds": 6, "games": 10, "players": players}
        yield cost(f"{count} entrants, Swiss", cup)
    for games in [MATCHES // 10, MATCHES]:
        yield cost("A long series", {"games": games, "players": TWO_PLANNERS})


def request_time(arena, path):
    times = []
    for _ in range(20):
        began = time.perf_counter()
        arena.api("GET", path)
        times.append(1000 * (time.perf_counter() - began))
    return f"{statistics.median(times):.1f} ms ({max(times):.1f} at worst)"


def history():
    yield ["What", "Measured"]
    with Arena() as arena:
        began = time.monotonic()
        # Five planners make ten pairings.
        cup = {"format": "round-robin", "games": MATCHES // 10, "players": FIVE_PLANNERS}
        cup_id = play(arena, cup)
        seconds = time.monotonic() - began
        mib = sum(file.stat().st_size for file in Path(arena.data.name).iterdir()) / 2**20
        stored = f"{seconds:.0f} s, {mib:.0f} MiB on disk"
        yield [f"Playing and storing {MATCHES:,} matches", stored]
        results = f"matches?tournament={cup_id}"
        for what, path in [
            ("The standings", f"tournaments/{cup_id}"),
            ("The newest page of results", results),
            ("The oldest page", f"{results}&cursor=60"),
            ("A page of one pairing", f"{results}&player=random&rival=hamilton"),
        ]:
            yield [what, request_time(arena, path)]


write_table("performance.md", "scaling", costs())
write_table("performance.md", "history", history())
