"""One person's report is no proof that they, or anyone else, heard a later order."""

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
    assert place in desk.leader().picks("No, acknowledge")
    assert desk.request().state == "enroute"


def test_a_leader_who_had_reached_the_first_fire_can_mean_only_the_second(desk):
    desk.leader().types("arrived")
    reassign(desk)
    assert "is checked in" in desk.leader().types("arrived")


def test_a_leader_who_is_at_the_new_place_says_so_with_one_press(desk):
    correct(desk)
    desk.skip(minutes=30)
    desk.leader().types("arrived 10m ago")
    assert "15:00" in desk.leader().picks("Yes, arrived there")
    assert desk.request().state == "arrived"


def test_that_press_is_asked_about_again_after_another_move(desk):
    correct(desk)
    desk.leader().types("arrived")
    desk.skip(minutes=1)
    reassign(desk)
    assert "orders have changed: Line Fire" in desk.leader().picks("Yes, arrived there")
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
