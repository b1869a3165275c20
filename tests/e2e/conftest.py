import subprocess

import pytest
from harness import BINARY, Server
from nats import Nats


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def serve():
    """Starts servers, and checks that each of them stops cleanly."""
    servers = []

    def start(*flags, **options):
        servers.append(Server(*flags, **options))
        return servers[-1]

    yield start
    for server in servers:
        killed = server.process.returncode is not None
        assert server.stop() == 0 or killed, server.log()
        assert "internal error" not in server.log()


@pytest.fixture
def background():
    """Starts the binary, and ends it with the test."""
    processes = []

    def start(*arguments, binary=BINARY, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **options}
        processes.append(subprocess.Popen([binary, *map(str, arguments)], text=True, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def server(serve):
    return serve()


@pytest.fixture
def start_nats():
    servers = []

    def start(*flags):
        servers.append(Nats(*flags))
        return servers[-1]

    yield start
    for server in servers:
        server.kill()


@pytest.fixture
def nats(start_nats):
    return start_nats()


@pytest.fixture
def start_worker(nats, background, tmp_path):
    """What a worker logs is in its `log`."""
    logs = []

    def start(*flags, **options):
        logs.append(tmp_path / f"worker-{len(logs)}.log")
        place = ["--queue", nats.url("worker"), "--data", tmp_path / "cache"]
        with logs[-1].open("w") as log:
            worker = background("worker", *place, *flags, stderr=log, **options)
        worker.log = logs[-1].read_text
        return worker

    return start
