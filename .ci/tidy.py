"""Runs clang-tidy on the joined units of a build folder, but not on one that has passed before.

A pass is remembered as an empty file in ~/.cache/snakepit/tidy, named by all that could change the
verdict. Run it from the root of the checkout.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BUILD = Path(sys.argv[1])
TIDY = ["clang-tidy-16", "-p", str(BUILD), "--quiet", "--config-file", ".clang-tidy"]
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "snakepit/tidy"


def fingerprint(unit: dict[str, str]) -> str:
    # Unlike plain -E, this keeps the comments, macros and indentation, which some checks read.
    expand = [*shlex.split(unit["command"]), "-E", "-frewrite-includes", "-w", "-o", "-"]
    inputs = [
        subprocess.check_output([TIDY[0], "--version"]),
        Path(".clang-tidy").read_bytes(),
        shlex.join(TIDY + expand).encode(),
        subprocess.check_output(expand, cwd=unit["directory"]),
    ]
    # Without the checkout's own path, a pass holds for other checkouts too.
    return hashlib.sha256(b"\0".join(inputs).replace(os.getcwdb() + b"/", b"")).hexdigest()


def passes(unit: dict[str, str]) -> bool:
    before = fingerprint(unit)
    if (PASSES / before).exists():
        return True
    if subprocess.run([*TIDY, unit["file"]]).returncode != 0:
        return False
    # A file may have been edited during the minutes that the check takes.
    if fingerprint(unit) == before:
        (PASSES / before).touch()
    return True


if __name__ == "__main__":
    PASSES.mkdir(parents=True, exist_ok=True)
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    units = [unit for unit in commands if Path(unit["file"]).match("unity_*.cxx")]
    if not units:
        sys.exit(f"{BUILD} has no joined units to check")
    # Those that join the most files go first, so that no core waits at the end.
    units.sort(key=lambda unit: os.path.getsize(unit["file"]), reverse=True)
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        verdicts = list(pool.map(passes, units))
    sys.exit(0 if all(verdicts) else 1)
