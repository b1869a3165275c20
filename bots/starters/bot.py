"""A first Snakepit bot. Start the server, then: python3 bot.py [ws://host:port/ws]"""

import asyncio
import json
import sys
from typing import Any

import websockets

STEPS = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}


def choose_move(turn: Any) -> str:
    """Edit this. It takes the free cell nearest to the food."""
    body = next(s["body"] for s in turn["snakes"] if s["player"] == turn["you"])
    goal = turn["food"][0]["at"] if turn["food"] else body[-1]

    def cost(move: str) -> tuple[bool, int]:
        x, y = body[0][0] + STEPS[move][0], body[0][1] + STEPS[move][1]
        fatal = [x, y] in body or not (0 <= x < turn["width"] and 0 <= y < turn["height"])
        return fatal, abs(x - goal[0]) + abs(y - goal[1])

    return min(STEPS, key=cost)


async def main(url: str = "ws://127.0.0.1:8080/ws") -> None:
    async with websockets.connect(url) as server:  # type: ignore[attr-defined]
        await server.send(json.dumps({"type": "hello", "protocol": 1, "name": "starter"}))
        await server.send(json.dumps({"type": "play", "rules": "snek", "opponents": ["shortcut"]}))
        while (message := json.loads(await server.recv()))["type"] != "end":
            if message["type"] == "turn":
                move = {"type": "move", "tick": message["tick"], "move": choose_move(message)}
                await server.send(json.dumps(move))
            elif message["type"] == "out":
                print("Out with {score} points ({reason}). Others play on.".format(**message))
            elif message["type"] == "error":
                sys.exit(message["message"])
        for result in sorted(message["results"], key=lambda entry: int(entry["rank"])):
            print("{rank}. {name}: {score} points, {reason}".format(**result))


asyncio.run(main(*sys.argv[1:]))
