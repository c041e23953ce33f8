"""Words that were true when they were queued, and answers to orders that have changed since."""

import pytest

from tests.stories.replies.conftest import phoned  # noqa: F401

AZUSA = "planned Bridge Fire at Azusa"


@pytest.fixture
def desk(phoned):  # noqa: F811
    """1201A is dispatched, with Glendale's E22 and E27."""
    phoned.send()
    return phoned


def enter(desk, *commands):
    for command in commands:
        desk.enter(command)
    desk.catch_up()


def owes_an_answer(desk):
    return "Glendale" in desk.card().shown.partition("Not acknowledged:")[2].partition("\n")[0]


@pytest.mark.parametrize("change", ["swap R1 E22 E33", "cancel R1"])
def test_an_engine_that_is_now_on_an_alarm_is_not_stood_down_by_phone(desk, change):
    enter(desk, "ack R1 GLN", change, "alarm structure at 12 Main St, Glendale", "fill A1")
    assert desk.statuses()["E22"] == "alarm"
    desk.wait(minutes=4)
    chief = desk.bc("GLN")
    for heard in (chief.got()[-1], chief.got("call")[-1]):
        standing_down, _, on_the_alarm = heard.body.partition("Now on alarm A1:")
        assert "GLN E22" in on_the_alarm
        assert "E22" not in standing_down


def test_a_new_duty_chief_hears_of_a_cancellation_with_the_order_that_has_its_number(desk):
    enter(desk, "ack R1 GLN", "cancel R1", "available GLN E23 E24")
    enter(desk, f"ack {desk.send(AZUSA)} GLN")
    new = desk.member("UGLNDC")
    desk.bc("GLN").types(f"handover {new.mention}")
    desk.wait(minutes=1)
    for said in (new.sees("canceled", buttons=["Acknowledge"]).shown, new.got()[-1].body):
        stood_down, going = said.split(
            "Still going, on the new order 1201A (R2) to Bridge Fire at Azusa:"
        )
        assert "GLN E22, GLN E27" in stood_down or "GLN E22 and GLN E27" in stood_down
        assert "GLN E23, GLN E24" in going


def test_an_engine_that_is_home_is_not_called_home(desk):
    new = desk.member("UGLNDC")
    enter(desk, "ack R1 GLN", "enroute R1", "drop R1 E22", "correct R1 at Topanga")
    desk.bc("GLN").types(f"handover {new.mention}")
    desk.wait(minutes=1)
    enter(desk, "home R1 E22")
    desk.wait(minutes=3)
    (call,) = new.got("call")
    assert "Topanga" in call.body
    assert "E22" not in call.body


def test_several_outdated_changes_are_one_text_and_one_call_with_every_detail(desk):
    enter(desk, "ack R1 GLN", "enroute R1", "correct R1 at Azusa", "drop R1 E22")
    enter(desk, "correct R1 order CA-1", "drop R1 E27")
    desk.wait(minutes=9)
    for kind in ("text", "call"):
        (summary,) = (each.body for each in desk.bc("GLN").got(kind))
        assert "CA-1" in summary
        assert "Come home: GLN E22 and GLN E27" in summary


def test_a_detail_that_an_undo_put_back_is_phoned_after_a_later_change(desk):
    enter(desk, "correct R1 order CA-1")
    desk.wait(minutes=2)
    enter(desk, "correct R1 order CA-2")
    desk.wait(minutes=2)
    chief = desk.bc("PAS")
    before = len(chief.got())
    enter(desk, "undo R1", "drop R1 E22")
    desk.wait(minutes=2)
    (text,) = chief.got()[before:]
    assert "Orders have changed" in text.body
    assert "CA-1" in text.body


def test_changes_within_a_minute_are_chased_in_one_message(desk):
    enter(desk, "ack R1 GLN", "ack R1 PAS", "ack R1 leader", "drop R1 E22")
    desk.wait(seconds=20)
    enter(desk, "drop R1 E38")
    desk.wait(minutes=6)
    assert desk.coordinator.count("Please phone") == 1
    desk.coordinator.sees("Glendale and Pasadena. Please phone")


@pytest.mark.parametrize("change", ["correct R1 at Azusa", "reassign R1 Bridge Fire at Azusa"])
def test_a_key_pressed_on_the_old_orders_does_not_acknowledge_the_new(desk, change):
    chief = desk.bc("GLN")
    desk.wait(minutes=3, seconds=1)
    enter(desk, change)
    desk.approve_all()
    assert "orders have changed, so nothing was recorded" in chief.presses("1", late=True)
    assert owes_an_answer(desk)
    desk.wait(minutes=4)
    assert "Azusa" in chief.got("call")[-1].body
    assert "Acknowledged for Glendale" in chief.presses("1", late=True)
    assert not owes_an_answer(desk)


@pytest.mark.parametrize("words", ["copy", "ack R1 GLN"])
def test_an_answer_to_the_old_text_does_not_acknowledge_the_new_place(desk, words):
    chief = desk.bc("GLN")
    desk.wait(minutes=2)
    enter(desk, "correct R1 at Azusa")
    assert "orders have just changed" in chief.texts(words)
    assert owes_an_answer(desk)
    desk.wait(minutes=1)
    assert "Azusa" in chief.got()[-1].body
    assert "Canyon Fire at Azusa" in chief.texts(words)
    assert not owes_an_answer(desk)


def test_a_copy_that_slack_delivers_late_does_not_either(desk):
    chief = desk.bc("GLN")
    chief.writes("copy", held=True)
    desk.wait(seconds=5)
    enter(desk, "correct R1 at Azusa")
    assert "Nothing was recorded" in chief.is_heard()
    assert owes_an_answer(desk)


@pytest.mark.parametrize("way", ["Acknowledge", "Reached Glendale", "in its thread"])
def test_an_answer_to_an_old_message_is_shown_the_orders_as_they_are(desk, way):
    enter(desk, "correct R1 at Azusa")
    desk.wait(minutes=5)
    who = desk.coordinator if way.startswith("Reached") else desk.bc("GLN")
    old = who.sees("Please phone" if who is desk.coordinator else "Location is now Azusa")
    enter(desk, "drop R1 E22")
    said = who.writes("copy", under=old) if way == "in its thread" else who.clicks(way, old)
    assert "Nothing was recorded" in said
    assert "Stand down: GLN E22" in said
    assert owes_an_answer(desk)
    asked = who.reply if way == "in its thread" else who.answer
    assert "GLN E22 is off 1201A" in who.clicks("Acknowledge these for GLN", asked)
    assert not owes_an_answer(desk)


def test_an_old_button_still_counts_after_a_change_to_another_agency(desk):
    desk.wait(minutes=5)
    old = desk.coordinator.sees("Please phone")
    enter(desk, "drop R1 E38")
    assert "Acknowledged for Glendale" in desk.coordinator.clicks("Reached Glendale", old)


def test_a_trainee_who_is_taken_off_is_texted_and_named_among_those_stood_down(desk):
    trainee = desk.bc("BRK", "B")
    enter(desk, "drop R1 trainee")
    desk.wait(minutes=1)
    assert "Burbank BC B is off, and stands down" in trainee.got()[-1].body
    enter(desk, "undo R1", "correct R1 at Acton", "cancel R1")
    desk.wait(minutes=1)
    assert "Burbank BC A and Burbank BC B." in desk.bc("GLN").got()[-1].body


def test_the_desk_is_told_which_order_of_one_number_to_phone_about(desk):
    enter(desk, "cancel R1")
    desk.send(AZUSA)
    desk.wait(minutes=5)
    desk.coordinator.sees("1201A (R1): no acknowledgment of its cancellation", "Canyon Fire")
    desk.coordinator.sees("1201A (R2): no acknowledgment from", "dispatched: Bridge Fire at Azusa")


def test_the_desks_reminder_to_phone_shrinks_and_then_closes(desk):
    desk.wait(minutes=5)
    enter(desk, "ack R1 leader", "ack R1 PAS")
    assert list(desk.coordinator.sees("Please phone").buttons) == ["Reached Glendale"]
    desk.bc("GLN").writes("copy")
    assert desk.coordinator.count("Please phone") == 0
    desk.coordinator.sees("reminder to phone is no longer open")


def test_a_move_that_is_taken_back_unapproved_is_not_told_to_who_never_heard_of_it(desk):
    enter(desk, "enroute R1", "reassign R1 Foothill Fire at Altadena", "undo R1")
    desk.leader().sees("Taken back: the request to move")
    assert desk.bc("GLN").count("Taken back") == 0


def test_neither_a_backfill_nor_leaving_shows_that_a_new_place_was_heard(desk):
    enter(desk, "ack R1 GLN", "ack R1 leader", "correct R1 at Azusa")
    desk.bc("GLN").types("backfill R1 done")
    desk.leader().types("enroute")
    desk.wait(minutes=5)
    desk.coordinator.sees("Glendale", "the leader", "Please phone")


def test_a_stand_down_and_a_dispatch_with_one_number_are_told_apart_by_text(desk):
    enter(desk, "ack R1 GLN", "cancel R1")
    desk.send(AZUSA)
    desk.wait(minutes=1)
    said = desk.bc("GLN").texts("copy")
    assert "1201A (R1) canceled', reply: ack R1 GLN" in said
    assert "1201A (R2) to Bridge Fire', reply: ack R2 GLN" in said
    assert "backfill" not in said
    waiting = desk.bc("GLN").texts("status")
    assert "(R1) canceled" in waiting
    assert "(R2) to Bridge Fire" in waiting
