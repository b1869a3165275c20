"""The check on the order of the layers, on small made-up trees."""

import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/layers.py"
PAGE = "web-client/src"


def check(root, name, text):
    (root / name).parent.mkdir(parents=True)
    (root / name).write_text(f"// The first line.\n{text}\n")
    done = subprocess.run([sys.executable, CHECK], cwd=root, capture_output=True, text=True)
    return done.returncode, done.stderr


@pytest.mark.parametrize(
    "name, text",
    [
        ("server/arena/a.cpp", '#include "snakepit/server/match/b.hpp"'),
        ("server/match/a.cpp", '#include "snakepit/server/match/b.hpp"'),
        ("server/match/a.cpp", '#include "snakepit/bots/client/b.hpp"\n#include <web/b.hpp>'),
        (f"{PAGE}/ui/a.tsx", 'import { b } from "../net/b";\nimport { c } from "./c";'),
        (f"{PAGE}/main.tsx", 'import { b } from "./views/b";'),
    ],
)
def test_a_use_of_a_lower_row_or_the_same_folder_passes(tmp_path, name, text):
    assert check(tmp_path, name, text) == (0, "")


@pytest.mark.parametrize(
    "name, text, fault",
    [
        ("server/match/a.hpp", '#include "snakepit/server/arena/b.hpp"', "2: match uses arena"),
        ("server/match/a.cpp", "#include <snakepit/server/store/b.hpp>", "2: match uses store"),
        ("server/match/deep/a.cpp", '#include "../../cli/b.hpp"', "2: match uses cli"),
        ("server/new/a.cpp", "", "1: new is in no row"),
        (f"{PAGE}/net/a.ts", 'import type {\n  B,\n} from "../ui/b";', "4: net uses ui"),
        (f"{PAGE}/play/a.tsx", 'await import("../replay/b");', "2: play uses replay"),
        (f"{PAGE}/ui/a.ts", 'import "../new/b.css";', "2: ui uses new"),
        (f"{PAGE}/new/a.ts", "", "1: new is in no row"),
    ],
)
def test_any_other_use_is_named_with_its_line(tmp_path, name, text, fault):
    status, said = check(tmp_path, name, text)
    assert status == 1 and said.startswith(f"{name}:{fault}")
