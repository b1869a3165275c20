"""The published schemas describe all that the server sends."""

import json

import jsonschema
import pytest
from harness import OPENAPI, SCHEMA
from schemas import FOLDER, check_message, check_request, check_response, dereferenced, section

RANDOM = [{"bot": "random", "name": name} for name in "abc"]


def test_the_served_file_needs_no_other_and_says_what_its_source_says(server):
    served = json.loads(server.request("GET", "/api/v1/openapi.json").text)
    alone = dereferenced(served, "served", {"served": served})
    assert alone["paths"] == section("openapi.json", "paths")
    for schema in alone["components"]["schemas"].values():
        jsonschema.Draft202012Validator.check_schema(schema)


def test_the_examples_have_only_documented_fields():
    for example in (FOLDER / "examples").iterdir():
        check_message(json.loads(example.read_text()))


def test_an_unknown_field_fails_the_tests_but_not_a_client():
    waiting = json.loads((FOLDER / "examples/waiting.json").read_text())
    waiting["players"][0]["mood"] = "calm"
    jsonschema.validate(waiting, SCHEMA)
    with pytest.raises(AssertionError, match=r"\.players\[\]\.mood"):
        check_message(waiting)
    with pytest.raises(AssertionError, match="uptime"):
        check_response("GET", "/healthz", 200, {"status": "ok", "uptime": 1})
    assert '"additionalProperties": false' not in json.dumps([SCHEMA, OPENAPI])


def test_a_request_may_set_the_start_time_and_parallel_moves():
    cup = {"players": [{"bot": "remote:ada", "parallel": 2}, "bfs"], "start_ms": 9000}
    check_request("POST", "/api/v1/tournaments", cup)
    check_request("POST", "/api/v1/matches", cup)
    with pytest.raises(jsonschema.ValidationError):
        check_request("POST", "/api/v1/tournaments", {"players": [{"bot": "bfs", "parallel": 0}]})


@pytest.mark.parametrize(
    "cup",
    [
        {"format": "series", "rules": "classic", "size": 4, "players": ["shortcut", "bfs"]},
        {"format": "round-robin", "size": 4, "players": ["shortcut", "bfs"]},
        {"format": "knockout", "size": 4, "players": ["shortcut", "bfs", "random"]},
        {"format": "swiss", "rules": "battle", "variant": "royale", "players": RANDOM},
    ],
    ids=lambda cup: cup["format"],
)
def test_every_route_that_reads_gives_only_documented_fields(server, cup):
    server.new_token("ada")
    made = server.api("POST", "tournaments", {**cup, "games": 2, "seed": 1}, 201)
    server.finished(f"tournaments/{made['id']}")
    match = server.get("matches")["matches"][0]["id"]
    replay = server.get(f"matches/{match}/replay")
    for pattern, operations in OPENAPI["paths"].items():
        path = pattern.removeprefix("/api/v1/")
        path = path.replace("{id}", made["id"] if "tournaments" in path else match)
        path = path.replace("{name}", "ada").replace("profile", "profile?name=shortcut")
        if path.startswith("replays"):
            server.api("POST", path, replay)
        elif (
            "get" in operations
            and not path.startswith("/")
            and not path.endswith(("log", "export"))
            and "{" not in path
        ):
            server.api("GET", path)
