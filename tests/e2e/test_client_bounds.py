"""The C++ client library, fed more than any server sends."""

import base64
import hashlib
import json
import re
import socket
import subprocess
from contextlib import contextmanager, suppress
from pathlib import Path

from harness import BINARY, PATIENCE, ROOT

STARTER = Path(BINARY).with_name("snakepit_starter")
LARGEST = 32 * 2**20


@contextmanager
def dialled():
    """Gives the starter, the connection that it made, and its handshake."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        listener.settimeout(PATIENCE)
        address = f"127.0.0.1:{listener.getsockname()[1]}"
        with subprocess.Popen([STARTER, address], stderr=subprocess.PIPE, text=True) as bot:
            try:
                with listener.accept()[0] as link:
                    link.settimeout(PATIENCE)
                    handshake = b""
                    while not handshake.endswith(b"\r\n\r\n"):
                        handshake += link.recv(1)
                    yield bot, link, handshake
            finally:
                bot.kill()


def accept(link, handshake):
    key = re.search(rb"Sec-WebSocket-Key: (\S+)", handshake)[1]
    proof = base64.b64encode(hashlib.sha1(key + b"258EAFA5-E914-47DA-95CA-C5AB0DC85B11").digest())
    link.sendall(
        b"HTTP/1.1 101 Switching Protocols\r\nConnection: upgrade\r\nUpgrade: websocket\r\n"
        b"Sec-WebSocket-Accept: %s\r\n\r\n" % proof
    )


def frame_head(size):
    return b"\x81\x7f" + size.to_bytes(8, "big")


def test_an_endless_reply_to_the_handshake():
    with dialled() as (bot, link, _):
        with suppress(ConnectionError):
            link.sendall(
                b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n1;" + b"a" * 2**20
            )
        assert "handshake is too long" in bot.stderr.readline()


def test_the_largest_message_is_read():
    error = json.dumps({"type": "error", "code": "limit", "message": "heard"}).encode()
    with dialled() as (bot, link, handshake):
        accept(link, handshake)
        link.sendall(frame_head(LARGEST) + error.ljust(LARGEST))
        assert "the server says: heard" in bot.stderr.readline()


def test_a_larger_message_is_not():
    with dialled() as (bot, link, handshake):
        accept(link, handshake)
        link.sendall(frame_head(LARGEST + 1))
        assert f"more than {LARGEST} bytes" in bot.stderr.readline()


def test_a_line_that_is_too_long_is_passed_over():
    start, turn = (
        json.dumps(json.loads((ROOT / f"protocol/schema/examples/{kind}.json").read_text()))
        for kind in ["start", "turn"]
    )
    lines = "\n".join([start, turn.ljust(LARGEST + 1), turn])
    done = subprocess.run([STARTER], input=lines, capture_output=True, text=True, timeout=PATIENCE)
    assert json.loads(done.stdout)["type"] == "move"
    assert done.stderr == f"ignored a line: it has more than {LARGEST} bytes\n"
