"""A tournament in the steps that the projector shows."""

import pytest

PLAYERS = ["bfs", "astar", "hamilton", "shortcut", "random"]


@pytest.mark.parametrize("form", ["series", "round-robin", "swiss", "knockout", "gauntlet"])
def test_the_steps_hold_each_match_once_and_tell_nothing_ahead(server, form):
    definition = {"players": PLAYERS, "format": form, "games": 3, "size": 6, "seed": 1}
    path = f"tournaments/{server.api('POST', 'tournaments', definition, 201)['id']}"
    final = server.finished(path)
    shown = []
    for number in range(100):
        step = server.get(f"{path}/show?step={number}")
        assert (step["before"]["matches"], step["before"]["state"]) == (len(shown), "running")
        shown += [match["match"] for match in step["matches"]]
        assert step["after"]["matches"] == len(shown)
        if step["after"]["state"] == "finished":
            break
    assert number > 0 and len(set(shown)) == len(shown) == final["matches"]
    assert step["after"]["standings"] == final["standings"]
