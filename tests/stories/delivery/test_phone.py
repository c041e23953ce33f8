"""Silence goes on to a text and then a call."""

import pytest
from pydantic import ValidationError

from bot.settings import Settings
from bot.training import drill
from operations.base.people import everyone
from practice.faults import Fault
from rules.phone import waits
from rules.profile import load_profile, shipped_profiles
from rules.refusal import Refusal
from tests.stories.delivery.trouble import FAR, calls, fail, mend, slack_goes_down

CHIEF, NUMBER = "UGLNFC", "+18185550114"


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


def details(desk):
    return desk.coordinator.types("correct R1").shown


def rung(desk, member, *phrases):
    """The kinds of what their phone has had, oldest first."""
    return [c.kind for c in heard(desk, member) if all(p in c.body for p in phrases)]


def heard(desk, member):
    number = desk.slack.workspace.users[getattr(member, "id", member)].phone
    return [contact for contact in desk.slack.phone if contact.to == number]


def change(desk, member, **columns):
    with desk.bot.desk.change() as tx:
        person = next(p for p in everyone(tx) if p.slack_id == getattr(member, "id", member))
        for name, value in columns.items():
            setattr(person, name, value)


def test_a_silent_chief_is_texted_and_then_called_and_the_card_shows_it(desk):
    desk.open(FAR)
    desk.wait(seconds=119)
    assert not desk.slack.phone
    desk.wait(seconds=1)
    assert "Glendale Fire Chief, approval: text 14:02 on its way" in details(desk)
    desk.restart()
    desk.wait(minutes=20)
    text, call = heard(desk, CHIEF)
    for said in ("Verdugo", "May Glendale send", "Park Fire", "Answer by 14:30", "Chico"):
        assert said in text.body
        assert said in call.body
    assert "(818) 956-4800" in text.body
    assert "8 1 8, 9 5 6, 4 8 0 0" in call.body
    assert "approval: text 14:02 delivered; call 14:04 answered" in details(desk)
    desk.channel.sees("Call to Glendale Fire Chief (approval): answered")


def test_without_twilio_nothing_is_tried_or_shown(open_centre):
    desk = open_centre()
    desk.open(FAR)
    desk.wait(minutes=10)
    assert not desk.slack.phone
    assert "Phone" not in desk.card().shown


@pytest.mark.parametrize(("minutes", "kinds"), [(1, []), (3, ["text"])])
def test_an_answer_stops_it(desk, minutes, kinds):
    desk.open(FAR)
    desk.wait(minutes=minutes)
    desk.member(CHIEF).clicks("Deny")
    desk.wait(minutes=5)
    assert rung(desk, CHIEF) == kinds
    assert rung(desk, desk.fire_chief("PAS")) == ["text", "call"]


def test_an_answer_stops_a_text_that_is_waiting_for_twilio(desk):
    fail(desk, Fault(status=429, retry_after=60), "twilio.", To=NUMBER)
    desk.open(FAR)
    desk.wait(seconds=150)
    assert len(calls(desk, "twilio.Messages", To=NUMBER)) == 1
    assert "text 14:02 not sent yet (Twilio error 20429)" in details(desk)
    desk.member(CHIEF).clicks("Approve")
    mend(desk)
    desk.wait(minutes=5)
    assert not heard(desk, CHIEF)
    assert "text 14:02 not sent, and no longer needed" in details(desk)


@pytest.mark.parametrize("trouble", ["down", "deactivated", "no account"])
def test_it_goes_at_once_when_slack_cannot_and_counts_as_reached(desk, trouble):
    if trouble == "down":
        slack_goes_down(desk)
    elif trouble == "deactivated":
        desk.slack.deactivate(CHIEF)
    else:
        change(desk, CHIEF, slack_id=None)
    desk.open(FAR)
    desk.wait(seconds=1)
    assert rung(desk, CHIEF, "Reply APPROVE") == ["text"]
    desk.wait(minutes=30)
    mend(desk)
    desk.wait(seconds=4)
    desk.coordinator.sees("Glendale did not answer")


def test_a_long_retry_after_does_not_delay_the_text_but_a_blip_sends_none(desk):
    fail(desk, Fault(status=500), channel=CHIEF, times=1)
    desk.open(FAR)
    desk.wait(seconds=1)
    desk.wait(seconds=30)
    assert not desk.slack.phone
    fail(desk, Fault(status=429, retry_after=300), "chat.postMessage")
    desk.approve_all()
    desk.coordinator.types("/strike fill R1")
    desk.wait(seconds=10)
    assert rung(desk, desk.leader(), "you are leader") == ["text"]


def test_a_text_that_fails_brings_the_call_forward_and_neither_is_reached(desk):
    desk.slack.deactivate(CHIEF)
    desk.slack.unreachable_numbers.add(NUMBER)
    desk.open(FAR)
    desk.wait(seconds=15)
    assert (
        "text 14:00 not delivered (Twilio error 30003); call 14:00 not answered" in desk.details()
    )
    assert "Glendale was not reached: phone them" in desk.card().shown
    desk.wait(minutes=30)
    desk.coordinator.sees("Glendale was not reached, which counts as a no")


@pytest.mark.parametrize(
    ("fault", "tries", "shown"),
    [
        (Fault(status=400, error="21610"), 1, "failed (Twilio error 21610)"),
        (Fault(status=401, error="20003"), 1, "failed (Twilio error 20003)"),
        (Fault(drop=True), 3, "failed (no answer from Twilio)"),
    ],
)
def test_a_text_that_twilio_fails_is_shown_and_the_call_still_goes(desk, fault, tries, shown):
    fail(desk, fault, "twilio.Messages", To=NUMBER)
    desk.open(FAR)
    desk.wait(minutes=3)
    assert len(calls(desk, "twilio.Messages", To=NUMBER)) == tries
    assert f"text 14:02 {shown}; call 14:02 answered" in desk.details()


@pytest.mark.parametrize("went", [True, False])
def test_a_text_whose_answer_was_lost_arrives_once(desk, went):
    fail(desk, Fault(drop=True, after_effect=went), "twilio.Messages", times=1, To=NUMBER)
    desk.open(FAR)
    desk.wait(minutes=3)
    assert rung(desk, CHIEF).count("text") == 1


def test_an_earlier_text_in_the_same_words_is_not_taken_for_a_lost_one(desk):
    chief = desk.member(CHIEF)
    answer = chief.texts("hello")
    fail(desk, Fault(drop=True), "twilio.Messages", times=1, To=NUMBER)
    chief.texts("hello")
    desk.wait(minutes=1)
    assert [text.body for text in chief.got()] == [answer, answer]


def test_a_status_that_never_comes_is_not_taken_for_arrival(desk):
    desk.slack.deactivate(CHIEF)
    desk.slack.fault = lambda method, args: Fault(status=500) if "Sid" in args else None
    desk.open(FAR)
    desk.coordinator.types("/strike approve R1 BRK")
    desk.coordinator.types("/strike approve R1 PAS")
    desk.wait(minutes=20)
    assert "text 14:00 sent, arrival not confirmed" in details(desk)
    assert "Glendale was not reached" in desk.card().shown


def test_someone_with_no_number_is_shown_as_such(desk):
    change(desk, CHIEF, phone=None)
    desk.open(FAR)
    desk.wait(minutes=5)
    assert "approval: text 14:02 not possible: no number on the roster\n" in details(desk)


def test_after_downtime_the_call_still_waits_for_the_text(desk):
    desk.open(FAR)
    desk.stop()
    desk.wait(minutes=10)
    desk.restart()
    assert rung(desk, CHIEF) == ["text"]
    desk.wait(minutes=2)
    assert rung(desk, CHIEF) == ["text", "call"]


def test_a_dispatch_is_phoned_until_it_is_acknowledged(desk):
    desk.send()
    desk.coordinator.types("/strike ack R1 PAS")
    desk.wait(minutes=1)
    assert rung(desk, desk.leader(), "you are leader of 1201A", "Malibu", "GLN E") == ["text"]
    desk.coordinator.types("/strike ack R1 leader")
    desk.wait(minutes=4)
    assert rung(desk, desk.leader(), "you are leader") == ["text"]
    assert rung(desk, desk.bc("GLN"), "Glendale sends") == ["text", "call"]
    assert not [
        c for c in desk.slack.phone if "Pasadena sends" in c.body or "are trainee" in c.body
    ]


def test_someone_sent_by_phone_is_stood_down_by_phone(desk):
    desk.open()
    leader = desk.leader()
    change(desk, leader, slack_id=None)
    desk.coordinator.types("/strike fill R1")
    desk.wait(seconds=30)
    desk.coordinator.types("/strike cancel R1")
    desk.wait(minutes=10)
    assert rung(desk, leader, "Stand down") == ["text", "call"]
    assert "Dispatch" in heard(desk, leader)[0].body
    assert "call" not in rung(desk, leader, "Dispatch")
    assert rung(desk, desk.bc("GLN"), "Dispatch") == []
    assert "change of orders: text" in details(desk)


def test_someone_who_needed_the_phone_is_texted_a_stand_down_that_slack_took(desk):
    desk.send()
    desk.wait(minutes=2)
    desk.coordinator.types("/strike cancel R1")
    desk.wait(seconds=10)
    assert rung(desk, desk.bc("GLN"), "Stand down")[0] == "text"


def test_someone_sent_by_slack_is_stood_down_by_phone_if_slack_then_fails(desk):
    desk.send()
    slack_goes_down(desk)
    desk.coordinator.types("/strike undo R1")
    desk.wait(seconds=1)
    assert rung(desk, desk.bc("GLN"), "Stand down") == ["text"]


def test_a_cancellation_taken_back_is_not_phoned(desk):
    desk.send()
    desk.slack.fault = lambda method, args: None if method == "response_url" else Fault(status=503)
    desk.coordinator.types("/strike cancel R1")
    desk.wait(seconds=5)
    desk.coordinator.types("/strike undo R1")
    mend(desk)
    desk.wait(minutes=2)
    assert not rung(desk, desk.bc("GLN"), "Stand down")
    assert rung(desk, desk.bc("GLN"), "Glendale sends") == ["text"]


def test_an_escalation_that_repeats_all_night_rings_once(desk):
    desk.send(then=["arrived"])
    desk.coordinator.types("/strike backfill R1 BRK done")
    desk.wait(minutes=129)
    assert not desk.slack.phone
    desk.coordinator.types("/strike backfill R1 PAS done")
    desk.wait(minutes=85)
    assert desk.member(CHIEF).count("Backfill overdue") == 3
    assert rung(desk, CHIEF, "Backfill overdue") == ["text", "call"]
    assert not heard(desk, desk.fire_chief("PAS"))


def test_a_missed_check_in_rings_the_leader(open_centre):
    quiet = {"backfill = {": "# backfill = {", "availability = {": "# availability = {"}
    desk = open_centre(edits=quiet, settings=drill.phone_settings)
    desk.send(then=["arrived"])
    desk.wait_until("09:00")
    assert rung(desk, desk.leader(), "No report yet from 1201A") == ["text", "call"]


def test_typed_text_is_spoken_and_never_obeyed(desk):
    desk.open(FAR)
    name = "</Say><Hangup/> & Sons"
    with desk.bot.desk.change() as tx:
        tx.subject("R1").pending[0].question = f"{name}\x0b{'&' * 2000}"
    desk.wait(minutes=5)
    assert [c.kind for c in desk.slack.phone if name in c.body] == ["text", "call"]
    assert all("<Hangup" not in call.get("Twiml", "") for call in calls(desk, "twilio.Calls"))


@pytest.mark.parametrize("profile", shipped_profiles())
def test_the_call_leaves_time_to_answer_in_any_window(profile):
    steps = load_profile(profile).phone_ladder.approval
    assert waits(steps, 10) == waits(steps) == (120, 120)
    assert waits(steps, 3) == (60, 60)


def test_a_call_before_its_text_is_refused(open_centre):
    with pytest.raises(Refusal, match=r"phone_ladder\.approval.*text must be less than call"):
        open_centre(edits={"text = 2, call = 4": "text = 5, call = 4"})


def test_twilio_half_set_up_is_refused():
    assert "TWILIO_AUTH_TOKEN" in Settings.model_construct(twilio_from=NUMBER).missing()
    with pytest.raises(ValidationError, match="twilio_from"):
        Settings(_env_file=None, twilio_from="818 555 0114")


@pytest.mark.parametrize(
    ("steps", "going", "staying"),
    [
        (["undo R1", "swap R1 E22 E26", "fill R1"], "E26", "E22"),
        (["swap R1 E22 E26", "undo R1"], "E22", "E26"),
        (["drop R1 E22", "swap R1 E27 E22 chief agreed"], "E22", "E27"),
    ],
)
def test_a_stand_down_is_not_read_out_once_its_engine_is_sent_again(desk, steps, going, staying):
    desk.send()
    for step in steps:
        desk.coordinator.types(step)
    assert {desk.statuses()[going], desk.statuses()[staying]} == {"out", "quarters"}
    desk.wait(minutes=10)
    texts = [contact.body for contact in heard(desk, desk.bc("GLN")) if contact.kind == "text"]
    (first, *_) = (text for text in texts if "Dispatch:" not in text)
    stood_down, sent = first.split("Stand down:")[1].split("Going:")
    assert staying in stood_down
    assert going in sent
    assert going not in stood_down
    assert rung(desk, desk.bc("GLN"), "Orders have changed") == ["text", "call"]
