"""What the benchmark scripts share."""

import http.client
import json
import os
import re
import resource
import statistics
import subprocess
import tempfile
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.getenv("SNAKEPIT_BINARY", ROOT / "build/release/snakepit"))


def bench(*arguments):
    command = [BINARY, "bench", *map(str, arguments), "--json"]
    return json.loads(subprocess.check_output(command))


def median_and_range(runs, digits=0):
    middle, low, high = (f"{pick(runs):,.{digits}f}" for pick in (statistics.median, min, max))
    return f"{middle} ({low} to {high})"


def write_table(page, name, rows):
    """Replaces the table that follows the comment <!-- name --> in a page of the manual."""
    heading, *body = rows
    lines = [heading, ["---"] * len(heading), *body]
    table = "".join(f"| {' | '.join(map(str, line))} |\n" for line in lines)
    print(table)
    path = ROOT / "docs" / page
    text, found = re.subn(
        rf"(<!-- {name} -->\n\n)(\|.*\n)*", lambda match: match[1] + table, path.read_text()
    )
    assert found == 1, f"{page} has no table called {name}"
    path.write_text(text)


def memory_mib(pid):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) / 1024


def cpu_seconds(pid):
    fields = Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def allow_all_descriptors():
    _, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, most))


def wait_until(condition, pause):
    most_seconds = 300
    deadline = time.monotonic() + most_seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"the arena took more than {most_seconds} s"
        time.sleep(pause)
    return found


def seconds_to_play(arena, pause=0.1, **cup):
    """Plays a tournament, asking for its report after each pause. Gives the time and the report."""
    began = time.monotonic()
    path = f"tournaments/{arena.api('POST', 'tournaments', {'seed': 1, **cup})['id']}"
    report = wait_until(
        lambda: (now := arena.api("GET", path))["state"] != "running" and now, pause
    )
    assert report["state"] == "finished" and not report["problems"], json.dumps(report)
    return time.monotonic() - began, report


def hand_in_class(arena):
    """Thirty students hand in the Python starter. Gives their names."""
    names = [f"student{number}" for number in range(30)]
    starter = (ROOT / "bots/starters/bot.py").read_text()

    def hand_in(name):
        token = arena.api("POST", "tokens", {"name": name})["token"]
        url = f"http://127.0.0.1:{arena.port}/api/v1/entrants/{name}/versions?filename=bot.py"
        source = f"{starter}\n# {name}\n".encode()
        request = urllib.request.Request(url, source, {"Authorization": f"Bearer {token}"})
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request).close()

    with ThreadPoolExecutor(30) as students:
        list(students.map(hand_in, names))
    return names


def count_handed_in(arena):
    return sum("version" in row for row in arena.api("GET", "bots")["entrants"])


class Arena:
    """A server with an empty data folder, for the length of a with block."""

    def __init__(self, *flags):
        self.flags = [str(flag) for flag in flags]

    def __enter__(self):
        self.data = tempfile.TemporaryDirectory()
        self.process = subprocess.Popen(
            [BINARY, "serve", "--port", "0", "--data", self.data.name, *self.flags],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={"SNAKEPIT_OPERATOR_TOKEN": "benchmark"},
        )
        self.pid = self.process.pid
        self.port = int(self.process.stdout.readline().rsplit(b":", 1)[1])
        return self

    def __exit__(self, *_):
        self.process.terminate()
        self.process.wait()
        self.data.cleanup()

    def api(self, method, path, body=None):
        with closing(http.client.HTTPConnection("127.0.0.1", self.port)) as connection:
            headers = {"Authorization": "Bearer benchmark"}
            connection.request(method, f"/api/v1/{path}", body and json.dumps(body), headers)
            response = connection.getresponse()
            assert response.status < 400, response.read()
            return json.load(response)
