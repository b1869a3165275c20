"""A Battlesnake bot on Python's own server, in a thread of the test. It keeps what it is sent."""

import json
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace


def circle(game):
    return ["up", "right", "down", "left"][game["turn"] % 4]


class WebBot(ThreadingHTTPServer):
    def __init__(self, choose=circle, info=None, pauses=None, tls=None, port=0):
        super().__init__(("127.0.0.1", port), Handler)
        self.choose, self.info, self.pauses = choose, info or {}, pauses or {}
        self.seen, self.busy, self.most_busy = [], 0, 0
        self.lock = threading.Lock()
        if tls:
            self.socket = tls.wrap_socket(self.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.server_port}"
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()

    def handle_error(self, request, client_address):
        pass

    def games(self, route):
        return [call.game for call in self.seen if call.path.endswith(route)]

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()


class Handler(BaseHTTPRequestHandler):
    # It sends the head and the body apart, and holds the body until the head is acknowledged.
    protocol_version = "HTTP/1.1"

    def do_GET(self):
        self.answer("info", None)

    def do_POST(self):
        game = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        self.answer(self.path.rsplit("/", 1)[1], game)

    def answer(self, route, game):
        bot = self.server
        with bot.lock:
            bot.seen.append(SimpleNamespace(path=self.path, headers=self.headers, game=game))
            bot.busy += 1
            bot.most_busy = max(bot.most_busy, bot.busy)
        time.sleep(bot.pauses.get(route, 0))
        body = json.dumps({"move": bot.choose(game)} if route == "move" else bot.info).encode()
        with bot.lock:
            bot.busy -= 1
        self.send_response(200)
        self.send_header("Content-Length", str(len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *arguments):
        pass
