"""A button takes out of service the engines that its label names, and no others."""

import re

import pytest

from operations.base.lookup import every_unit
from tests.stories.slips.kit import say

ON_THE_ROAD = ("request planned Canyon Fire at Malibu", "fill R1")
AT_WORK = (*ON_THE_ROAD, "arrived R1")
AT_AN_ALARM = ("alarm structure at 12 Main St, Glendale", "fill A1")
ONLY_LOOKS = ("Show ", "Only add it", "Add it as", "Command", "Assign", "Backfill time")


def marked(desk):
    with desk.bot.desk.glance() as tx:
        return {unit.name for unit in every_unit(tx) if unit.out_of_service}


def promised(label):
    found = re.search(r"(?:with (.+)|(\w+)(?:,| is)) out of service", label)
    return set(re.findall(r"E\d+", found[1] or found[2])) if found else set()


@pytest.mark.parametrize(
    ("before", "words"),
    [
        (AT_WORK, "E22 broke down"),
        (AT_WORK, "release R1, E22 broke down"),
        (AT_WORK, "release R1 E27, E22 broke down"),
        (AT_WORK, "release R1 E22 E27 pump failed on 22"),
        (AT_WORK, "release R1 pump failed on E22 and E27 has no brakes"),
        (AT_WORK, "release R1 E22 at 2300 pump failed"),
        (AT_WORK, "release R1 E22, E21 broke down"),
        (AT_WORK, "home R1 E27 and E22, E22 broke down"),
        (AT_WORK, "drop R1 E22 E27 pump failed"),
        (ON_THE_ROAD, "cancel R1 E22 pump failed"),
        (ON_THE_ROAD, "cancel R1 E22 and E27, E27 has a flat"),
        (AT_AN_ALARM, "clear A1 RA21 E21, E21 broke down"),
        (AT_AN_ALARM, "E21 pump failed"),
    ],
)
def test_every_button_does_what_its_label_says(open_centre, before, words):
    def asked():
        desk = open_centre()
        say(desk, *before, words)
        assert marked(desk) == set()
        return desk

    labels = [
        each for each in asked().coordinator.answer.buttons if not each.startswith(ONLY_LOOKS)
    ]
    assert any(map(promised, labels)), labels
    for label in labels:
        desk = asked()
        desk.coordinator.picks(label)
        if desk.coordinator.form:
            desk.coordinator.submits()
        assert marked(desk) == promised(label), label


@pytest.mark.parametrize(
    ("button", "state"), [("It arrived", "released"), ("It turned back", "cancelled")]
)
def test_the_breakdown_is_kept_when_the_bot_asks_whether_the_team_arrived(desk, button, state):
    desk.send(then=["enroute"])
    desk.skip(hours=6)
    say(desk, 'release R1 whole team because "E22 broke down"')
    desk.coordinator.picks(f"{button}, with E22 out of service")
    assert (desk.request().state, marked(desk)) == (state, {"E22"})


@pytest.mark.parametrize("cleared", ["clear A1 E21", "clear A1 all"])
def test_a_breakdown_that_is_reported_after_the_engine_cleared_is_kept(open_centre, cleared):
    desk = open_centre()
    said = say(desk, *AT_AN_ALARM, cleared, 'clear A1 E21 because "pump failed"')
    assert "E21 is not picked for anything" in said
    assert marked(desk) == {"E21"}
    desk.bc("GLN").sees("Is GLN E21 out of service?")
