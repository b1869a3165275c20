"""Remembering a pass of clang-tidy must never hide a finding."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

CHECK = Path(__file__).resolve().parents[2] / ".ci/tidy.py"
UNIT = {"file": "unity_0.cxx", "command": "clang++-16 -DOFF -o unit.o -c unity_0.cxx"}
FILES = {
    ".clang-tidy": "{Checks: modernize-use-nullptr, WarningsAsErrors: '*', HeaderFilterRegex: .}",
    "unity_0.cxx": '#include "a.hpp"\n#ifndef OFF\nint* b = 0;\n#endif\ntypedef int C;\n',
    "a.hpp": "int* a = 0;  // NOLINT\n",
}

pytestmark = pytest.mark.skipif(not shutil.which("clang-tidy-16"), reason=".ci/lint installs it")


@pytest.mark.parametrize(
    "name, old, new",
    [
        ("a.hpp", "NOLINT", "Remark"),
        (".clang-tidy", "use-nullptr", "use-using"),
        ("compile_commands.json", "-DOFF", "-DON"),
    ],
)
def test_a_unit_that_passed_is_checked_again_after_a_change(tmp_path, name, old, new):
    commands = json.dumps([{**UNIT, "directory": str(tmp_path)}])
    for file, text in {**FILES, "compile_commands.json": commands}.items():
        (tmp_path / file).write_text(text)

    def check():
        env = {**os.environ, "XDG_CACHE_HOME": str(tmp_path)}
        command = [sys.executable, CHECK, "."]
        return subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)

    assert check().returncode == 0
    assert len(list((tmp_path / "snakepit/tidy").iterdir())) == 1
    (tmp_path / name).write_text((tmp_path / name).read_text().replace(old, new))
    for again in check(), check():
        assert again.returncode == 1 and "[modernize-use-" in again.stdout
