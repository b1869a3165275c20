"""What the benchmark scripts share."""

import json
import re
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = ROOT / "build/release/snakepit"


def bench(*arguments):
    command = [BINARY, "bench", *map(str, arguments), "--json"]
    return json.loads(subprocess.check_output(command))


def write_table(page, name, rows):
    """Replaces the table that follows the comment <!-- name --> in a page of the manual."""
    heading, *body = rows
    lines = [heading, ["---"] * len(heading), *body]
    table = "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
    print(table)
    path = ROOT / "docs" / page
    text, found = re.subn(
        rf"(<!-- {name} -->\n\n)(\|.*\n)*", lambda match: match[1] + table, path.read_text()
    )
    assert found == 1, f"{page} has no table called {name}"
    path.write_text(text)


def memory_mib(pid):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024
