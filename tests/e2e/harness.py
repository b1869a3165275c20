"""Real servers and clients. Every message from a server is checked against the schema."""

import asyncio
import http.client
import json
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import websockets.version
from schemas import FILES, check_message, check_request, check_response

ROOT = Path(__file__).resolve().parents[2]
BINARY = os.environ.get("SNAKEPIT_BINARY", str(ROOT / "build/release/snakepit"))
SCHEMA = FILES["protocol.schema.json"]
# Only a hang takes this long.
PATIENCE = 60
# A tick that no test waits out.
PATIENT = {"pace": "lockstep", "tick_ms": 60000}
OPERATOR = "the-operator-token"
OPENAPI = FILES["openapi.json"]


def eventually(look):
    """Returns the first true value that `look` gives."""
    give_up = time.monotonic() + PATIENCE
    while not (found := look()):
        assert time.monotonic() < give_up
        time.sleep(0.01)
    return found


def script(fault):
    """The BOT for a program with that fault."""
    return f"exec:{sys.executable} -I -S {Path(__file__).with_name('faulty_bot.py')} {fault}"


def write_bot(source, name="bot.py"):
    """Writes a Python bot that may use circling.play, and gives its BOT."""
    Path("circling.py").write_text(Path(__file__).with_name("circling.py").read_text())
    Path(name).write_text(f"import os, sys, time; from circling import play\n{source}\n")
    return f"exec:{sys.executable} {name}"


def snakepit(*arguments, code=0, **options):
    command = [BINARY, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, timeout=PATIENCE, **options)
    assert done.returncode == code, done.stderr
    return done


def snakepit_json(*arguments, **options):
    return json.loads(snakepit(*arguments, "--json", **options).stdout)


class Server:
    def __init__(self, *flags, command=None, **options):
        self.log_file = tempfile.TemporaryFile("a+")
        command = command or [BINARY, "serve", "--port", "0", *map(str, flags)]
        options.setdefault("env", {**os.environ, "SNAKEPIT_OPERATOR_TOKEN": OPERATOR})
        self.process = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=self.log_file, text=True, **options
        )
        first_line = self.process.stdout.readline()
        assert "http://" in first_line, self.log()
        self.url = first_line.split()[-1]
        self.port = int(self.url.rsplit(":", 1)[1])
        self.ws_url = f"ws://127.0.0.1:{self.port}/ws"
        self.clients = []

    def log(self):
        self.log_file.seek(0)
        return self.log_file.read()

    def stop(self):
        for client in self.clients:
            client.drop()
        self.process.terminate()
        return self.process.wait(PATIENCE)

    def connect(self, **options):
        self.clients.append(Client(self.ws_url, **options))
        return self.clients[-1]

    def greet(self, name="mine", **hello):
        client = self.connect()
        client.send("hello", protocol=1, name=name, **hello)
        client.welcome = client.next("welcome")
        return client

    def play(self, name="mine", **settings):
        client = self.greet(name)
        client.send("play", **settings)
        client.start = client.next("start")
        return client

    def request(self, method, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        connection.request(method, path, body, {k.replace("_", "-"): v for k, v in headers.items()})
        response = connection.getresponse()
        response.text = response.read().decode()
        connection.close()
        return response

    def api(self, method, path, body=None, status=200, token=OPERATOR):
        path = f"/api/v1/{path}"
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        text = json.dumps(body) if isinstance(body, dict) else body
        response = self.request(method, path, text, **headers)
        assert response.status == status, response.text
        if status < 400 and isinstance(body, dict):
            check_request(method, path, body)
        return check_response(method, path, status, json.loads(response.text))

    def get(self, path, status=200):
        return self.api("GET", path, status=status, token=None)

    def finished(self, path):
        return eventually(lambda: (found := self.get(path))["state"] == "finished" and found)

    def metric(self, name):
        lines = self.request("GET", "/metrics").text.splitlines()
        values = dict(line.rsplit(" ", 1) for line in lines if not line.startswith("#"))
        return float(values.get(f"snakepit_{name}", 0))

    def assert_still_plays(self):
        bot = self.play(**PATIENT)
        bot.send("move", move="right", then=["up"])
        assert bot.until("end")["results"][0]["moves"] == 1

    def plain_socket(self):
        return socket.create_connection(("127.0.0.1", self.port), timeout=PATIENCE)

    def new_token(self, name):
        return self.api("POST", "tokens", {"name": name}, 201)["token"]


class Client:
    """A blocking WebSocket. It reads only while it is asked to."""

    def __init__(self, url, **options):
        if "extra_headers" in options and int(websockets.version.version.split(".")[0]) >= 14:
            options["additional_headers"] = options.pop("extra_headers")

        async def connect():
            return await websockets.connect(url, max_size=None, ping_interval=None, **options)

        self.loop = asyncio.new_event_loop()
        self.socket = self.wait(connect())

    def wait(self, action):
        return self.loop.run_until_complete(asyncio.wait_for(action, PATIENCE))

    def send_raw(self, text):
        self.wait(self.socket.send(text))

    def send(self, kind, **fields):
        self.send_raw(json.dumps({"type": kind, **fields}))

    def receive(self):
        return check_message(json.loads(self.wait(self.socket.recv())))

    def next(self, kind):
        message = self.receive()
        assert message["type"] == kind, message
        return message

    def until(self, kind):
        while (message := self.receive())["type"] != kind:
            assert message["type"] != "error", message
        return message

    def is_closed_next(self):
        try:
            self.receive()
        except websockets.ConnectionClosed:
            return True
        return False

    def drop(self):
        """Vanishes without a goodbye."""
        if not self.loop.is_closed():
            self.socket.transport.abort()
            self.wait(self.socket.wait_closed())
            self.loop.close()
