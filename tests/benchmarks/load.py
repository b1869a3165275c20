"""Measures throughput and timekeeping under load. Takes the name of a table to make it alone."""

import json
import statistics
import subprocess
import sys
import threading
from pathlib import Path

from figures import (
    ROOT,
    Arena,
    allow_all_descriptors,
    count_handed_in,
    cpu_seconds,
    hand_in_class,
    median_and_range,
    write_table,
)

LOAD = ROOT / "build/release/snakepit_load"
ONE_ADDRESS = ["--guest-connections", 20000, "--guest-matches", 20000]
UNLIMITED = ["--max-matches", 20000, "--max-tick-rate", 10**6, "--max-lateness-ms", 10**6]

LIVE_HEADING = [
    "Load",
    "Admitted",
    "Share",
    "Ticks",
    "Bare timer",
    "Frames",
    "Late moves",
    "Stolen",
]


def command(scenario, port, seconds, clients, spectators=0):
    return [LOAD, scenario, *map(str, [port, seconds, clients, spectators])]


def load(*settings):
    return json.loads(subprocess.check_output(command(*settings)))


def rates(run, pid):
    return run["trips"] / run["seconds"], 1e6 * cpu_seconds(pid) / run["trips"]


def bare_rates():
    with subprocess.Popen(command("bare-server", 0, 60, 100), stdout=subprocess.PIPE) as server:
        return rates(load("lockstep", int(server.stdout.readline()), 3, 100), server.pid)


def lockstep():
    bare, games = [], []
    for _ in range(5):
        bare.append(bare_rates())
        with Arena() as arena:
            run = load("lockstep", arena.port, 60, 100)
            games.append(rates(run, arena.pid))
    (bare_trips, bare_cpu), (game_trips, game_cpu) = zip(*bare), zip(*games)
    shares = [ours / theirs for ours, theirs in zip(game_trips, bare_trips)]
    return [
        ["Server", "Round trips a second", "Share of the bare rate", "CPU time for each, in µs"],
        ["Bare server", median_and_range(bare_trips), "1", median_and_range(bare_cpu, 1)],
        [
            f"Snakepit, with snakes of mean length {run['mean_length']}",
            median_and_range(game_trips),
            median_and_range(shares, 2),
            median_and_range(game_cpu, 1),
        ],
    ]


def stolen_and_all_time():
    times = [int(field) for field in Path("/proc/stat").read_text().split()[1:9]]
    return times[-1], sum(times)


def live_run(matches, spectators, heavy, flags):
    with Arena(*ONE_ADDRESS, *flags) as arena:
        for seed in range(16 * heavy):
            race = {"players": ["marathon"] * 8, "size": 11, "seed": seed}
            arena.api("POST", "matches", race)
        if "--submissions" in flags:
            threading.Timer(3, hand_in_class, [arena]).start()
        run = load("live", arena.port, 10, matches, spectators)
        if "--submissions" in flags:
            assert count_handed_in(arena) == 30
        if heavy:
            assert len(arena.api("GET", "matches?state=live&kind=operator")["matches"]) == 16
    assert run["dropped"] == 0
    return run


def live_row(what, matches, spectators=0, heavy=False, flags=()):
    bare_rate = statistics.median(bare_rates()[0] for _ in range(3))
    before = stolen_and_all_time()
    runs = [live_run(matches, spectators, heavy, flags) for _ in range(3)]
    stolen, passed = (now - then for now, then in zip(stolen_and_all_time(), before))

    def lateness(part):
        figures = [run[part]["p99"] for run in runs if run[part]]
        return median_and_range(figures, 1) if figures else ""

    admitted = [matches - run["refused"] for run in runs]
    late_moves = sum(run["late_moves"] for run in runs)
    return [
        what,
        median_and_range(admitted) if min(admitted) < matches else "all",
        f"{10 * statistics.median(admitted) / bare_rate:.2f}",
        lateness("ticks"),
        lateness("timer"),
        lateness("frames"),
        f"{late_moves:,}",
        f"{stolen / passed:.1%}",
    ]


def live():
    return [
        LIVE_HEADING,
        live_row("100 matches", 100),
        live_row("100 matches, 2,000 spectators", 100, 2000),
        live_row("100 matches, 2,000 spectators, heavy planners", 100, 2000, heavy=True),
        live_row("5,000 matches", 5000),
        live_row("5,000 matches, heavy planners", 5000, heavy=True),
        live_row("2,000 matches, limits raised", 2000, flags=UNLIMITED),
        live_row("2,500 matches, limits raised", 2500, flags=UNLIMITED),
        live_row("3,000 matches, limits raised", 3000, flags=UNLIMITED),
    ]


def classroom():
    rows = [
        LIVE_HEADING,
        live_row("Nobody hands in", 100),
        live_row("30 hand in", 100, flags=["--submissions"]),
    ]
    return [[row[0], *row[3:5], *row[6:]] for row in rows]


if __name__ == "__main__":
    subprocess.run(["ninja", "-C", LOAD.parent, "snakepit", "snakepit_load"], check=True)
    allow_all_descriptors()
    for table, page in {
        lockstep: "performance.md",
        live: "performance.md",
        classroom: "classes.md",
    }.items():
        if sys.argv[1:] in ([], [table.__name__]):
            write_table(page, table.__name__, table())
