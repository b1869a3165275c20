"""Measures the planners and rewrites the tables in docs/planners.md. Names pick some tables."""

import sys

from figures import bench, write_table

# No planner was tuned on these games.
SEED = 1000

PAPERS = [
    ("hamilton", "classic", 10, 1000, "100% wins, 2,488.57 moves"),
    ("bfs", "classic", 10, 1000, "No wins, length 22.89"),
    ("hybrid", "classic", 10, 1000, "77.61% wins, 1,871.94 moves"),
    ("hybrid:switch=auto", "classic", 10, 1000, ""),
    ("perturbed", "classic", 10, 1000, ""),
    ("perturbed:cycle=zigzag", "classic", 30, 100, ""),
    ("shortcut", "snek", 10, 4000, "Score 3,139.79, 60.69 targets"),
    ("shortcut", "snek", 12, 4000, "Over half of the board"),
    ("shortcut", "snek", 14, 4000, "Under half"),
    ("astar", "classic", 10, 1000, "Traps itself"),
    ("predictive", "classic", 10, 1000, "25 wins in 46"),
    ("closed-loop", "classic", 10, 1000, ""),
    ("exact", "classic", 10, 100, ""),
    ("repair", "classic", 10, 1000, ""),
    ("repair", "classic", 30, 100, ""),
    ("spacefill", "classic", 10, 1000, ""),
]

OURS = [
    ("marathon", "snek", 10, 1000),
    ("marathon", "snek", 100, 4),
    ("shortcut", "snek", 100, 4),
    ("sprint", "classic", 10, 4000),
    ("sprint", "classic", 30, 100),
    ("sprint", "classic", 9, 1000),
    ("sprint", "classic", "11x13", 400),
    ("sprint", "classic", 15, 200),
    ("sprint", "classic", "17x15", 200),
]

DUELS = [
    ("hunter", "cautious", 400),
    ("hunter:effort=100", "hunter:effort=50", 400),
    ("hunter:effort=200", "hunter:effort=100", 200),
]

SPEEDS = [
    ("hamilton", 500),
    ("perturbed:cycle=zigzag", 500),
    ("repair", 10),
    ("closed-loop", 2),
    ("predictive", 2),
    ("exact", 1),
]


def mean(row, name, digits=0):
    return f"{row['mean_' + name]:,.{digits}f} ± {row['margin_' + name]:,.{digits}f}"


def describe(row):
    if row["rules"] == "snek":
        share = row["mean_length"] / row["width"] ** 2
        return f"Score {mean(row, 'score')}, {mean(row, 'eaten', 1)} targets, {share:.1%} of cells"
    if row["wins"] < row["games"] / 2:
        return f"{row['wins'] / row['games']:.1%} wins, length {mean(row, 'length', 1)}"
    return f"{row['wins'] / row['games']:.1%} wins, {mean(row, 'moves_won')} moves"


def play(bot, rules, size, games):
    """Gives the cells that name a case, and its result."""
    (row,) = bench(bot, "--rules", rules, "--size", size, "--games", games, "--seed", SEED)
    return [f"`{bot}`", f"{rules} {row['width']}×{row['height']}", f"{games:,}"], row


def papers():
    yield ["Planner", "Game", "Games", "In the paper", "Measured"]
    for *case, published in PAPERS:
        cells, row = play(*case)
        yield [*cells, published, describe(row)]


def ours():
    yield ["Planner", "Game", "Games", "Measured", "CPU a game"]
    for case in OURS:
        cells, row = play(*case)
        yield [*cells, describe(row), f"{row['seconds'] / row['games']:.2f} s"]


def duels():
    yield ["Planner", "Against", "Games", "Wins", "Losses"]
    for bot, rival, games in DUELS:
        own, other = bench(bot, rival, "--rules", "battle", "--games", games, "--seed", SEED)
        interval = f"{own['win_rate_low']:.0%} to {own['win_rate_high']:.0%}"
        yield [f"`{bot}`", f"`{rival}`", games, f"{own['wins']} ({interval})", other["wins"]]


def speeds():
    yield ["Planner", "Moves a second", "Longest move"]
    for bot, games in SPEEDS:
        (row,) = bench(bot, "--rules", "classic", "--size", 30, "--games", games, "--threads", 1)
        rate = float(f"{row['mean_moves'] * games / row['seconds']:.2g}")
        yield [f"`{bot}`", f"{rate:,.0f}", f"{row['max_move_us'] / 1000:.1f} ms"]


TABLES = {"papers": papers, "ours": ours, "duels": duels, "speed": speeds}

for table in sys.argv[1:] or TABLES:
    write_table("planners.md", table, list(TABLES[table]()))
