"""What is installed and packaged, and bots that are built outside the checkout."""

import json
import os
import shutil
import subprocess
import urllib.request
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = ROOT / "build/release"


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """An installation that has been moved, so that no path can be built into it."""
    first = tmp_path_factory.mktemp("install") / "first"
    run("cmake", "--install", BUILD, "--prefix", first)
    return first.rename(first.with_name("moved"))


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def build_and_play_starter(prefix, setting):
    shutil.copytree(prefix / "share/snakepit/starters", "mine")
    # In one piece, the libraries build in a third of the time.
    run("cmake", "-S", "mine", "-B", "built", "-G", "Ninja", "-DCMAKE_UNITY_BUILD=ON", setting)
    run("ninja", "-C", "built", "-j", str(len(os.sched_getaffinity(0))))
    flags = ["--seed", "3", "--tick-ms", "60000", "--json"]
    end = json.loads(run(prefix / "bin/snakepit", "play", "exec:built/bot", *flags))
    assert end["results"][0]["eaten"] >= 3


def test_the_installed_binary_serves_its_page_from_any_folder(prefix):
    command = [prefix / "bin/snakepit", "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            url = server.stdout.readline().split()[-1]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert b"main.js" in direct.open(url).read()
            assert b"choose_move" in direct.open(url + "/bot.cpp").read()
        finally:
            server.terminate()
    assert server.returncode == 0


def test_a_bot_builds_through_find_package(prefix):
    build_and_play_starter(prefix, f"-DCMAKE_PREFIX_PATH={prefix}")


def test_a_bot_builds_through_fetch_content_without_node(prefix):
    # Without the web client and the server in the repository, nothing can need them.
    for folder in ["protocol", "bots"]:
        shutil.copytree(ROOT / folder, f"repository/{folder}")
    shutil.copy(ROOT / "CMakeLists.txt", "repository")
    git = ["git", "-C", "repository", "-c", "user.name=test", "-c", "user.email=test@localhost"]
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message", "Copy the libraries")
    build_and_play_starter(prefix, f"-DSNAKEPIT_GIT={Path('repository').resolve().as_uri()}")


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs Debian's packaging tools")
def test_the_deb_holds_the_binary_its_unit_and_its_needs():
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", Path.cwd())
    (deb,) = Path().glob("snakepit_*.deb")
    run("dpkg-deb", "--raw-extract", deb, "root")
    version = run("dpkg-deb", "--field", deb, "Version").strip()
    assert run("root/usr/bin/snakepit", "--version").startswith(f"snakepit {version} (protocol 1,")
    assert "libsqlite3" in run("dpkg-deb", "--field", deb, "Depends")
    for package in run("dpkg-deb", "--field", deb, "Suggests").strip().split(", "):
        # Node often comes from elsewhere than apt.
        assert package == "nodejs" or "ok installed" in run("dpkg-query", "--status", package)
    assert "User=snakepit" in Path("root/usr/lib/systemd/system/snakepit.service").read_text()
    assert "MIT License" in Path("root/usr/share/doc/snakepit/copyright").read_text()
    assert os.access("root/DEBIAN/postinst", os.X_OK)
