"""Measures the memory of idle connections, then soaks the server. Takes the minutes to soak."""

import asyncio
import json
import random
import sys
import time
from collections import Counter
from pathlib import Path

import websockets
from figures import Arena, allow_all_descriptors, memory_mib, write_table

MINUTES = float(sys.argv[1]) if len(sys.argv) > 1 else 10
IDLE = 4000
VISITORS = 100


async def connect(arena):
    client = await websockets.connect(f"ws://127.0.0.1:{arena.port}/ws", ping_interval=None)
    await client.send('{"type":"hello"}')
    await client.recv()
    return client


async def idle_kib(arena):
    before = memory_mib(arena.pid)
    clients = [await connect(arena) for _ in range(IDLE)]
    each = (memory_mib(arena.pid) - before) * 1024 / IDLE
    await asyncio.gather(*(client.close() for client in clients))
    return each


async def visit(arena, dice, recent, seen):
    """Plays, waits in a room, browses or watches for a while, then says goodbye or vanishes."""
    client = await connect(arena)
    wishes = [
        {"type": "play", "opponents": ["shortcut"], "tick_ms": 50},
        {"type": "play", "rules": "battle", "opponents": ["cautious"], "pace": "lockstep"},
        {"type": "play", "room": f"room {dice.randrange(20)}"},
        {"type": "browse"},
        {"type": "watch", "match": recent[0], "max_fps": 10},
    ]
    await client.send(json.dumps(dice.choice(wishes)))

    async def answer():
        async for text in client:
            message = json.loads(text)
            seen[message["type"]] += 1
            if message["type"] == "start":
                recent[0] = message["match"]
            elif message["type"] == "turn":
                move = ["right", "down", "left", "up"][message["tick"] % 4]
                await client.send(json.dumps({"type": "move", "move": move}))

    try:
        await asyncio.wait_for(answer(), dice.uniform(0.2, 4))
    except asyncio.TimeoutError:
        pass
    if dice.random() < 0.5:
        client.transport.abort()
    await client.close()


async def soak(arena):
    until = time.monotonic() + 60 * MINUTES
    seen, recent = Counter(), [""]

    async def visitor(seed):
        dice = random.Random(seed)
        while time.monotonic() < until:
            await visit(arena, dice, recent, seen)
            seen["visits"] += 1

    crowd = asyncio.gather(*map(visitor, range(VISITORS)))
    await asyncio.sleep(60 * MINUTES / 5)
    early = memory_mib(arena.pid)
    await asyncio.sleep(until - time.monotonic())
    late = memory_mib(arena.pid)
    await crowd
    await asyncio.sleep(1)
    descriptors = len(list(Path(f"/proc/{arena.pid}/fd").iterdir()))
    return [
        ["Visits, and seats taken", f"{seen['visits']:,} and {seen['start']:,}"],
        [f"Memory after {MINUTES / 5:g} minutes of visits", f"{early:.1f} MiB"],
        [f"Memory after {MINUTES:g} minutes", f"{late:.1f} MiB"],
        ["Open descriptors afterwards", descriptors],
    ]


allow_all_descriptors()
with Arena() as quiet:
    rows = [["What", "Measured"], ["An idle connection", f"{asyncio.run(idle_kib(quiet)):.1f} KiB"]]
with Arena() as busy:
    rows += asyncio.run(soak(busy))
write_table("performance.md", "memory", rows)
