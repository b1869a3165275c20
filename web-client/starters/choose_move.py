# choose_move runs every tick. Return "up", "down", "left" or "right".
# A cell is [x, y]. [0, 0] is the top left, and y grows downward.
#
# turn["width"], turn["height"]   the size of the board
# turn["you"]      your player number
# turn["snakes"]   each has "player", "body" (cells, head first), "score"
#                  and "moves_left" (until it must eat, or None)
# turn["food"]     each has "at" (a cell) and "value"
# turn["hazards"]  cells that drain health in a battle

from typing import Any

STEPS = {"up": (0, -1), "down": (0, 1), "left": (-1, 0), "right": (1, 0)}


def choose_move(turn: Any) -> str:
    me = next(s for s in turn["snakes"] if s["player"] == turn["you"])
    head = me["body"][0]
    goal = turn["food"][0]["at"] if turn["food"] else me["body"][-1]
    taken = [cell for snake in turn["snakes"] for cell in snake["body"]]

    # Take the free cell that is nearest to the food.
    best, nearest = "up", 9999
    for move, (dx, dy) in STEPS.items():
        x, y = head[0] + dx, head[1] + dy
        inside = 0 <= x < turn["width"] and 0 <= y < turn["height"]
        distance = abs(x - goal[0]) + abs(y - goal[1])
        if inside and [x, y] not in taken and distance < nearest:
            best, nearest = move, distance

    print("at", head, "going", best)  # "Try it" shows this beside the tick.
    return best
