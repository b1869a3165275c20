"""docker/Caddyfile, on loopback, with a certificate of Caddy's own."""

import os
import socket
import ssl
import subprocess
from contextlib import suppress
from http.client import HTTPSConnection

from harness import PATIENT, ROOT, Client, Server, eventually, snakepit

# Keeps Caddy off every other address and port, and out of the system's certificates.
CONTAINED = """{
    admin off
    skip_install_trust
    auto_https disable_redirects
    default_bind 127.0.0.1
}
"""


def test_the_page_and_bots_work_through_caddy(tmp_path):
    server = Server("--data", tmp_path / "data", "--proxy-header", "X-Forwarded-For")
    with socket.create_server(("127.0.0.1", 0)) as free:
        domain = f"localhost:{free.getsockname()[1]}"
    (tmp_path / "Caddyfile").write_text(f"{CONTAINED}import {ROOT / 'docker/Caddyfile'}\n")
    variables = {"SNAKEPIT_DOMAIN": domain, "SNAKEPIT_UPSTREAM": f"127.0.0.1:{server.port}"}
    environment = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), **variables}
    caddy = subprocess.Popen(["caddy", "run"], cwd=tmp_path, env=environment)
    authority = tmp_path / ".local/share/caddy/pki/authorities/local/root.crt"

    def page():
        with suppress(OSError):
            trust = ssl.create_default_context(cafile=authority)
            connection = HTTPSConnection(domain, context=trust)
            connection.request("GET", "/")
            return connection.getresponse().read()

    try:
        assert b"main.js" in eventually(page)
        trust = ssl.create_default_context(cafile=authority)
        browser = Client(f"wss://{domain}/ws", ssl=trust, origin=f"https://{domain}")
        browser.send("hello")
        browser.send("play", **PATIENT)
        browser.send("move", move="right", then=["up"])
        assert browser.until("end")["results"][0]["moves"] == 1
        browser.drop()
        flags = ["--connect", f"https://{domain}", "--pace", "lockstep", "--size", 4]
        assert "bfs" in snakepit("bot", "bfs", *flags, env={"SSL_CERT_FILE": authority}).stdout
    finally:
        caddy.terminate()
        caddy.wait()
        server.stop()
