"""How a tournament scales with workers, and how many results an arena can take in."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from figures import (
    BINARY,
    ROOT,
    Arena,
    cpu_seconds,
    median_and_range,
    memory_mib,
    seconds_to_play,
    write_table,
)

sys.path.append(str(ROOT / "tests/e2e"))
from nats import Nats  # noqa: E402

RUNS = 3
GAMES_A_SLOT = 15
# It circles until it starves, which takes 101 moves.
SLEEPER = r"""#include <stdio.h>
#include <string.h>
#include <unistd.h>
int main(void) {
  const char *moves[] = {"right", "down", "left", "up"};
  int tick = 0;
  for (char line[65536]; fgets(line, sizeof line, stdin); fflush(stdout)) {
    if (!strstr(line, "\"turn\"")) continue;
    usleep(20000);
    printf("{\"move\":\"%s\"}\n", moves[tick++ % 4]);
  }
}
"""


@contextmanager
def arena_with_workers(workers, slots_each):
    with ExitStack() as stack:
        nats = Nats()
        stack.callback(nats.kill)
        arena = stack.enter_context(
            Arena("--queue", nats.url("arena"), "--submissions", "--ladder-games", 1)
        )
        command = [
            BINARY,
            "worker",
            "--queue",
            nats.url("worker"),
            "--concurrency",
            str(slots_each),
        ]
        for _ in range(workers):
            worker = stack.enter_context(subprocess.Popen(command, stderr=subprocess.DEVNULL))
            stack.callback(worker.terminate)
        while len(arena.api("GET", "workers")["workers"]) < workers:
            time.sleep(0.1)
        yield arena


def games_a_minute(slots):
    workers = min(slots, 4)
    with arena_with_workers(workers, slots // workers) as arena:
        token = arena.api("POST", "tokens", {"name": "sleeper"})["token"]
        address = f"http://127.0.0.1:{arena.port}"
        subprocess.run(
            [BINARY, "submit", "bot.c", "--to", address, "--token", token],
            check=True,
            capture_output=True,
        )
        cup = {"players": ["entrant:sleeper", "random"], "size": 30, "timeout": 100}
        # Every worker builds the bot before the clock starts.
        seconds_to_play(arena, **cup, games=slots)
        rates = []
        for _ in range(RUNS):
            seconds, _ = seconds_to_play(arena, **cup, games=GAMES_A_SLOT * slots)
            rates.append(GAMES_A_SLOT * slots * 60 / seconds)
        return rates


def scaling():
    Path("bot.c").write_text(SLEEPER)
    rates = {slots: games_a_minute(slots) for slots in [1, 4, 16, 64]}
    alone = sorted(rates[1])[RUNS // 2]
    rows = [
        [
            slots,
            median_and_range(runs),
            median_and_range([100 * run / slots / alone for run in runs]),
        ]
        for slots, runs in rates.items()
    ]
    write_table(
        "performance.md", "workers", [["Slots", "Games a minute", "Share of linear, in %"], *rows]
    )


def intake():
    games = 10_000
    cup = {"players": ["bfs", "random"], "size": 6}
    rates, costs = [], []
    with arena_with_workers(1, 32) as arena:
        for _ in range(RUNS):
            before = cpu_seconds(arena.pid)
            rates.append(games / seconds_to_play(arena, **cup, games=games)[0])
            costs.append((cpu_seconds(arena.pid) - before) * 1e6 / games)
    rows = [
        ["Results taken in a second", median_and_range(rates)],
        ["The arena's CPU time for each, in µs", median_and_range(costs)],
        [
            "Slots that this keeps busy, if a match takes 50 s",
            median_and_range([50 * rate for rate in rates]),
        ],
    ]
    for waiting in [100, 1_000_000]:
        with arena_with_workers(0, 0) as arena:
            arena.api("POST", "tournaments", {**cup, "games": waiting})
            time.sleep(2)
            rows.append(
                [
                    f"The arena's memory with {waiting:,} games to play, in MiB",
                    f"{memory_mib(arena.pid):.1f}",
                ]
            )
    write_table("performance.md", "intake", [["Measure", "Figure"], *rows])


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        scaling()
        intake()
