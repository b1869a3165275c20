"""Runs a Python bot, which is a whole program or a file that only defines choose_move(turn)."""

import json
import os
import sys
from types import CodeType, ModuleType


def compiled(file: str) -> CodeType:
    with open(file, encoding="utf-8") as source:
        code: CodeType = compile(source.read(), file, "exec")
    return code


def collect_words(code: CodeType, words: set[str]) -> None:
    """Adds the names and texts that it uses, and those of the modules beside it that it names."""
    for name in set(code.co_names) - words:
        words.add(name)
        path = name.replace(".", "/")
        for file in (f"{path}.py", f"{path}/__init__.py"):
            try:
                collect_words(compiled(file), words)
            except (OSError, SyntaxError, ValueError):
                pass
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            collect_words(constant, words)
        for text in constant if isinstance(constant, tuple) else [constant]:
            if isinstance(text, str):
                words.add('"move"' if text == "move" or '"move":' in text else f"'{text}")


def speaks_protocol(file: str, words: set[str]) -> bool:
    """A test block may read stdin, but only a whole program also writes the key "move"."""
    with open(file, encoding="utf-8") as source:
        text = source.read()
    reads = words & {"stdin", "input", "fileinput", "'/dev/stdin"}
    return '"move"' in words and bool(reads or "open(0" in text or "read(0" in text)


def load(code: CodeType, name: str) -> ModuleType:
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = os.path.abspath(code.co_filename)
    exec(code, module.__dict__)
    return module


def call_each_turn(code: CodeType) -> None:
    turns, moves = open(os.dup(0), "rb"), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    bot = load(code, "main" if code.co_filename == "main.py" else "bot")
    if not callable(getattr(bot, "choose_move", None)):
        sys.exit(f"{code.co_filename} must define choose_move(turn), outside any class or block")
    for line in turns:
        turn = json.loads(line.decode())
        if turn["type"] != "turn":
            continue
        answer = {"type": "move", "tick": turn["tick"]}
        move = bot.choose_move(turn)
        answer.update(move if isinstance(move, dict) else {"move": move})
        sys.stderr.flush()
        os.write(moves, json.dumps(answer).encode() + b"\n")


def main() -> None:
    del sys.argv[0]
    sys.path.insert(0, os.getcwd())
    code = compiled(sys.argv[0])
    words: set[str] = set()
    collect_words(code, words)
    if "choose_move" in words and not speaks_protocol(sys.argv[0], words):
        return call_each_turn(code)
    sys.stdout = open(1, "w", buffering=1, encoding="utf-8", closefd=False)
    load(code, "__main__")
    if not words & {"stdin", "input", "fileinput", '"move"'}:
        sys.exit(f"{sys.argv[0]} neither defines choose_move(turn) nor reads turns from stdin")


try:
    main()
except Exception as error:
    frames = error.__traceback__
    while frames and frames.tb_frame.f_globals is globals():
        frames = frames.tb_next
    sys.__excepthook__(type(error), error.with_traceback(frames), frames)
    sys.exit(1)
