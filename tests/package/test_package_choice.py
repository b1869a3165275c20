"""What ./run asks of apt, on systems that are made up. Nothing is installed."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
REAL_TOOLS = ["bash", "dirname", "dpkg", "env", "mkdir", "sed", "sort"]
# Plays each of apt's tools. Whatever system.json does not mention is installed.
APT = """
import fnmatch, json, os, sys
system = json.load(open("system.json"))
tool, last = os.path.basename(sys.argv[0]), sys.argv[-1]
if tool == "sudo":
    os.execvp(sys.argv[1], sys.argv[1:])
elif tool == "dpkg-query":
    known = system["installed"] if "*" in last else {last: "99", **system["installed"]}
    for name in fnmatch.filter(known, last):
        print(f"installed {name} {known[name]}" if known[name] else f"not-installed {name} ")
elif "policy" in sys.argv:
    print(f"{last}:\\n  Candidate:", system["offered"].get(last, "(none)"))
elif "pkgnames" in sys.argv:
    print(*(name for name in system["offered"] if name.startswith(last)), sep="\\n")
elif "install" in sys.argv:
    open("asked", "w").write(" ".join(word for word in sys.argv[2:] if word[0] != "-"))
"""

pytestmark = pytest.mark.skipif(not shutil.which("dpkg"), reason="dpkg compares the versions")


@pytest.fixture
def run(tmp_path):
    """Runs ./run up to its build, and gives the packages that it asked for and its messages."""
    tools = tmp_path / "bin"
    tools.mkdir()
    shutil.copy(ROOT / "run", tmp_path)
    shutil.copytree(ROOT / ".ci", tmp_path / ".ci")
    for name in REAL_TOOLS:
        (tools / name).symlink_to(shutil.which(name))

    def start(*arguments, offered, installed={}, node="v18.19.0", **variables):
        scripts = dict.fromkeys(["apt-cache", "apt-get", "dpkg-query", "sudo"], APT)
        scripts |= {"node": f"print({node!r})", "npm": "", "flock": "raise SystemExit('building')"}
        for name, text in scripts.items():
            (tools / name).write_text(f"#!{sys.executable} -IS\n{text}")
            (tools / name).chmod(0o755)
        system = {"offered": offered, "installed": installed}
        (tmp_path / "system.json").write_text(json.dumps(system))
        options = {"cwd": tmp_path, "env": {"PATH": str(tools), **variables}, "text": True}
        done = subprocess.run(["./run", *arguments], capture_output=True, timeout=600, **options)
        asked = tmp_path / "asked"
        return asked.read_text().split() if asked.exists() else [], done.stderr

    return start


OLD_DEFAULT = {"libboost-dev": "1.74", "libboost-url1.81-dev": "1.81", "libboost-url1.81.0": "1.81"}
NEW_DEFAULT = {f"libboost-url{name}-dev": name or "1.83" for name in ["", "1.83", "1.88"]}


@pytest.mark.parametrize(
    "offered, installed, chosen",
    [
        (OLD_DEFAULT, {}, ["libboost-url1.81-dev"]),
        (OLD_DEFAULT, {"libboost1.74-dev": "1.74"}, ["libboost-url1.81-dev"]),
        (NEW_DEFAULT, {}, ["libboost-url-dev"]),
        (NEW_DEFAULT, {"libboost1.88-dev": "1.88"}, ["libboost-url1.88-dev"]),
        (NEW_DEFAULT, {"libboost-url1.83-dev": "1.83"}, []),
    ],
)
def test_boost_goes_by_what_apt_has(run, offered, installed, chosen):
    asked, messages = run(offered=offered, installed=installed)
    assert asked == chosen and "building" in messages


def test_the_browser_may_have_another_name_and_an_old_tool_is_upgraded(run):
    offered = {**NEW_DEFAULT, "chromium-browser": "2:1snap1", "cmake": "3.28.3-1"}
    asked, _ = run("test", offered=offered, installed={"cmake": "3.22.1-1"})
    assert asked == ["cmake", "libboost-url-dev", "chromium-browser"]


def test_a_system_that_is_too_old_is_told_all_that_it_lacks(run):
    offered = {"g++": "4:11.2.0-1", "nodejs": "12.22.9", "libssl-dev": "3.0.2"}
    missing = dict.fromkeys(["g++", "libssl-dev", "liblemon-dev"])
    asked, messages = run(offered=offered, installed=missing, node="v12.22.9")
    assert asked == [] and "building" not in messages and "libssl-dev" not in messages
    assert "g++: apt has 4:11.2.0-1, but 12 or later is needed" in messages
    assert "nodejs: apt has 12.22.9, but 18 or later is needed" in messages
    assert "liblemon-dev: apt does not have it" in messages and "no Boost 1.81" in messages


def test_an_old_node_that_hides_the_new_one_is_named(run):
    _, messages = run(offered={**NEW_DEFAULT, "nodejs": "20.19.2"}, node="v16.20.0")
    assert "bin/node comes first on the PATH" in messages and "building" not in messages


def test_installing_can_be_turned_off(run):
    asked, messages = run(offered=NEW_DEFAULT, SNAKEPIT_NO_INSTALL="1")
    assert asked == [] and "building" in messages
