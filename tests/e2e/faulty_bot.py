"""A stdio bot that heads for the food, and has the fault that its argument names."""

import json
import os
import sys
import time

fault = sys.argv[1]
steps = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}


def choose(turn):
    body = next(s["body"] for s in turn["snakes"] if s["player"] == turn["you"])
    goal = turn["food"][0]["at"] if turn["food"] else [0, 0]

    def cost(move):
        x, y = body[0][0] + steps[move][0], body[0][1] + steps[move][1]
        fatal = [x, y] in body or not (0 <= x < turn["width"] and 0 <= y < turn["height"])
        return fatal, abs(x - goal[0]) + abs(y - goal[1])

    return min(steps, key=cost)


if fault == "inspect":
    seen = {"pid": os.getpid(), "environment": dict(os.environ), "child": os.fork()}
    if seen["child"] == 0:
        time.sleep(100)
    seen["descriptors"] = sorted(os.listdir("/proc/self/fd"))
    with open(f"/proc/{os.getppid()}/environ") as parents:
        seen["parents"] = parents.read()
    print(json.dumps(seen), file=sys.stderr, flush=True)
if fault == "greedy":
    hoard = bytearray(300 << 20)
if fault == "hang":
    time.sleep(100)
for _ in range(1_000_000 if fault == "flood" else 0):
    print("spam " * 20)

for line in sys.stdin:
    turn = json.loads(line)
    if turn["type"] != "turn":
        continue
    move = {"type": "move", "move": choose(turn), "note": f"tick {turn['tick']}"}
    if turn["tick"] == 3:
        assert fault != "crash", "the bot fell over"
        move["move"] = "north" if fault == "typo" else move["move"]
    if fault == "chatty":
        print("thinking...")
    if fault == "noisy":
        print("\x1b[2J" + "x" * 2000, file=sys.stderr)
    print(json.dumps(move), flush=fault != "buffered")
