import subprocess

import pytest
from harness import BINARY, Server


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

    def start(*arguments, **options):
        options = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, **options}
        processes.append(subprocess.Popen([BINARY, *map(str, arguments)], text=True, **options))
        return processes[-1]

    yield start
    for process in processes:
        process.kill()
        process.wait()


@pytest.fixture
def server(serve):
    return serve()
