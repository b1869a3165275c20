"""A first Snakepit bot.

python3 bot.py ws://127.0.0.1:8080/ws    plays one match; with SNAKEPIT_TOKEN set, as an entrant
python3 bot.py ADDRESS --ladder snek     as an entrant, plays rated matches against others
snakepit play "exec:python3 bot.py"      plays on stdin and stdout
"""

# What only the network needs is imported there, so that a game on stdin starts quickly.
from __future__ import annotations

import json
import os
import sys

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

NAME = "starter"
PLAY = {"type": "play", "rules": "snek", "opponents": ["shortcut"]}
STEPS = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}


def choose_move(turn: Any) -> str:
    """Edit this. It takes the free cell nearest to the food. Print to sys.stderr to debug."""
    body = next(s["body"] for s in turn["snakes"] if s["player"] == turn["you"])
    taken = [cell for snake in turn["snakes"] for cell in snake["body"]] + turn.get("walls", [])
    goal = turn["food"][0]["at"] if turn["food"] else body[-1]

    def cost(move: str) -> tuple[bool, int]:
        x, y = body[0][0] + STEPS[move][0], body[0][1] + STEPS[move][1]
        fatal = [x, y] in taken or not (0 <= x < turn["width"] and 0 <= y < turn["height"])
        return fatal, abs(x - goal[0]) + abs(y - goal[1])

    return min(STEPS, key=cost)


def answer(turn: Any) -> str:
    move = {"type": "move", "match": turn["match"], "tick": turn["tick"]}
    return json.dumps({**move, "move": choose_move(turn)})


async def converse(server: Any, site: str, hello: dict[str, Any], ladder: str) -> None:
    """Returns when the connection closes."""
    await server.send(json.dumps(hello))
    async for text in server:
        message = json.loads(text)
        if message["type"] == "turn":
            await server.send(answer(message))
        elif message["type"] == "welcome":
            print("Connected as", message["name"], flush=True)
            if ladder:
                await server.send(json.dumps({"type": "ladder", "rules": ladder}))
            elif not hello["token"] and not hello["resume"]:
                await server.send(json.dumps(PLAY))
            hello["resume"] = message["resume"]
        elif message["type"] == "start":
            print(f"Playing. Watch at {site}/#/match/{message['match']}", flush=True)
        elif message["type"] == "out":
            print("Out with {score} points ({reason}). Others play on.".format(**message))
        elif message["type"] == "end":
            for result in sorted(message["results"], key=lambda entry: int(entry["rank"])):
                print("{rank}. {name}: {score} points, {reason}".format(**result), flush=True)
            if not hello["token"]:
                sys.exit()
        elif message["type"] == "error":
            if message["code"] not in ("bad_resume", "shutting_down", "not_stored"):
                sys.exit(message["message"])
            hello["resume"] = ""


async def dial(url: str, ladder: str) -> None:
    import asyncio
    import importlib
    import re

    try:
        websockets = importlib.import_module("websockets")
    except ImportError:
        sys.exit("Run `pip install websockets`, or on Debian use /usr/bin/python3.")
    site = re.sub("^ws(s?):", r"http\1:", url if "://" in url else f"http://{url}")
    site = site.rstrip("/").removesuffix("/ws")
    hello = {"type": "hello", "name": NAME, "token": os.getenv("SNAKEPIT_TOKEN"), "resume": ""}
    while True:
        problem: object = "the connection closed"
        try:
            async with websockets.connect(f"ws{site[4:]}/ws", max_size=2**25) as server:
                await converse(server, site, hello, ladder)
        except (OSError, websockets.InvalidHandshake) as error:
            problem = error
        except (asyncio.TimeoutError, websockets.ConnectionClosed):
            pass
        print(f"{site}: {problem}; trying again", file=sys.stderr)
        await asyncio.sleep(1)


def read_arguments() -> tuple[str, str]:
    import argparse

    parser = argparse.ArgumentParser()
    parser.add_argument("address", nargs="?", default="ws://127.0.0.1:8080/ws")
    parser.add_argument("--ladder", metavar="RULES", help="play rated matches under these rules")
    given = parser.parse_args()
    if given.ladder is not None and not given.ladder.isidentifier():
        sys.exit("--ladder needs RULES, as in --ladder snek")
    if given.ladder and not os.getenv("SNAKEPIT_TOKEN"):
        sys.exit("--ladder needs SNAKEPIT_TOKEN; ask the host for a token")
    return given.address, given.ladder


if __name__ == "__main__":
    if sys.argv[1:] or sys.stdin.isatty():
        import asyncio

        try:
            asyncio.run(dial(*read_arguments()))
        except KeyboardInterrupt:
            pass
    else:
        for received in map(json.loads, sys.stdin):
            if received["type"] == "turn":
                print(answer(received), flush=True)
