"""A real NATS server on loopback, and a bare client with which a test can act as a worker."""

import json
import os
import re
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

from harness import PATIENCE, ROOT, eventually

NATS_SERVER = shutil.which("nats-server") or "/usr/sbin/nats-server"
CONFIGURATION = ROOT / "server/package/nats.conf"
PASSWORDS = {"arena": "the-arenas-secret", "worker": "the-workers-secret"}


class Nats:
    """Has the shipped configuration, unless it is given flags."""

    def __init__(self, *flags):
        self.flags = flags or ("-c", CONFIGURATION)
        self.folder = Path(tempfile.mkdtemp(dir="."))
        self.port = -1
        self.start()

    def start(self):
        log = self.folder / "log"
        log.write_text("")
        place = ["-a", "127.0.0.1", "-p", self.port, "-sd", self.folder, "-l", log]
        passwords = {f"{user.upper()}_PASSWORD": word for user, word in PASSWORDS.items()}
        self.process = subprocess.Popen(
            [NATS_SERVER, *map(str, [*self.flags, *place])], env={**os.environ, **passwords}
        )
        eventually(lambda: "Server is ready" in log.read_text())
        self.port = int(re.search(r"client connections on [\d.]+:(\d+)", log.read_text())[1])

    def kill(self):
        self.process.kill()
        self.process.wait()

    def url(self, user):
        return f"nats://{user}:{PASSWORDS[user]}@127.0.0.1:{self.port}"

    def stored_jobs(self):
        with Connection(self, "arena") as arena:
            info = json.loads(arena.request("$JS.API.STREAM.INFO.SNAKEPIT_JOBS"))
        return info.get("state", {}).get("messages")


class Connection:
    def __init__(self, nats, user):
        self.socket = socket.create_connection(("127.0.0.1", nats.port), timeout=PATIENCE)
        self.lines = self.socket.makefile("rb")
        self.inbox = f"snakepit.worker.{os.urandom(6).hex()}"
        self.subscriptions = 0
        self.messages = []
        hello = {"user": user, "pass": PASSWORDS[user], "verbose": False}
        self.socket.sendall(f"CONNECT {json.dumps(hello)}\r\n".encode())
        self.subscribe(f"{self.inbox}.>")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.lines.close()
        self.socket.close()

    def subscribe(self, subject):
        self.subscriptions += 1
        self.socket.sendall(f"SUB {subject} {self.subscriptions}\r\n".encode())

    def publish(self, subject, data=b"", reply_to=""):
        self.socket.sendall(f"PUB {subject} {reply_to} {len(data)}\r\n".encode() + data + b"\r\n")

    def flush(self):
        """Takes in all that the server has to say so far, and gives its errors."""
        self.socket.sendall(b"PING\r\n")
        errors = []
        while (words := self.lines.readline().decode().split()) != ["PONG"]:
            if words[0] == "MSG":
                data = self.lines.read(int(words[-1]) + 2)[:-2]
                self.messages.append((words[1], words[3] if len(words) == 5 else "", data))
            elif words[0] == "PING":
                self.socket.sendall(b"PONG\r\n")
            elif words[0] == "-ERR":
                errors.append(" ".join(words))
        return errors

    def take(self, subject):
        """The first message whose subject begins so, as (subject, reply to, data), or None."""
        assert self.flush() == []
        found = next((one for one in self.messages if one[0].startswith(subject)), None)
        if found:
            self.messages.remove(found)
        return found

    def request(self, subject, data=b""):
        self.publish(subject, data, f"{self.inbox}.reply")
        return eventually(lambda: self.take(f"{self.inbox}.reply"))[2]


class FalseWorker(Connection):
    """Takes jobs as a worker does, and sends whatever results the test likes."""

    def __init__(self, nats, release):
        super().__init__(nats, "worker")
        self.id = self.inbox.split(".")[-1]
        self.release = release

    def ask(self, topic, body=b"", **fields):
        about = {"worker": self.id, "match": self.job["match"], "ticket": self.job["ticket"]}
        head = json.dumps({**about, **fields}).encode()
        subject = f"snakepit.arena.{self.job['arena']}.{topic}"
        return json.loads(self.request(subject, head + b"\n" + body))["verdict"]

    def queues(self):
        status = {"id": self.id, "name": "false", "release": self.release, "slots": 1}
        status.update(languages=[], jobs=[])
        self.publish("snakepit.arena.all.status", json.dumps(status).encode())
        orders = self.take(f"{self.inbox}.orders")
        return orders and [queue["name"] for queue in json.loads(orders[2])["queues"]]

    def take_job(self):
        subject = f"$JS.API.CONSUMER.MSG.NEXT.SNAKEPIT_JOBS.{eventually(self.queues)[0]}"

        def pull():
            self.publish(subject, b'{"batch":1,"no_wait":true}', f"{self.inbox}.jobs")
            return self.take("snakepit.jobs")

        _, receipt, text = eventually(pull)
        self.job = json.loads(text)
        assert self.ask("take", receipt=receipt) == "play"
        return self.job

    def send_result(self, replay, **fields):
        seats = [{"total_us": 1, "longest_us": 1} for _ in replay["players"]]
        body = f"{json.dumps({'seats': seats, 'log': ''})}\n{json.dumps(replay)}".encode()
        return self.ask(
            "result", body, **{"bytes": len(body), "offset": 0, "stood_still": False, **fields}
        )
