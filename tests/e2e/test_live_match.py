"""The match protocol over real sockets."""

import json

import jsonschema
import pytest
from harness import PATIENT, ROOT, SCHEMA, snakepit_json


def test_the_schema_has_one_valid_example_of_each_message():
    jsonschema.Draft202012Validator.check_schema(SCHEMA)
    examples = {p.stem: json.loads(p.read_text()) for p in ROOT.glob("protocol/schema/examples/*")}
    sides = SCHEMA["$defs"]["client_message"]["oneOf"] + SCHEMA["$defs"]["server_message"]["oneOf"]
    assert set(examples) == {side["$ref"].split("/")[-1] for side in sides}
    for kind, example in examples.items():
        assert example["type"] == kind
        jsonschema.validate(example, SCHEMA)


def test_a_match_from_start_to_end(server):
    bot = server.play(opponents=["shortcut"], seed="7", **PATIENT)
    assert [player["name"] for player in bot.start["players"]] == ["mine", "shortcut"]
    first = bot.next("turn")
    assert (first["tick"], first["last"], first["snakes"][0]["body"]) == (0, None, [[0, 0]])
    bot.send("move", tick=0, move="RIGHT", then=["right", "down"])
    turn = bot.next("turn")
    assert (turn["tick"], turn["last"]["source"]) == (3, "queued")
    bot.send("move", tick=3, move="up", then=["up"])
    assert bot.next("out")["reason"] == "wall"
    end = bot.next("end")
    alone = snakepit_json("play", "shortcut", "--seed", 7)["results"][0]
    assert end["seed"] == "7"
    assert end["results"][1] == {**alone, "player": 1}
    assert (end["results"][0]["moves"], end["results"][0]["rank"]) == (4, 2)


@pytest.mark.parametrize("pace", ["fixed", "lockstep"])
def test_a_silent_bot_keeps_its_heading_into_the_wall(server, pace):
    bot = server.play(pace=pace, tick_ms=10)
    bot.send("move", tick=0, move="right")
    result = bot.until("end")["results"][0]
    assert (result["reason"], result["moves"], result["late_moves"]) == ("wall", 9, 9)


def test_a_late_move_is_dropped_without_an_error(server):
    bot = server.play(tick_ms=20)
    bot.send("move", tick=0, move="right")
    while (turn := bot.next("turn"))["tick"] < 2:
        pass
    assert turn["last"]["source"] == "default"
    bot.send("move", tick=1, move="up")
    assert bot.until("end")["results"][0]["moves"] == 9


def test_a_dropped_player_returns_to_its_seat(server):
    bot = server.play(**PATIENT)
    bot.send("move", tick=0, move="right")
    bot.next("turn")
    turn = bot.next("turn")
    bot.drop()
    back = server.greet(resume=bot.welcome["resume"])
    assert back.next("start") == bot.start
    assert back.next("turn")["snakes"] == turn["snakes"]
    back.send("move", tick=1, move="up")
    assert back.next("end")["results"][0]["reason"] == "wall"


def test_a_returning_player_gets_the_end_it_missed(server):
    bot = server.play(tick_ms=20)
    watcher = server.connect()
    watcher.send("watch", match=bot.start["match"])
    watcher.next("snapshot")
    bot.send("move", tick=0, move="right")
    bot.drop()
    end = watcher.until("end")
    assert server.greet(resume=bot.welcome["resume"]).next("end") == end


def test_bad_messages_get_errors_and_the_match_goes_on(server):
    bot = server.play(**PATIENT)
    bot.next("turn")
    faults = {
        '{"type":': "bad_json",
        b"{}": "bad_message",
        '{"type":"dance"}': "unknown_type",
        '{"type":"move","move":"north"}': "bad_move",
        '{"type":"move","move":"up","tick":9}': "bad_move",
        '{"type":"move","move":"up","match":"other"}': "no_match",
        '{"type":"play","opponents":["exec:touch hacked"]}': "unknown_bot",
        '{"type":"watch","match":"other"}': "no_match",
    }
    for text, code in faults.items():
        bot.send_raw(text)
        assert bot.next("error")["code"] == code, text
    bot.send("move", move="down")
    assert bot.next("turn")["tick"] == 1


def test_a_move_outside_any_match_is_an_error(server):
    bot = server.greet()
    bot.send("move", move="up")
    assert bot.next("error")["code"] == "no_match"


def test_a_room_starts_when_full_with_the_first_settings(server):
    first, quitter, second, third = (server.greet(name) for name in ["一", "q", "b", "c"])
    first.send("play", room="lab", seats=3, rules="classic", width=6, **PATIENT)
    first.next("waiting")
    quitter.send("play", room="lab")
    assert len(first.next("waiting")["players"]) == 2
    quitter.send("leave")
    assert len(first.next("waiting")["players"]) == 1
    second.send("play", room="lab", seats=2, width=9)
    second.next("waiting")
    third.send("play", room="lab")
    start = third.next("start")
    assert [player["name"] for player in start["players"]] == ["一", "b", "c"]
    assert (start["rules"]["name"], start["rules"]["width"], start["you"]) == ("classic", 6, 2)


def test_one_connection_plays_many_matches(server):
    bot = server.greet()
    for _ in range(20):
        bot.send("play", **PATIENT)
    matches = [bot.until("turn")["match"] for _ in range(20)]
    bot.send("move", move="up")
    assert '"match"' in bot.next("error")["message"]
    for match in matches:
        bot.send("move", match=match, tick=0, move="up")
        assert bot.next("end")["match"] == match


def test_frames_rebuild_the_board_that_the_player_sees(server):
    bot = server.play(rules="classic", size=4, **PATIENT)
    watcher = server.connect()
    watcher.send("watch", match=bot.start["match"])
    body = watcher.next("snapshot")["boards"][0]["snakes"][0]["body"]
    tour = ["dlll", "drdu", "dudu", "ruru"]
    names = {"u": "up", "d": "down", "l": "left", "r": "right"}
    while (turn := bot.receive())["type"] == "turn":
        assert turn["snakes"][0]["body"] == body
        bot.send("move", tick=turn["tick"], move=names[tour[body[0][1]][body[0][0]]])
        snake = watcher.next("frame")["boards"][0]["snakes"][0]
        body = [snake["head"], *body][: snake["length"]]
    assert watcher.next("end") == turn
    assert turn["results"][0]["reason"] == "filled"


def test_a_thinned_view_of_a_quick_match_ends_on_its_last_position(server):
    guest = server.greet()
    guest.send("play", seats=0, opponents=["hamilton"], rules="classic", seed=1, **PATIENT)
    guest.send("watch", match=guest.next("created")["match"], max_fps=1)
    seen = [guest.receive()]
    while seen[-1]["type"] != "end":
        seen.append(guest.receive())
    assert len(seen) < 100 and len(seen[-2]["boards"][0]["snakes"][0]["body"]) == 100


def test_plans_are_the_same_live_and_afterwards(server):
    guest = server.greet()
    guest.send("play", seats=0, opponents=["perturbed", "bfs"], size=4, seed=1, **PATIENT)
    match = guest.next("created")["match"]
    guest.send("watch", match=match, plans=True)
    plans = []
    while (message := guest.receive())["type"] != "end":
        plans += [message] if message["type"] == "plan" and message["tick"] > 0 else []
    plans.sort(key=lambda plan: (plan["tick"], plan["player"]))
    assert len(plans[0]["steps"]) == 16
    assert server.get(f"matches/{match}/plans?from=1") == {"plans": plans, "complete": True}


def test_a_replay_of_an_older_planner_shows_no_plans_of_the_newer(server):
    guest = server.greet()
    guest.send("play", seats=0, opponents=["sprint", "bfs"], size=4, seed=1, **PATIENT)
    match = guest.next("created")["match"]
    guest.send("watch", match=match)
    guest.until("end")
    replay = server.get(f"matches/{match}/replay")

    def players_with_plans():
        answer = server.api("POST", "replays/plans", replay, status=200)
        return {plan["player"] for plan in answer["plans"]}

    assert players_with_plans() == {0, 1}
    del replay["players"][0]["planner_revision"]
    assert players_with_plans() == {1}


def test_planners_race_for_a_visitor_to_an_empty_server(server):
    visitor = server.connect()
    visitor.send("browse")
    (race,) = visitor.next("lobby")["matches"]
    assert race["kind"] == "exhibition" and race["tick_ms"] == 100
    visitor.send("watch", match=race["match"])
    # It has a head start, so it may be under way.
    joined_at = visitor.until("snapshot")["tick"]
    assert visitor.until("frame")["tick"] == joined_at + 1
