"""Word that comes late, or out of order, and changes what was believed."""

import pytest

from tests.stories.bad_nights.kit import CHICO, USUAL, form, hours, refusal, status


@pytest.mark.parametrize(
    ("minutes", "steps", "unit", "expected"),
    [
        (40, "cancel R1 1405; cancel R1 1430", "E11", "returning"),
        (40, "cancel R1; cancel R1 1405", "E11", "quarters"),
        (8, "cancel R1; enroute R1 1402", "E11", "returning"),
        (8, "cancel R1; ordered R1 1330; fill R1 1335", "E11", "returning"),
        (40, "drop R1 E21 1405; enroute R1 1402", "E21", "returning"),
        (40, "release R1 E21 1405; release R1 E21 1435", "E21", "returning"),
        (40, "release R1 E21; release R1 E21 1405", "E21", "quarters"),
        (40, "cancel R1 1405; cancel R1 1430; undo R1", "E11", "quarters"),
    ],
)
def test_a_corrected_time_decides_again_whether_it_had_left(desk, minutes, steps, unit, expected):
    desk.send()
    desk.skip(minutes=minutes)
    for step in steps.split("; "):
        desk.coordinator.types(step)
    assert status(desk, unit) == {expected}


def test_an_engine_that_had_left_after_all_comes_off_the_team_that_picked_it(desk):
    desk.send()
    desk.skip(minutes=40)
    desk.coordinator.types("cancel R1 1405")
    assert desk.request(desk.open("planned Hill Fire at Acton")).units == USUAL
    assert "Had left by then" in desk.coordinator.types("cancel R1 1430")
    assert set(desk.request("R2").units).isdisjoint(USUAL)
    desk.bc("GLN").sees("Had left by then", "GLN E21")


def test_a_time_that_puts_an_engine_in_two_places_is_refused(desk):
    desk.send()
    desk.skip(minutes=40)
    desk.coordinator.types("cancel R1 1405")
    desk.send("planned Hill Fire at Acton")
    desk.skip(minutes=1)
    assert "cannot have been here too" in refusal(desk, desk.coordinator, "cancel R1 1430")


@pytest.mark.parametrize("step", ["release", "home"])
def test_a_trip_cannot_end_before_an_engine_joined_it(desk, step):
    desk.send(then=["arrived"])
    desk.skip(hours=2)
    desk.coordinator.types("swap R1 E21 E26 pump failed")
    assert "15:00 is before it was" in refusal(desk, desk.coordinator, f"{step} R1 1500")


@pytest.fixture
def crew_changed(desk):
    desk.coordinator.types("crew E21 Capt Able, FF Baker")
    desk.send(then=["arrived"])
    desk.skip(hours=4)
    desk.coordinator.types("crew E21 replace Baker with FF Charlie 1700")
    return desk


@pytest.mark.parametrize("words", ["home R1 1600", "home R1 E21 1600"])
def test_an_engine_cannot_be_home_before_its_crew_changed(crew_changed, words):
    assert "given a new crew" in refusal(crew_changed, crew_changed.coordinator, words)


def test_a_crew_change_typed_again_corrects_its_time(crew_changed):
    types = crew_changed.coordinator.types
    assert "time corrected" in types("crew E21 replace Baker with FF Charlie 1500")
    types("home R1")
    paid = hours(crew_changed, row="person")
    assert (paid["Able"], paid["Baker"], paid["Charlie"]) == ("4.00", "1.00", "3.00")


def test_one_name_on_two_engines_is_pointed_out(desk):
    desk.coordinator.types("crew E21 Capt Able, FF Baker")
    assert "Baker is also named on GLN E21" in desk.coordinator.types("crew E22 FF Baker")


def test_a_release_entered_after_home_is_on_the_activity_log(desk):
    desk.send(then=["arrived"])
    desk.skip(hours=4)
    desk.coordinator.types("home R1")
    desk.coordinator.types("release R1 1700")
    assert "Released:" in " ".join(form(desk, "ICS-214"))


def test_the_arrival_at_an_earlier_incident_can_be_given_afterward(desk):
    desk.send(then=["enroute"])
    desk.skip(hours=3)
    desk.member("UAREA").types("reassign R1 Hurst Fire at Sylmar")
    assert "Canyon Fire?" in refusal(desk, desk.coordinator, "arrived R1 1500")
    desk.coordinator.picks("Yes, Canyon Fire")
    request = desk.request()
    assert request.earlier[0]["arrived_at"].startswith("2026-09-08T22:00")
    assert request.arrived_at is None


def test_a_spare_number_is_not_given_out_while_its_team_drives_home(desk):
    desk.send("immediate Canyon Fire at Malibu", then=["enroute", "cancel"])
    assert desk.request(desk.open("immediate Eaton Fire at Altadena")).team == "1207A"


def test_a_canceled_team_that_is_wanted_elsewhere_is_shown_the_way(desk):
    desk.send(then=["enroute", "cancel"])
    assert "/strike undo R1" in refusal(desk, desk.coordinator, "reassign R1 Hurst Fire at Sylmar")


def test_a_yes_cannot_be_older_than_a_question_that_came_later(desk):
    desk.open(CHICO)
    desk.skip(minutes=5)
    desk.coordinator.types("correct R1 severity extreme")
    assert "before it was asked" in refusal(desk, desk.coordinator, "approve R1 GLN 1402")


def test_a_yes_by_phone_can_be_older_than_the_entry_of_its_order(desk):
    desk.open(CHICO)
    desk.coordinator.types("ordered R1 1340")
    assert "Approved" in desk.coordinator.types("approve R1 GLN 1350")


def test_a_chief_takes_back_a_yes_before_dispatch(desk):
    desk.open(CHICO)
    chief = desk.fire_chief("GLN")
    chief.clicks("Approve")
    assert "Already decided" in chief.types("deny R1")
    assert "GLN" in desk.request().agencies
    chief.picks("Take the yes back")
    assert "GLN" not in desk.request().agencies
    desk.coordinator.sees("Glendale denied")
    desk.coordinator.types("ask R1 GLN")
    assert desk.request().asked.count(("GLN", "pending")) == 1


def test_a_no_after_dispatch_reaches_the_coordinator_and_moves_nothing(desk):
    desk.send(CHICO)
    desk.fire_chief("GLN").types("deny R1")
    desk.fire_chief("GLN").picks("Tell the center I object")
    desk.coordinator.sees("Glendale now objects")
    assert desk.channel.posts("Glendale now objects")
    assert desk.request().units == USUAL


def test_a_yes_to_a_number_of_engines_allows_any_of_them(desk):
    desk.open(CHICO)
    assert "only 1 engine" in desk.fire_chief("GLN").types("approve R1 only 1")
    assert "GLN E22 is on" in desk.coordinator.types("swap R1 E21 E22")
    assert "has not approved" in refusal(desk, desk.coordinator, "swap R1 E31 E26 needed")


def test_a_chief_hears_when_a_substitution_is_taken_back(desk):
    desk.send(CHICO)
    desk.coordinator.types("swap R1 E21 E26 pump failed")
    desk.coordinator.types("undo R1")
    assert "E21 in place of E26" in desk.fire_chief("GLN").messages()[-1].shown
