"""For bots that tests write: goes round in a square, and calls the test's own code on the way."""

import json
import sys


def play(think=lambda tick: None, at_end=lambda: None, line_end="\n"):
    for line in sys.stdin:
        message = json.loads(line)
        if message["type"] == "turn":
            think(message["tick"])
            move = ["down", "right", "up", "left"][message["tick"] // 2 % 4]
            print(json.dumps({"tick": message["tick"], "move": move}), end=line_end, flush=True)
        elif message["type"] == "end":
            at_end()
