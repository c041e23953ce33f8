"""What a chief writes in Slack while the bot is not listening."""

import pytest

from practice.faults import Fault
from tests.stories.delivery.trouble import calls, fail, mend

REQUEST = "planned Big Fire at Fresno units E21 E22 E26 E28"


@pytest.fixture
def chief(desk):
    desk.open(REQUEST)
    return desk.fire_chief("GLN")


def while_down(chief, words, minutes, **how):
    desk = chief.desk
    desk.stop()
    desk.wait(seconds=5)
    chief.writes(words, **how)
    for _ in range(minutes):  # so that Slack makes each of its tries
        desk.wait(minutes=1)


@pytest.mark.parametrize("minutes", [2, 20, 90])
@pytest.mark.parametrize("in_a_thread", [False, True])
def test_a_no_after_a_yes_holds_the_team(desk, chief, minutes, in_a_thread):
    question = chief.sees(buttons=["Deny"])
    desk.approve_all()
    while_down(chief, "no", minutes, under=question if in_a_thread else None)
    desk.restart()
    assert 'had written: "no"' in desk.coordinator.types("fill R1")
    desk.wait(minutes=6)
    desk.restart()
    assert desk.coordinator.types("log R1").count('wrote: "no"') == 1


def test_an_answer_is_recorded(desk, chief):
    while_down(chief, "yes", 8)
    desk.restart()
    chief.sees("Approved: Glendale may send")


def test_an_old_answer_goes_to_the_desk_and_is_not_acted_on(desk, chief):
    while_down(chief, "yes", 40)
    desk.restart()
    chief.sees("was down at 14:00, so that was not acted on")
    desk.coordinator.sees('wrote: "yes"')
    assert "Glendale approved" not in desk.card().shown


def test_what_was_heard_is_not_heard_again(desk, chief):
    chief.writes("yes")
    before = len(chief.messages())
    desk.restart()
    assert len(chief.messages()) == before


def test_it_looks_again_if_slack_fails_and_then_stops_looking(desk, chief):
    while_down(chief, "yes", 8)
    fail(desk, Fault(status=503), "conversations.history")
    desk.restart()
    assert "Glendale approved" not in desk.card().shown
    mend(desk)
    desk.wait(seconds=20)
    assert "Glendale approved" in desk.card().shown
    looks = len(calls(desk, "conversations.history"))
    desk.wait(minutes=1)
    assert len(calls(desk, "conversations.history")) == looks


def test_it_looks_after_a_break_in_the_connection(desk, chief):
    chief.writes("yes", held=True)
    assert "Glendale approved" not in desk.card().shown
    desk.bot.missed.look(is_listening=False)
    desk.catch_up()
    assert "Glendale approved" in desk.card().shown
