"""Checks that each folder of the server and the page uses only the folders in the rows below it.

Run it from the root of the checkout.
"""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path


@dataclass
class Tree:
    path: str
    sources: str
    # Matches a use of another file. Its group is that file's path.
    use: str
    # The top row comes first. Files that lie in no folder are above all rows.
    rows: list[str]

    def row_of(self, folder: str) -> int | None:
        return next((n for n, row in enumerate(["."] + self.rows) if folder in row.split()), None)


TREES = [
    Tree(
        path="server",
        sources="*.[ch]pp",
        use=r'#\s*include\s*["<]([^">]+)',
        rows=[
            "cli",
            "web",
            "api",
            "arena export",
            "tournament bench submissions queue",
            "referee",
            "players",
            "code",
            "match store process",
            "runtime statistics report",
        ],
    ),
    Tree(
        path="web-client/src",
        sources="*.ts*",
        use=r'\b(?:from|import)[\s(]*"([^"]+)"',
        rows=[
            "views",
            "editor invitations show",
            "tournament",
            "replay play",
            "match",
            "board",
            "ui",
            "net",
            "base styles",
        ],
    ),
]


def folder_of(file: Path, top: Path) -> str:
    folder, *rest = file.relative_to(top).parts
    return folder if rest else "."


def uses(file: Path, tree: Tree, root: Path) -> Iterator[tuple[int, Path]]:
    """Gives the line and the path of each of the project's files that this one uses."""
    text = file.read_text(encoding="utf-8")
    for use in re.finditer(tree.use, text):
        line = text.count("\n", 0, use.start()) + 1
        if use[1].startswith("snakepit/"):
            yield line, root / use[1].removeprefix("snakepit/")
        elif use[1].startswith("."):
            yield line, Path(os.path.normpath(file.parent / use[1]))


def faults(tree: Tree, root: Path) -> Iterator[str]:
    top = root / tree.path
    for file in sorted(top.rglob(tree.sources)):
        name, folder = file.relative_to(root), folder_of(file, top)
        row = tree.row_of(folder)
        if row is None:
            yield f"{name}:1: {folder} is in no row; give it one in .ci/layers.py"
            continue
        for line, used in uses(file, tree, root):
            if not used.is_relative_to(top) or (other := folder_of(used, top)) == folder:
                continue
            other_row = tree.row_of(other)
            if other_row is None or other_row <= row:
                yield (
                    f"{name}:{line}: {folder} uses {other}, but may use only the folders"
                    " in the rows below its own in .ci/layers.py"
                )


if __name__ == "__main__":
    found = [fault for tree in TREES for fault in faults(tree, Path.cwd())]
    sys.exit("\n".join(found) or 0)
