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
        (ON_THE_ROAD, "cancel R1 because E22 broke down"),
        (ON_THE_ROAD, "cancel R1 not needed, E22 broke down"),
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


@pytest.mark.parametrize("words", ["because E22 broke down", "except E27, E22 broke down"])
def test_one_button_cancels_the_team_and_keeps_the_breakdown(open_centre, words):
    desk = open_centre()
    say(desk, *ON_THE_ROAD, f"cancel R1 {words}")
    desk.coordinator.picks("Cancel all of 1201A, with E22 out of service")
    assert (desk.request().state, marked(desk)) == ("cancelled", {"E22"})
    assert desk.channel.count("except E27") == 0


def test_the_release_offered_in_place_of_a_late_cancel_keeps_the_breakdown(at_work):
    say(at_work, 'cancel R1 1700 because "E22 blown engine"')
    said = at_work.coordinator.picks("Release all of 1201A, with E22 out of service")
    assert "as of 17:00" in said
    assert marked(at_work) == {"E22"}


@pytest.mark.parametrize(
    ("reason", "button", "engines"),
    [
        ("it is making a grinding noise", "E22 out of service", {"E22"}),
        ("the dozer broke down", "E22 in service", set()),
    ],
)
def test_one_tap_corrects_how_a_reason_was_read(at_work, reason, button, engines):
    say(at_work, f"release E22 {reason}")
    assert marked(at_work) != engines
    at_work.coordinator.picks(button)
    assert marked(at_work) == engines


def test_a_leader_has_that_tap_too_and_the_engines_chief_is_asked(at_work):
    at_work.leader().types("release E22 it is making a grinding noise")
    assert "not picked for anything" in at_work.leader().picks("E22 out of service")
    assert list(at_work.leader().answer.buttons) == []
    at_work.bc("GLN", "B").sees("Is GLN E22 out of service?")


@pytest.mark.parametrize("steps", [["release R1"], ["release R1", "home R1"]])
@pytest.mark.parametrize("words", ["home, E22 is oos", "home E22 pump failed", "E22 broke down"])
def test_a_leader_can_report_a_breakdown_on_the_way_home_or_after(at_work, steps, words):
    leader = at_work.leader()
    say(at_work, *steps)
    leader.types(words)
    leader.picks(next(label for label in leader.answer.buttons if promised(label)))
    assert marked(at_work) == {"E22"}
    at_work.bc("GLN", "B").sees("Is GLN E22 out of service?")


def test_a_leader_has_no_say_over_an_engine_that_was_not_theirs(at_work):
    assert "Only a chief of Glendale" in at_work.leader().types("oos E29 pump failed")


def test_an_engine_that_is_home_from_no_team_is_said_to_be_in_quarters(desk):
    assert "GLN E22 is in quarters" in say(desk, "home E22")


def test_a_leaders_report_takes_an_engine_off_the_team_that_now_holds_it(at_work):
    leader = at_work.leader()
    say(at_work, "release R1", "home R1", "request planned Oak Fire at Malibu units E22")
    assert "E22" in at_work.request("R2").units
    assert "not picked for anything" in leader.types("oos E22 pump failed")
    assert "E22" not in at_work.request("R2").units


def test_a_leaders_say_ends_a_day_after_the_engine_is_home(at_work):
    leader = at_work.leader()
    say(at_work, "release R1", "home R1")
    at_work.skip(hours=25)
    for words in ("oos E22 pump failed", "release R1 E22 pump failed"):
        assert "It stays in service until" in leader.types(words)
    assert marked(at_work) == set()


@pytest.mark.parametrize("words", ["oos E22 pump failed", 'home R1 E22 because "pump failed"'])
def test_a_report_of_an_engine_that_has_gone_again_reaches_those_who_can_act(at_work, words):
    leader = at_work.leader()
    say(at_work, "release R1", "home R1", "alarm structure at 12 Main St, Glendale")
    say(at_work, "add A1 E22", "fill A1")
    leader.types(words)
    for reader in (at_work.coordinator, at_work.bc("GLN", "B")):
        reader.sees("GLN E22 is reported broken down, and is on alarm A1", "pump failed")
    assert marked(at_work) == set()


def test_a_written_breakdown_reaches_the_desk_though_no_button_is_pressed(at_work):
    leader = at_work.leader()
    say(at_work, "release R1", "home R1")
    assert "passed to the desk" in leader.writes("E22 broke down on the 101")
    at_work.coordinator.sees("E22 broke down on the 101")


def test_an_old_button_does_not_clear_a_newer_breakdown(at_work):
    say(at_work, "release E22 pump failed")
    old = at_work.coordinator.answer
    say(at_work, "inservice E22")
    assert "was not out of service" in at_work.coordinator.clicks("E22 in service", old)
    say(at_work, "oos E22 brakes gone")
    assert "brakes gone" in at_work.coordinator.clicks("E22 in service", old)
    assert marked(at_work) == {"E22"}
    at_work.bc("GLN", "B").sees("Settled", "brakes gone")
    assert "back in service" in at_work.coordinator.picks("E22 in service")


@pytest.mark.parametrize(("before", "verb"), [(ON_THE_ROAD, "cancel"), (AT_WORK, "release")])
def test_a_button_whose_step_was_taken_meanwhile_does_not_lose_the_breakdown(
    open_centre, before, verb
):
    desk = open_centre()
    say(desk, *before, f"{verb} R1 because E22 pump failed")
    asked = desk.coordinator.answer
    say(desk, f"{verb} R1")
    label = f"{verb.capitalize()} all of 1201A, with E22 out of service"
    assert "already" in desk.coordinator.clicks(label, asked)
    desk.coordinator.picks("E22 is out of service")
    assert marked(desk) == {"E22"}


@pytest.mark.parametrize(
    "words",
    [
        "swap R1 E21 E23 because E23 has a failed pump",
        "add R1 E23 because E23 broke down",
        "add R1 E23 pump failed",
        "swap R1 E21 E23 E23 is down",
        "swap R1 E21 E23 E21 and E23 both broke down",
    ],
)
def test_an_engine_that_is_said_to_be_broken_is_not_put_on_unasked(chief_of_four, words):
    desk = chief_of_four.desk
    assert "may say that it cannot run" in desk.coordinator.types(words)
    assert list(desk.coordinator.answer.buttons)[:2] == [
        "E23 is out of service",
        "Put E23 on anyway",
    ]
    assert "E23" not in desk.request().units


@pytest.mark.parametrize("reason", ["E23 is down the street", "station door broken"])
def test_a_reason_that_only_sounds_like_a_breakdown_takes_nothing_out(chief_of_four, reason):
    desk = chief_of_four.desk
    desk.coordinator.types(f"swap R1 E21 E23 {reason}")
    assert (desk.statuses()["E21"], desk.statuses()["E23"]) == ("quarters", "held")


def test_the_desk_may_put_it_on_anyway(chief_of_four):
    desk = chief_of_four.desk
    desk.coordinator.types("swap R1 E21 E23 E23 broke down")
    assert "GLN E21 is off" in desk.coordinator.picks("Put E23 on anyway")
    assert "E23" in desk.request().units


def test_a_swap_that_names_the_replacement_first_blames_the_engine_on_the_team(chief_of_four):
    battalion = chief_of_four.desk.bc("GLN")
    battalion.types("swap R1 E23 for E21, pump failed")
    assert list(battalion.answer.buttons) == ["E21 is out of service"]
    coordinator = chief_of_four.desk.coordinator
    coordinator.types("swap R1 E23 for E21, pump failed")
    taken = coordinator.picks("Take E21 off, put E23 on, with E21 out of service")
    assert "E21 is not picked for anything until it is back in service" in taken


def test_a_breakdown_before_a_name_is_of_the_engine_replaced(chief_of_four):
    answer = chief_of_four.desk.coordinator.types("swap R1 E21 E23 E23 replaces broken E21")
    assert "E21 is not picked for anything until it is back in service" in answer


def test_a_slip_in_the_engine_coming_off_does_not_put_its_breakdown_on_the_other(chief_of_four):
    answer = chief_of_four.desk.coordinator.types("swap R1 E219 E23 pump failed")
    assert "E219" in answer
    assert "E23 is out of service" not in answer


@pytest.mark.parametrize(
    ("first", "buttons"), [("", ["E21 is out of service"]), ("pump failed", [])]
)
def test_a_swap_typed_again_does_not_blame_the_replacement(chief_of_four, first, buttons):
    coordinator = chief_of_four.desk.coordinator
    coordinator.types(f"swap R1 E21 E23 {first}")
    assert "GLN E21 is already off" in coordinator.types("swap R1 E21 E23 pump failed")
    assert list(coordinator.answer.buttons) == buttons


def test_a_swap_of_an_engine_that_is_not_on_the_team_offers_those_that_are(chief_of_four):
    coordinator = chief_of_four.desk.coordinator
    assert "BRK E12 is not a unit on" in coordinator.types("swap R1 E12 E23 pump failed")
    taken = coordinator.picks("Take E21 off, put E23 on, with E21 out of service")
    assert "E21 is not picked for anything until it is back in service" in taken
