"""One person's report is no proof that they, or anyone else, heard a later order."""

import re

import pytest

from bot.training import drill

DEPUTY = "UBRKDC"


@pytest.fixture
def desk(open_centre):
    """A team on the road, led by the chief who had Burbank's duty."""
    desk = open_centre(settings=drill.phone_settings)
    desk.send(then=["enroute"])
    for agency in ("GLN", "PAS"):
        desk.enter(f"ack R1 {agency}")
    desk.skip(minutes=40)
    return desk


def reassign(desk):
    desk.coordinator.types("reassign R1 Line Fire at Highland")
    desk.approve_all()  # the Area Coordinator, and then the agencies
    desk.approve_all()


def correct(desk):
    desk.coordinator.types("correct R1 location Altadena")


@pytest.mark.parametrize(("move", "place"), [(reassign, "Highland"), (correct, "Altadena")])
def test_a_leader_who_missed_a_move_is_not_checked_in_at_the_new_place(desk, move, place):
    move(desk)
    said = desk.leader().types("arrived")
    assert "Nothing was recorded" in said
    assert place in said
    desk.wait(minutes=5)
    assert place in desk.leader().got("call")[-1].body
    assert place in desk.leader().picks("Not there yet")
    assert desk.request().state == "enroute"


def test_a_leader_who_reached_the_first_fire_long_ago_can_mean_only_the_second(desk):
    desk.leader().types("arrived")
    desk.skip(hours=4)
    reassign(desk)
    assert "is checked in" in desk.leader().types("arrived")


def test_late_word_of_the_first_arrival_is_not_taken_for_the_second(desk):
    desk.coordinator.types("arrived R1")
    desk.skip(minutes=10)
    reassign(desk)
    assert "orders have changed: Line Fire" in desk.leader().writes("on scene")
    desk.wait(minutes=5)
    assert desk.request().state != "arrived"
    assert "Highland" in desk.leader().got("call")[-1].body


def test_a_yes_in_place_of_a_press_is_told_that_it_marked_no_arrival(desk):
    correct(desk)
    assert "?" not in desk.leader().writes("arrived")
    assert "not marked as arrived" in desk.leader().writes("yes")
    assert "is checked in" in desk.leader().writes("arrived")


@pytest.mark.parametrize("steps", [[], ["arrived"]])
def test_a_leader_who_missed_a_reassignment_does_not_end_it_by_a_release(desk, steps):
    for step in steps:
        desk.leader().types(step)
    reassign(desk)
    assert "is reassigned to Line Fire" in desk.leader().types("released")
    assert "Acknowledged" in desk.leader().picks("Going on to Line Fire")
    assert desk.statuses()["E22"] == "out"


def test_a_leader_who_demobilizes_for_a_move_says_which_fire_released_them(desk):
    desk.leader().types("arrived")
    reassign(desk)
    desk.leader().types("ack")
    desk.leader().types("released")
    desk.leader().picks("Going on to Line Fire")
    desk.coordinator.sees("Released from Canyon Fire, and going on to Line Fire")
    desk.skip(minutes=30)
    desk.leader().types("released 10m ago")
    assert "released, as of 15:00" in desk.leader().picks("Released from Line Fire too")


def test_by_text_the_leader_names_the_fire_that_released_them(desk):
    desk.leader().types("arrived")
    reassign(desk)
    desk.wait(minutes=3)
    desk.leader().texts("released")
    assert "reply RELEASED FROM LINE FIRE" in desk.leader().got()[-1].body
    desk.leader().texts("RELEASED FROM LINE FIRE")
    assert desk.request().state == "released"


@pytest.mark.parametrize("words", ["release R1", "release R1 E25", "correct R1 location Altadena"])
@pytest.mark.parametrize(("minutes", "is_chased"), [(25, True), (180, False)])
def test_a_replacement_still_on_its_way_must_hear_of_a_change(desk, words, minutes, is_chased):
    desk.coordinator.types("arrived R1")
    desk.coordinator.types("swap R1 E22 E25 pump failed")
    desk.coordinator.types("ack R1 GLN")
    desk.coordinator.types("backfill R1 GLN done")
    desk.skip(minutes=minutes)
    chief, calls = desk.bc("GLN"), len(desk.bc("GLN").got("call"))
    desk.coordinator.types(words)
    assert ("Acknowledge" in chief.messages()[-1].buttons) == is_chased
    assert "Acknowledge" not in desk.bc("PAS").messages()[-1].buttons
    desk.wait(minutes=5)
    assert (len(chief.got("call")) > calls) == is_chased


def test_a_leaders_home_says_nothing_for_an_engine_that_broke_down(desk):
    for words in ("arrived R1", "drop R1 E22 broke down", "release R1 E38"):
        desk.coordinator.types(words)
    desk.skip(hours=1)
    desk.leader().types("release")
    said = desk.leader().types("home")
    assert "That includes PAS E38" in said
    assert "GLN E22 went out of service, and is not marked home" in said
    assert (desk.statuses()["E22"], desk.statuses()["E38"]) == ("returning", "quarters")
    desk.bc("GLN").types("home E22")
    assert desk.statuses()["E22"] == "out_of_service"


def test_a_leader_who_is_at_the_new_place_says_so_with_one_press(desk):
    correct(desk)
    desk.skip(minutes=30)
    desk.leader().types("arrived 10m ago")
    assert "15:00" in desk.leader().picks("Arrived there")
    assert desk.request().state == "arrived"


def test_that_press_is_asked_about_again_after_another_move(desk):
    correct(desk)
    desk.leader().types("arrived")
    desk.skip(minutes=1)
    reassign(desk)
    assert "orders have changed: Line Fire" in desk.leader().picks("Arrived there")
    assert desk.request().state == "enroute"


def test_by_text_the_leader_copies_and_reports_again(desk):
    correct(desk)
    desk.wait(minutes=3)
    leader = desk.leader()
    leader.texts("arrived")
    assert "Altadena" in leader.got()[-1].body
    assert desk.request().state == "enroute"
    leader.texts("copy")
    leader.texts("arrived")
    assert desk.request().state == "arrived"


@pytest.mark.parametrize("off", ["E12", "E38"])
@pytest.mark.parametrize("words", ["ack", "arrived", "checkin all well"])
def test_a_leader_on_the_road_does_not_answer_for_an_engine_sent_after_them(desk, off, words):
    desk.coordinator.types(f"swap R1 {off} E11 pump failed")
    assert "Acknowledge" not in desk.leader().messages()[-1].buttons
    desk.leader().types(words)
    desk.wait(minutes=5)
    assert "E11" in desk.member(DEPUTY).got("call")[-1].body
    desk.coordinator.sees("no acknowledgment", "BRK: Burbank Deputy Chief")
    assert desk.leader().count("your acknowledgment counts for it too") == 0


@pytest.mark.parametrize(("move", "place"), [(reassign, "Highland"), (correct, "Altadena")])
def test_an_arrival_at_the_old_place_is_answered_with_the_new_one(desk, move, place):
    move(desk)
    said = desk.coordinator.types("arrived R1 at Malibu")
    assert re.search(f"Its orders are for .* at {place}", said)
    assert f"Arrived 1201A at {place}" in desk.coordinator.answer.buttons
    assert desk.request().state == "enroute"


def test_a_coordinator_who_releases_a_moved_team_is_asked_from_which_fire(desk):
    desk.coordinator.types("arrived R1")
    reassign(desk)
    assert "is reassigned to Line Fire" in desk.coordinator.types("release R1")
    desk.coordinator.picks("Going on to Line Fire")
    assert desk.statuses()["E22"] == "out"
    assert "Acknowledge" in desk.leader().sees("is reassigned").buttons
    desk.coordinator.types("release R1")
    desk.coordinator.picks("Released from Line Fire too")
    assert desk.statuses()["E22"] == "returning"


def test_a_release_says_that_it_calls_off_a_move(desk):
    desk.coordinator.types("arrived R1")
    desk.leader().types("reassign Line Fire at Highland")
    assert "calls off the move to Line Fire" in desk.leader().types("released")
    desk.coordinator.sees("calls off the move to Line Fire")
    desk.leader().types("reassign Line Fire at Highland")
    desk.approve_all()
    desk.approve_all()
    assert desk.statuses()["E22"] == "out"


def test_a_move_that_is_taken_back_does_not_read_as_a_new_name(desk):
    reassign(desk)
    assert "To call it off: /strike stay R1" in desk.coordinator.types("undo R1")
    told = desk.leader().sees("Do not go to Line Fire", "again for Canyon Fire at Malibu")
    assert "named" not in told.shown
    assert "may still go ahead, unless the desk calls it off" in told.shown
    desk.coordinator.types("stay R1")
    desk.wait(minutes=45)
    assert desk.request().incident == "Canyon Fire"


def test_an_engine_released_before_a_move_can_be_added_as_its_refusal_says(desk):
    desk.coordinator.types("arrived R1")
    desk.coordinator.types("release R1 E22")
    reassign(desk)
    assert "once it is marked home" in desk.coordinator.types("add R1 E22")
    desk.coordinator.types("home R1 E22")
    desk.coordinator.types("add R1 E22")
    desk.fire_chief("GLN").clicks("Approve")
    assert desk.statuses()["E22"] == "out"


def test_the_reply_that_a_text_suggests_is_not_asked_about_again(desk):
    desk.coordinator.types("arrived R1")
    said = desk.leader().texts("release 22 IC wants only four")
    desk.leader().texts(re.search(r'reply: (release .*?"\.)', said)[1])
    assert desk.statuses()["E22"] == "returning"
