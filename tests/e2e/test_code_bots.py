"""code:PATH: languages, main files, errors in their author's terms, and the cache of builds."""

import json
import os
import re
import shutil
import socket
import zipfile
from pathlib import Path

import pytest
from harness import PATIENCE, ROOT, eventually, snakepit, snakepit_json

PATIENT = ["--tick-ms", PATIENCE * 1000, "--seed", 1]
PYTHON = "def choose_move(turn):\n    print('at', turn['tick'])\n    return 'down'\n"
JAVASCRIPT = "function chooseMove(turn) {\n  console.log('at', turn.tick);\n  return 'down';\n}\n"
C = r"""#include <stdio.h>
#include <string.h>
int main(void) {
  char line[9999];
  for (int tick = 0; fgets(line, sizeof line, stdin);) {
    if (!strstr(line, "\"turn\"")) continue;
    fprintf(stderr, "at %d\n", tick++);
    puts("{\"move\": \"down\"}");
    fflush(stdout);
  }
}
"""
JAVA = r"""// class Decoy { void main() {} }
public final class Snake {
  public static void main(String[] arguments) {
    var lines = new java.util.Scanner(System.in);
    for (int tick = 0; lines.hasNextLine();) {
      if (!lines.nextLine().contains("\"turn\"")) continue;
      System.err.println("at " + tick++);
      System.out.println("{\"move\": \"down\"}");
    }
  }
}
"""
SHELL = """while read -r line; do case $line in *'"turn"'*) echo '{"move": "down"}';; esac; done"""
SHELL_ROW = '[[languages]]\nname = "Shell"\nextensions = [".sh"]\nrun = ["sh", "{main}"]\n'


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    (tmp_path / "cache").mkdir()
    monkeypatch.setenv("TMPDIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


def write(files, folder="mine"):
    for name, content in files.items():
        path = Path(folder, name)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return f"code:{folder}"


def play(*arguments, **options):
    done = snakepit("play", *arguments, *PATIENT, "--json", **options)
    return {"problem": "", **json.loads(done.stdout)["results"][0], "log": done.stderr}


WORKING = {
    "a function": {"mine.py": PYTHON},
    "a test block": {
        "bot.py": PYTHON + "if __name__ == '__main__':\n    print(choose_move(input()))\n"
    },
    "a whole move": {"bot.py": PYTHON.replace("'down'", "{'move': 'down', 'note': 'hi'}")},
    "files beside it": {
        "README": "",
        "src/MAIN.PY": "from brain import choose_move\n"
        "assert open('data', 'rb').read() == b'\\r\\n\\xff'",
        "src/brain.py": PYTHON.encode("utf-16"),
        "src/data": b"\r\n\xff",
    },
    "a code page": {
        "bot.py": f"# coding: cp1252\nassert 'é' == '\\xe9'\n{PYTHON}".encode("cp1252")
    },
    "plain": {"bot.js": JAVASCRIPT + "if (require.main === module) throw 'a test';"},
    "commonjs": {
        "bot.js": "module.exports = require('./brain');",
        "brain.js": "exports.chooseMove = " + JAVASCRIPT,
    },
    "module": {"bot.js": "export " + JAVASCRIPT},
    "default": {"mine.mjs": "export default async " + JAVASCRIPT},
    "unexported": {"bot.js": "import { a } from './a.js';\n" + JAVASCRIPT, "a.js": "export let a;"},
    "c": {"-o.C": C},
    "c in parts": {
        "main.c": '#include "part.c"\n#include "a.h"\nint other(void);\nint (*use)(void) = other;\n'
        + C,
        "a.h": "int a;".encode("utf-16"),
        "part.c": "int part = 1;",
        "lib/other.c": "int other(void) { return 1; }",
        "test.c": "int main() {}",
    },
    "c++": {"bot.cc": "#include <span>\n" + C},
    "java from canvas": {"doejane_123_456_Snake-1.java": JAVA},
    "java in a package": {
        "data.txt": "",
        "edu/x/Main.java": "package edu.x;\n"
        + JAVA.replace("var lines", "edu.y.Help.read(); var lines"),
        "edu/y/Help.java": "package edu.y; public class Help { public static void read() { try {"
        'java.nio.file.Files.readString(java.nio.file.Path.of("data.txt"));'
        "} catch (Exception error) { throw new Error(error); } } }",
        "edu/x/MainTest.java": "import org.junit.Test; class MainTest {}",
    },
}


@pytest.mark.parametrize("kind", WORKING)
def test_a_bot_plays_and_its_output_is_logged_at_its_tick(kind):
    result = play(write(WORKING[kind]))
    assert not result["problem"] and result["moves"] > 3
    logged = [f"[code:mine, tick {tick}] at {tick}" for tick in range(result["moves"] + 1)]
    assert result["log"].splitlines() == logged


@pytest.mark.parametrize("starter", ["bot.py", "bot.js", "bot.cpp"])
def test_a_released_starter_plays_unchanged(starter):
    released = ROOT / "tests/released/0.1.0"
    file = next(released.rglob(starter), ROOT / "bots/starters" / starter)
    result = play(f"code:{file}", "--size", 6)
    assert result["score"] > 0 and not result["problem"]


BROKEN = [
    ({"Ada.py": "\ndef choose_move(turn)\n"}, "Ada.py, line 2: SyntaxError"),
    (
        {"bot.py": "import a\nchoose_move = a.f", "a.py": "\n\nf = lambda t: t[1]"},
        "a.py, line 3: KeyError",
    ),
    ({"bot.py": "import missing\n" + PYTHON}, "bot.py, line 1: ModuleNotFoundError"),
    ({"bot.py": "def choose_move(): pass"}, "takes 0 positional arguments"),
    ({"bot.py": "def choose_move(turn): pass"}, "sent a bad move"),
    ({"bot.py": "def chose_move(turn): pass"}, "bot.py neither defines choose_move(turn)"),
    ({"bot.js": "function chooseMove() {\n  return );\n}"}, "bot.js, line 2: SyntaxError"),
    ({"bot.js": "function chooseMove() {\n  return 1;\n"}, "bot.js, line 3: SyntaxError"),
    ({"bot.js": "function chooseMove(t) {\n  return t.a.b;\n}"}, "bot.js, line 2: TypeError"),
    (
        {"bot.js": "\nrequire('missing');\n" + JAVASCRIPT},
        "bot.js, line 2: Error: Cannot find module",
    ),
    ({"bot.js": "export function chooseMove() {\n  return );\n}"}, "bot.js, line 2: SyntaxError"),
    (
        {"bot.mjs": "export async function chooseMove() {\n  a;\n}"},
        "bot.mjs, line 2: ReferenceError",
    ),
    ({"bot.js": "function choose_move() {}"}, "bot.js must define chooseMove(turn)"),
    ({"bot.c": "int main() {\n  return a;\n}"}, "did not build: bot.c:2:10: error"),
    (
        {"bot.c": "int f(void);\nint main() {\n  return f();\n}"},
        "bot.c:3: undefined reference to `f'",
    ),
    ({"bot.c": "int main() {\n  return *(volatile int*)8;\n}"}, "bot.c, line 2: Segmentation"),
    (
        {"bot.c": "\nint main() { volatile int a; return main() + a; }"},
        "bot.c, line 2: Segmentation",
    ),
    ({"bot.cpp": "int main() {\n  throw 1;\n}"}, "bot.cpp, line 2: terminate called"),
    ({"a-1.java": JAVA.replace("tick++", "tock")}, "did not build: a-1.java:7: error"),
    ({"a-1.java": JAVA.replace("tick++", "1 / tick")}, "a-1.java, line 7: Exception"),
    ({"a.py": PYTHON, "b.js": JAVASCRIPT}, 'no clear main file among "a.py", "b.js"'),
    ({"a.py": "", "bot.py": PYTHON, "Main.py": PYTHON}, 'among "Main.py", "bot.py"; call only one'),
    ({"bot.py.txt": PYTHON}, 'no source file, only "bot.py.txt"'),
    ({"bot.py": "\n"}, 'has nothing in "bot.py"'),
]


@pytest.mark.parametrize("files, problem", BROKEN)
def test_a_mistake_is_told_in_its_authors_terms(files, problem):
    result = play(write(files))
    assert problem in result["problem"]
    assert not re.search(r"snakepit|cache|run\.(py|cjs)", result["log"]), result["log"]


def test_a_failed_build_forfeits_with_the_compilers_output_in_the_log():
    result = play(write({"bot.c": "int main() {\n  return the_name;\n}"}), "bfs")
    assert result["reason"] == "forfeit"
    assert re.search(r"tick 0\] +2 \| +return the_name;", result["log"])


def test_a_zip_is_a_bot():
    with zipfile.ZipFile("mine.zip", "w") as archive:
        archive.writestr("week1/bot.py", PYTHON)
        archive.writestr("__MACOSX/week1/._bot.py", "")
    assert not play("code:mine.zip")["problem"]


def test_a_path_is_relative_to_the_tournament_file():
    write({"a/bot.py": PYTHON, "b.c": "wrong"}, "class")
    Path("class/cup.toml").write_text(
        'name = "Cup"\nformat = "series"\ngames = 2\nplayers = ["code:a", "code:b.c"]'
    )
    report = snakepit_json("tournament", "class/cup.toml")
    assert [row["name"] for row in report["standings"]] == ["code:a", "code:b.c"]
    assert "b.c:1:1: error" in str(report)
    Path("class/b.c").unlink()
    assert (
        'cup.toml:4: cannot find "code:b.c"'
        in snakepit("tournament", "class/cup.toml", "--fresh", code=2).stderr
    )


def test_no_request_may_name_a_file(server):
    players = [write({"bot.py": PYTHON})]
    for path, body in [("matches", {}), ("tournaments", {"name": "Cup", "format": "series"})]:
        refusal = server.api("POST", path, {**body, "players": players}, 403)
        assert "code: bots can be entered only on" in str(refusal)


def test_stand_ins_on_the_path_are_passed_over_and_node_may_lie_anywhere():
    write({"shims/python3": "#!/bin/sh\nexit 9", "node/secret": ""}, "home")
    Path("home/shims/python3").chmod(0o755)
    Path("home/node/bin").mkdir()
    node = Path(shutil.copy(shutil.which("node"), "home/node/bin")).absolute()
    environment = {**os.environ, "PATH": f"{Path('home/shims').absolute()}:{node.parent}"}
    assert not play(write({"bot.py": PYTHON}), env=environment)["problem"]
    source = f"console.log(process.execPath); require('fs').readFileSync('{node.parent}/../secret')"
    result = play(write({"bot.js": source}, "other"), env=environment)
    assert f"] {node}\n" in result["log"] and "EACCES" in result["log"]


def test_a_missing_compiler_is_the_hosts_trouble():
    Path("rows.toml").write_text(SHELL_ROW + 'build = ["no-such-tool"]\npackage = "its-package"')
    bot = write({"bot.sh": SHELL})
    Path("cup.toml").write_text(f'name = "Cup"\nformat = "series"\nplayers = ["{bot}"]')
    for command in [["play", bot], ["bench", bot], ["tournament", "cup.toml"]]:
        said = snakepit(*command, "--languages", "rows.toml", code=1).stderr
        assert 'no "no-such-tool"; install the package its-package' in said


@pytest.mark.parametrize(
    "text, problem",
    [
        ("", "1: there is no language"),
        ('[languages]\nname = "a"', "1: write [[languages]]"),
        ('\n[[languages]]\nname = "a"\nrun = ["a"]', '2: this language needs "extensions"'),
        (SHELL_ROW + "bild = []", '5: unknown key "bild"; did you mean "build"?'),
        (SHELL_ROW + 'build = "make"', '5: "build" must be a list'),
        (SHELL_ROW + 'build = ["sh -n {main}"]', "5: give each word"),
        (SHELL_ROW + 'build = ["sh", "{mian}"]', "5: unknown placeholder"),
        (SHELL_ROW + 'reads = ["lib"]', '5: "lib" must begin with /'),
        (SHELL_ROW + SHELL_ROW, '7: ".sh" is given twice'),
        (SHELL_ROW + "package = “a”", "5: "),
    ],
)
def test_a_mistake_in_the_languages_is_told_with_its_line(text, problem):
    Path("rows.toml").write_text(text)
    assert f"rows.toml:{problem}" in snakepit("serve", "--languages", "rows.toml", code=2).stderr


def test_each_distinct_source_is_built_once():
    build = "od -An -N8 -tx8 /dev/urandom > stamp"
    Path("rows.toml").write_text(f'{SHELL_ROW}build = ["sh", "-c", "{build}"]')
    source = f"read -r stamp < stamp; echo built $stamp >&2; {SHELL}"
    a, copy = write({"bot.sh": source}, "a"), write({"bot.sh": source}, "copy")
    other = write({"bot.sh": source, "data": ""}, "other")
    log = play(a, a, copy, other, "--languages", "rows.toml", "--builds-at-once", 1)["log"]
    stamps = re.findall(r"code:(\w+).* built (\w+)", log)
    assert len(stamps) == 4 and len({stamp for _, stamp in stamps}) == 2
    assert dict(stamps)["a"] == dict(stamps)["copy"]


def test_a_build_is_not_charged_to_the_bots_clock():
    Path("rows.toml").write_text(SHELL_ROW + 'build = ["sleep", "3"]')
    result = play(write({"bot.sh": SHELL}), "--languages", "rows.toml", "--start-ms", 2000)
    assert result["late_moves"] == 0 and not result["problem"]


def test_a_full_cache_drops_only_bots_that_are_not_playing(background, cache):
    Path("rows.toml").write_text(SHELL_ROW)
    # Bots 1 and 2 meet first. Then bot 0 keeps its first match open.
    sources = ["while read -r line; do :; done", SHELL, SHELL]
    bots = [
        write({"bot.sh": s, f"mark{n}": "x" * 1_100_000}, f"b{n}") for n, s in enumerate(sources)
    ]
    Path("cup.toml").write_text(
        f'name = "Cup"\nformat = "round-robin"\ngames = 1\nplayers = {json.dumps(bots)}'
    )
    flags = ["--build-cache-mb", 1, "--concurrency", 1, "--start-ms", 99_000]
    background("tournament", "cup.toml", "--languages", "rows.toml", *flags)

    def marks():
        return {name for _, _, names in os.walk(cache) for name in names} - {"bot.sh"}

    eventually(lambda: marks() in [{"mark0", "mark1"}, {"mark0", "mark2"}])


def test_the_cache_is_private_and_goes_even_after_a_crash(background, cache):
    stuck = write({"bot.py": "import time\ndef choose_move(turn): time.sleep(99)"}, "stuck")
    arena = background("play", stuck, "--start-ms", 99_000)
    eventually(lambda: list(cache.glob("*/*/bot.py")))
    (folder,) = cache.iterdir()
    assert folder.stat().st_mode & 0o77 == 0
    play(write({"bot.py": PYTHON}))
    assert list(cache.iterdir()) == [folder]
    arena.kill()
    arena.wait()
    play("code:mine")
    assert not list(cache.iterdir())


def test_a_bot_starts_while_many_others_are_on_their_way():
    """Each launch passes descriptors, which the kernel counts against the sender's own limit."""
    sender, receiver = socket.socketpair()
    with sender, receiver, open(os.devnull) as file:
        socket.send_fds(sender, [b"held"], [file.fileno()] * 100)
        assert not play(write({"bot.py": PYTHON}))["problem"]


def test_the_variable_can_only_lower_the_landlock_abi():
    bot = write({"bot.py": PYTHON})
    for abi in ["1", "99"]:
        assert not play(bot, env={**os.environ, "SNAKEPIT_LANDLOCK_ABI": abi})["problem"]
    for abi in ["0", "off"]:
        done = snakepit("play", bot, code=1, env={**os.environ, "SNAKEPIT_LANDLOCK_ABI": abi})
        assert "needs Landlock ABI 1" in done.stderr


def test_a_built_program_that_cannot_be_run_is_its_authors_loss():
    script = 'printf "#!/nowhere\\n" > bot'
    row = 'name = "Odd"\nextensions = [".odd"]\nrun = ["./bot"]\n'
    row += f'build = ["sh", "-c", {json.dumps(script)}]'
    Path("odd.toml").write_text(f"[[languages]]\n{row}")
    Path("bot.odd").write_text("anything")
    (result,) = snakepit_json("play", "code:bot.odd", "--languages", "odd.toml")["results"]
    assert result["reason"] == "forfeit" and "cannot be run" in result["problem"]
