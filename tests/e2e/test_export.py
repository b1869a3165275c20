"""Passing a match on: as a page, as a clip, and under a name that says what it is."""

import base64
import json
import re
import urllib.request
import zlib
from datetime import date
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote

import pytest
from harness import snakepit, snakepit_json, write_bot
from PIL import Image, ImageSequence

MARKUP = "</script><img src=x>"


def record(*arguments):
    snakepit_json("play", *arguments, "--seed", 1, "--replay", "replay.json")
    return json.loads(Path("replay.json").read_text())


def export(name, *flags, **options):
    return snakepit("export", "replay.json", "-o", name, *flags, **options)


def frames_in(page):
    stretches = re.findall(r'data-from="\d+">([^<]*)<', page)
    assert stretches
    return "".join(zlib.decompress(base64.b64decode(one)).decode() for one in stretches)


def download(server, path):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(f"http://127.0.0.1:{server.port}/api/v1/{path}") as response:
        name = re.search(r"filename\*=UTF-8''(\S+)", response.headers["Content-Disposition"])[1]
        return unquote(name), response.read()


def test_the_page_of_an_ordinary_match_is_under_a_megabyte():
    record("shortcut", "perturbed", "hybrid", "marathon:effort=2000")
    export("match.html")
    assert Path("match.html").stat().st_size < 10**6


def test_nothing_that_a_bot_printed_goes_into_a_page():
    replay = record(write_bot("raise ValueError('my secret line')"), "bfs")
    assert "my secret line" in json.dumps(replay)
    export("match.html")
    page = Path("match.html").read_text()
    assert "my secret line" not in page + frames_in(page)


def test_a_clip_has_a_picture_for_each_tick_of_its_range():
    record("shortcut", "hamilton")
    export("clip.gif", "--from", 10, "--to", 30)
    with Image.open("clip.gif") as clip:
        pictures = [one.convert("RGB").tobytes() for one in ImageSequence.Iterator(clip)]
    assert len(pictures) == len(set(pictures)) == 21


@pytest.mark.parametrize(
    "game",
    [
        ["hamilton", "--rules", "classic", "--size", 20],
        ["bfs", "--size", 100],
        ["bfs"] * 40 + ["--size", 3],
        ["random"] * 16 + ["--rules", "battle", "--size", 19, "--variant", "wrapped"],
    ],
)
def test_any_match_makes_a_clip_of_bounded_size(game):
    record(*game)
    export("clip.gif", "--from", 0, "--to", 10**9)
    with Image.open("clip.gif") as clip:
        assert clip.n_frames <= 301 and max(clip.size) <= 1000


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["clip.gif", "--from", 9, "--to", 3], "from tick 9 to 3"),
        (["clip.gif", "--from", 10**6], "the match has ticks 0 to"),
        (["match.html", "--from", 3], "only a .gif"),
        (["match.mp4"], ".html, .gif or .jsonl"),
    ],
)
def test_a_mistake_is_named_and_no_file_is_written(arguments, cause):
    record("bfs")
    assert cause in export(*arguments, code=2).stderr
    assert not Path(arguments[0]).exists()


def test_an_ending_alone_names_the_file():
    record("bfs", "shortcut:buffer=4")
    export(".gif")
    assert Path(f"bfs-vs-shortcut-buffer-{date.today()}.gif").exists()


def test_downloads_are_named_after_the_players_whose_names_stay_text(server):
    players = [{"name": name, "bot": "bfs"} for name in [MARKUP, 'Zoë "x"']]
    match = server.api("POST", "matches", {"players": players, "seed": 1}, 201)["id"]
    server.finished(f"matches/{match}")
    files = dict(
        download(server, f"matches/{match}/{path}")
        for path in ["export?format=html", "export?format=gif", "replay"]
    )
    for name in files:
        assert re.fullmatch(r"script-img-src-x-vs-Zoë-x-\d{4}-\d\d-\d\d\.(html|gif|json)", name)
    page, clip, _ = files.values()
    assert MARKUP not in page.decode() and MARKUP in frames_in(page.decode())
    assert Image.open(BytesIO(clip)).n_frames > 1
