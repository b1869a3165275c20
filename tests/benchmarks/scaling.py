"""Compares the usual board area, entrants and history with ten times as much."""

import statistics
import time

from figures import Arena, cpu_seconds, memory_mib, write_table


def play(cup):
    """Posts a tournament. Gives CPU seconds, MiB, its report, and ms for a page of its results."""
    with Arena() as arena:
        path = "tournaments/" + arena.api("POST", "tournaments", {"seed": 1, **cup})["id"]
        while arena.api("GET", "tournaments")["tournaments"][0]["state"] == "running":
            time.sleep(0.5)
        cost = cpu_seconds(arena.pid), memory_mib(arena.pid)
        report = arena.api("GET", path)
        pages = []
        for _ in range(20):
            began = time.perf_counter()
            page = arena.api("GET", f"matches?tournament={report['id']}")["matches"]
            pages.append(1000 * (time.perf_counter() - began))
    moves = statistics.mean(sum(result["moves"] for result in match["results"]) for match in page)
    return *cost, report["matches"], moves, statistics.median(pages)


def row(what, cup):
    seconds, mib, matches, moves, page_ms = play(cup)
    each = f"{1e9 * seconds / matches / moves:,.0f} ns"
    return [what, f"{matches:,}", f"{moves:,.0f}", each, f"{mib:.0f} MiB", f"{page_ms:.1f} ms"]


def board(side, games):
    cup = {"rules": "classic", "size": side, "games": games, "players": ["shortcut", "perturbed"]}
    return row(f"A {side}×{side} board", cup)


def entrants(count):
    players = [{"name": f"p{number}", "bot": "shortcut"} for number in range(count)]
    cup = {"format": "swiss", "rounds": 6, "games": 10, "players": players}
    return row(f"{count} entrants, Swiss", cup)


def history(games):
    return row("A long series", {"games": games, "players": ["shortcut", "perturbed"]})


rows = [
    ["Tournament", "Matches", "Moves in each", "CPU time a move", "Memory", "A page of results"],
    *[board(10, 2000), board(32, 200), entrants(40), entrants(400)],
    *[history(10_000), history(100_000)],
]
write_table("performance.md", "scaling", rows)
