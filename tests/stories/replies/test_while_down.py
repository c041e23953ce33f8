"""What a chief writes in Slack while the bot is not listening."""

import pytest

from bot.training import drill
from practice.faults import Fault
from tests.stories.delivery.trouble import calls, fail, mend
from tests.stories.slips.kit import code_of, say

REQUEST = "planned Big Fire at Fresno units E21 E22 E26 E28"


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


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
    assert 'by 14:00 had written: "no"' in desk.coordinator.types("fill R1")
    desk.wait(minutes=6)
    desk.restart()
    assert desk.coordinator.types("log R1").count(': "no"') == 1


def test_an_answer_is_recorded(desk, chief):
    while_down(chief, "yes", 8)
    desk.restart()
    chief.sees("Approved: Glendale may send")


def test_an_old_answer_goes_to_the_desk_and_is_not_acted_on(desk, chief):
    while_down(chief, "yes", 40)
    desk.restart()
    chief.sees("was down at 14:00, so that was not acted on")
    desk.coordinator.sees('wrote at 14:00: "yes"')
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


@pytest.mark.parametrize("minutes", [1, 8, 40])
def test_a_text_does_not_outweigh_a_later_message(desk, chief, minutes):
    desk.fire_chief("BRK").types("approve R1")
    code = code_of(desk)
    desk.stop()
    chief.texts(f"APPROVE {code}")
    desk.wait(seconds=30)
    while_down(chief, "wait", minutes)
    desk.restart()
    assert "is dispatched" not in desk.coordinator.types("fill R1")
    assert desk.request().state == "open"


def test_one_chiefs_text_is_heard_before_anothers_later_message(desk, chief):
    desk.approve_all()
    say(desk, "fill R1", "reassign R1 Oak Fire at Chico", "approve R1")
    desk.wait(minutes=1)
    chief.types("approve")
    code = code_of(desk)
    desk.stop()
    chief.texts(f"DENY {code}")
    while_down(desk.fire_chief("BRK"), "yes", 8)
    desk.restart()
    assert desk.statuses()["E21"] != "out"


@pytest.mark.parametrize("has_said_yes", [False, True])
def test_a_delayed_yes_does_not_outweigh_a_later_text(desk, chief, has_said_yes):
    if has_said_yes:
        chief.writes("yes")
        chief.writes("hmm")
    chief.writes("the yes stands" if has_said_yes else "yes", held=True)
    delayed = chief.written
    desk.wait(seconds=30)
    chief.texts("wait")
    assert "you have written again since" in chief.is_heard(delayed)
    desk.fire_chief("BRK").types("approve R1")
    desk.coordinator.types("fill R1")
    assert desk.request().state == "open"


def test_a_chief_who_was_not_sent_the_question_is_heard_too(desk):
    chief = desk.fire_chief("GLN")
    chief.types("acting Glendale BC B")
    desk.open(REQUEST)
    desk.approve_all()
    while_down(chief, "no do not send them", 8)
    desk.restart()
    assert "Nothing was sent" in desk.coordinator.types("fill R1")


def test_so_is_one_whose_team_was_canceled(desk, chief):
    desk.approve_all()
    say(desk, "cancel R1")
    while_down(chief, "no keep them home", 8)
    desk.restart()
    say(desk, "undo R1")
    assert "Nothing was sent" in desk.coordinator.types("fill R1")


@pytest.mark.parametrize("words", ["ok", "status"])
def test_harmless_words_hold_nothing_however_old(desk, chief, words):
    desk.approve_all()
    while_down(chief, words, 40)
    desk.restart()
    assert "is dispatched" in desk.coordinator.types("fill R1")


@pytest.mark.parametrize("is_down", [False, True])
def test_a_yes_edited_to_no_holds_the_team(desk, chief, is_down):
    chief.writes("yes")
    desk.approve_all()
    if is_down:
        desk.stop()
    desk.slack.edit(chief.written.message, "no")
    for _ in range(8):
        desk.wait(minutes=1)
    desk.restart()
    assert sum("An edit is not acted on" in each.shown for each in chief.messages()) == 1
    assert 'had written: "no".' in desk.coordinator.types("fill R1")


def test_a_delayed_yes_for_fewer_does_not_lift_a_later_hold(desk, chief):
    desk.approve_all()
    chief.writes("approve but not E28", held=True)
    delayed = chief.written
    desk.wait(seconds=30)
    chief.types("no, keep them all")
    chief.is_heard(delayed)
    desk.approve_all()
    assert "Nothing was sent" in desk.coordinator.types("fill R1")


@pytest.mark.parametrize("since", ["thanks", "status", "approve R2"])
def test_harmless_words_since_leave_a_delayed_yes_alone(desk, chief, since):
    desk.open("planned Oak Fire at Chico units E23 E24")
    desk.wait(seconds=30)
    chief.writes("approve R1", held=True)
    delayed = chief.written
    desk.wait(seconds=30)
    chief.writes(since)
    assert "Approved" in chief.is_heard(delayed)


@pytest.mark.parametrize("how", ["writes", "texts"])
def test_a_yes_that_an_outage_made_late_reaches_the_desk(desk, chief, how):
    desk.wait(minutes=25)
    words = f"APPROVE {code_of(desk)}" if how == "texts" else "yes"
    desk.stop()
    getattr(chief, how)(words)
    for _ in range(9):
        desk.wait(minutes=1)
    desk.restart()
    desk.coordinator.sees(f'at 14:25: "{words}"')


@pytest.mark.parametrize("how", ["writes", "texts"])
def test_a_yes_to_a_question_that_then_changed_is_told_of_the_new_one(desk, chief, how):
    burbank = desk.fire_chief("BRK")
    desk.wait(minutes=3)
    words = f"APPROVE {code_of(desk, agency='BRK')}" if how == "texts" else "yes"
    while_down(chief, "approve only E21", 1)
    getattr(burbank, how)(words)
    for _ in range(7):
        desk.wait(minutes=1)
    desk.restart()
    assert "A new question is on its way" in str([*burbank.got(), *burbank.messages()])
