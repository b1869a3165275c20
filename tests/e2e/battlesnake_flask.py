"""A Battlesnake bot on Flask. It prints its port, and keeps what it is sent for GET /seen."""

import logging
import sys

from flask import Flask, request
from werkzeug.serving import make_server

app = Flask(__name__)
seen = []
STEPS = {"up": (0, 1), "down": (0, -1), "left": (-1, 0), "right": (1, 0)}


@app.get("/")
def info():
    return {"apiversion": "1", "color": "#F80"}


@app.get("/seen")
def requests_so_far():
    return seen


@app.post("/<route>")
def play(route):
    game = request.get_json()
    seen.append([route, game])
    if route != "move":
        return "ok"
    board, head = game["board"], game["you"]["body"][0]
    taken = [cell for snake in board["snakes"] for cell in snake["body"]]

    def is_open(move):
        x, y = head["x"] + STEPS[move][0], head["y"] + STEPS[move][1]
        return (
            0 <= x < board["width"] and 0 <= y < board["height"] and {"x": x, "y": y} not in taken
        )

    return {"move": max(STEPS, key=is_open), "shout": "<b>hiss</b>"}


logging.getLogger("werkzeug").setLevel(logging.ERROR)
server = make_server("127.0.0.1", 0, app, threaded=True, ssl_context=tuple(sys.argv[1:]) or None)
print(server.port, flush=True)
server.serve_forever()
