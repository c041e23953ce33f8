"""What is promised about delivery, against a Slack that fails."""

import logging
from concurrent.futures import Executor

import pytest
from sqlalchemy import func, select

from bot.training import drill
from operations.base.people import everyone
from operations.base.tx import Priority
from practice.faults import Fault
from scheduler import notices, slack
from scheduler.delivery import IN_FLIGHT, KEPT_FOR_URGENT, Pace, SlackRoute
from scheduler.sender import Sender
from storage.tables import Outbox
from tests.stories.delivery.trouble import (
    FAR,
    calls,
    expect_refusals,
    fail,
    mend,
    seconds_pass,
    slack_goes_down,
)
from views.blocks import Message
from views.content import File, Files

CHIEF = "UGLNFC"


class Held(Executor):
    """Work that hangs until it is let go."""

    def __init__(self):
        self.work = []

    def submit(self, fn, *args):
        self.work.append(lambda: fn(*args))

    def finish(self):
        while self.work:
            self.work.pop(0)()


def another_sender(desk, pool, pace=None):
    bot = desk.bot
    route = SlackRoute(bot.desk, slack.Line(bot.client, desk.clock), drill.CHANNEL, pace)
    return Sender(bot.desk, [route], pool)


@pytest.fixture
def queue(desk, monkeypatch):
    """Queues a message for each of these Slack ids; by default, for everyone."""
    monkeypatch.setitem(notices.NOTICES, "say", lambda tx, _, row: Message(row.about["text"]))

    def add(text, to=None, priority=Priority.REMINDER):
        with desk.bot.desk.change() as tx:
            people = {person.slack_id: person for person in everyone(tx)}
            for slack_id in to or people:
                tx.send("say", people[slack_id], None, priority, {"text": text})

    return add


def rows(desk, *conditions):
    with desk.bot.desk.read() as tx:
        return tx.session.scalar(select(func.count(Outbox.id)).where(*conditions))


def test_the_sdk_does_not_repeat_a_call_whose_answer_was_lost(desk, queue):
    fail(desk, Fault(drop=True, after_effect=True), times=1)
    queue("Hello", [CHIEF])
    desk.catch_up()
    assert len(calls(desk, channel=CHIEF)) == 1
    desk.wait(seconds=1)  # the outbox finds it
    assert desk.member(CHIEF).count("Hello") == 1


@pytest.mark.parametrize(
    "fault",
    [Fault(status=500), Fault(error="fatal_error"), Fault(error="invalid_auth"), Fault(drop=True)],
)
def test_a_passing_fault_is_retried_less_and_less_often(desk, queue, fault):
    fail(desk, fault)
    queue("Hello", [CHIEF])
    seconds_pass(desk, 32)
    assert len(calls(desk, channel=CHIEF)) == 7  # at 0, 1, 2, 4, 8, 16 and 32 seconds
    mend(desk)
    desk.wait(seconds=16)
    assert desk.member(CHIEF).count("Hello") == 1


def test_retry_after_closes_that_method_and_no_other(desk, queue):
    desk.open()
    fail(desk, Fault(status=429, retry_after=30), "chat.postMessage", times=1)
    before = len(calls(desk))
    queue("Hello", [CHIEF, "UPASFC"])
    desk.coordinator.types("/strike cancel R1")
    desk.wait(seconds=29)
    assert len(calls(desk)) == before + 1
    assert "canceled" in desk.card().shown
    desk.wait(seconds=1)
    assert desk.member(CHIEF).count("Hello") == desk.member("UPASFC").count("Hello") == 1


def test_each_destination_is_paced_and_keeps_its_order(desk, queue):
    pace = Pace(seconds=lambda: desk.clock().timestamp())
    desk.bot.sender = another_sender(desk, drill.Inline(), pace)
    for number in range(7):
        queue(f"Number {number}", [CHIEF])
    queue("Hello", ["UPASFC"])
    desk.catch_up()
    assert (desk.member(CHIEF).count("Number"), desk.member("UPASFC").count("Hello")) == (4, 1)
    seconds_pass(desk, 2)
    assert [m.shown[-1] for m in desk.member(CHIEF).messages()] == list("012345")


def test_rejected_blocks_go_again_as_text_with_commands_for_buttons(desk):
    rejected = Fault(error="invalid_blocks")
    desk.slack.fault = lambda method, args: (
        rejected if method.startswith("chat.") and args.get("blocks") else None
    )
    desk.open(FAR)
    asked = desk.member(CHIEF).sees("Approval needed", "Approve: /strike approve R1 #")
    command = next(line for line in asked.shown.splitlines() if line.startswith("Approve:"))
    desk.member(CHIEF).types(command.removeprefix("Approve: "))
    assert "Glendale approved" in desk.card().shown


def test_a_permanent_fault_is_reported_and_never_retried(desk):
    fail(desk, Fault(error="too_many_attachments"), channel=CHIEF)
    desk.open(FAR)
    desk.wait(minutes=10)
    assert len(calls(desk, channel=CHIEF)) == 1
    assert desk.coordinator.count("could not be sent to Glendale Fire Chief, (818)") == 1


@pytest.mark.parametrize("error", ["file_uploads_disabled", "missing_scope"])
def test_whoever_asked_for_a_file_is_told_why_it_did_not_come(desk, queue, monkeypatch, error):
    files = Files("Forms", [File("a.txt", "A", b"a")])
    monkeypatch.setitem(notices.NOTICES, "say", lambda *_: files)
    fail(desk, Fault(error=error), "files.")
    queue("", [CHIEF], Priority.CARD)
    desk.catch_up()
    desk.member(CHIEF).sees("could not be sent", error)


def test_a_notice_that_cannot_be_drawn_is_given_up(desk, queue, monkeypatch, caplog):
    monkeypatch.setitem(notices.NOTICES, "say", lambda *_: 1 / 0)
    queue("Hello", [CHIEF], Priority.CALLOUT)
    seconds_pass(desk, 10)
    desk.coordinator.sees("could not be sent", "a fault in Strike Desk")
    assert sum(record.levelno == logging.ERROR for record in caplog.records) == 3
    caplog.clear()


@pytest.mark.parametrize("bad", [0, 1, 2])
def test_it_harms_none_of_the_rows_claimed_with_it(desk, queue, monkeypatch, caplog, bad):
    chiefs = [CHIEF, "UPASFC", "UBRKFC"]

    def say(tx, subject, row):
        return 1 / 0 if row.person.slack_id == chiefs[bad] else Message("Hello")

    monkeypatch.setitem(notices.NOTICES, "say", say)
    queue("Hello", chiefs)
    desk.catch_up()
    assert [desk.member(c).count("Hello") for c in chiefs] == [n != bad for n in range(3)]
    assert rows(desk, Outbox.attempts > 0) == 1
    caplog.clear()


def test_rows_claimed_together_are_drawn_from_one_reading(desk, queue, monkeypatch):
    readings = []
    monkeypatch.setitem(notices.NOTICES, "say", lambda tx, *_: readings.append(tx))
    queue("Hello", [CHIEF, "UPASFC"])
    desk.catch_up()
    first, second = readings
    assert first is second


def test_a_deactivated_chief_is_not_reached_rather_than_silent(desk):
    desk.slack.deactivate(CHIEF)
    desk.open(FAR)
    desk.member("UDISP2").sees("Not reached: Glendale Fire Chief, (818) 555-0114")
    assert "Glendale was not reached: phone them" in desk.card().shown
    desk.fire_chief("PAS").sees("Approval needed")
    desk.wait(minutes=30)
    desk.coordinator.sees("Glendale was not reached, which counts as a no")
    desk.coordinator.sees("Pasadena did not answer")
    assert desk.coordinator.count("Not reached: Glendale Fire Chief") == 1


def test_a_known_dead_end_is_told_again_only_to_a_coordinator_who_needs_it(desk):
    desk.slack.deactivate(CHIEF)
    desk.open(FAR)
    desk.coordinator.types("/strike cancel R1")
    desk.open(FAR)
    assert desk.coordinator.count("Not reached: Glendale Fire Chief") == 2
    assert desk.member("UDISP2").count("Not reached: Glendale Fire Chief") == 1


def test_a_failed_reminder_is_reported_once_until_the_person_is_back(desk, queue):
    def remind():
        queue("Hello", [CHIEF, CHIEF])
        desk.catch_up()
        return desk.coordinator.count("Not reached: Glendale Fire Chief")

    desk.slack.deactivate(CHIEF)
    assert remind() == 1
    desk.restart()
    assert remind() == 1
    desk.slack.workspace.users[CHIEF].deleted = False
    assert remind() == 1
    desk.slack.deactivate(CHIEF)
    assert remind() == 2


def test_a_dead_channel_is_reported_once_and_catches_up_when_it_is_back(desk):
    desk.slack.archive(drill.CHANNEL)
    desk.send()
    desk.leader().sees("Dispatch")
    desk.wait(minutes=31)
    assert desk.member("UDISP2").count("Not reached: the coordination channel", "archived") == 1
    desk.member("UDISP2").sees("is not marked en route")
    desk.slack.workspace.channels[drill.CHANNEL].archived = False
    desk.wait(minutes=1)
    assert desk.channel.sees("dispatched to Canyon Fire").thread_ts == desk.card().ts
    expect_refusals(desk, "is_archived")


@pytest.mark.parametrize("was_dead", [False, True])
def test_open_cards_move_to_a_new_channel(desk, was_dead):
    if was_dead:
        desk.slack.remove_bot(drill.CHANNEL)
    desk.open()
    desk.slack.add_channel("CNEW", "new")
    desk.settings = desk.settings.model_copy(update={"strikedesk_channel": "CNEW"})
    desk.restart()
    desk.restart()
    desk.coordinator.types("/strike fill R1")
    card, *replies = desk.slack.messages("CNEW")
    assert "Canyon Fire: dispatched" in card.shown
    assert {reply.thread_ts for reply in replies} == {card.ts}
    expect_refusals(desk, *["not_in_channel"] * was_dead)


@pytest.mark.parametrize("error", ["message_not_found", "thread_not_found"])
def test_a_deleted_card_is_posted_afresh(desk, error):
    desk.open()
    del desk.slack.workspace.messages[desk.card().ts]
    if error == "message_not_found":
        desk.coordinator.types("/strike fill R1")
    else:
        with desk.bot.desk.change() as tx:
            tx.log("noted", "This leaves the card as it was.", tx.subject("R1"))
        desk.catch_up()
    assert desk.channel.messages()[-1].thread_ts == desk.card().ts
    expect_refusals(desk, error)


def test_a_call_out_jumps_200_reminders(desk, queue):
    desk.open()
    for _ in range(5):
        queue("A reminder")
    assert rows(desk, Outbox.due_at.is_not(None)) > 200
    before = len(calls(desk))
    desk.coordinator.types("/strike fill R1")
    texts = [post["text"] for post in calls(desk)[before:]]
    dispatches = [place for place, text in enumerate(texts) if text.startswith("Dispatch")]
    assert len(dispatches) > 5
    # Only someone's second message waits, for their first.
    assert dispatches[-1] < IN_FLIGHT + 2
    assert texts[0].startswith("Dispatch")


def test_a_hung_destination_with_a_long_queue_holds_up_no_other(desk, queue):
    queue("Urgent", [CHIEF] * 300, Priority.CALLOUT)
    assert another_sender(desk, Held()).send_due()
    queue("Hello", ["UPASFC"], Priority.ROUTINE)
    desk.catch_up()
    desk.member("UPASFC").sees("Hello")
    assert not desk.member(CHIEF).messages()


def test_a_hung_edit_holds_up_no_post_to_the_same_reader(desk, queue):
    desk.send()
    desk.enter("ack R1 GLN")
    assert another_sender(desk, Held()).send_due()
    queue("Stand by", ["UGLNBCA"], Priority.CALLOUT)
    desk.catch_up()
    assert desk.bc("GLN").messages()[-1].shown == "Stand by"
    assert "Acknowledge" in desk.bc("GLN").sees("Dispatch").buttons


def test_a_thread_reply_does_not_overtake_a_card_that_is_waiting(desk):
    desk.open()
    desk.enter("note R1 staging has moved")
    for _ in range(3):
        desk.enter("request planned Park Fire at Malibu send 1 engine")
    before, sender = len(desk.channel.messages()), another_sender(desk, pool := Held())
    while sender.send_due():
        pool.finish()
    is_a_reply = [bool(each.thread_ts) for each in desk.channel.messages()[before:]]
    assert is_a_reply == [False] * 3 + [True] * 4


def test_hung_reminders_leave_threads_for_a_call_out(desk, queue):
    sender = another_sender(desk, pool := Held())
    queue("A reminder")
    sender.send_due()
    assert len(pool.work) == IN_FLIGHT - KEPT_FOR_URGENT
    queue("Go", [CHIEF], Priority.CALLOUT)
    sender.send_due()
    pool.work[-1]()
    desk.member(CHIEF).sees("Go")


@pytest.mark.parametrize("alive", [True, False])
def test_a_row_is_taken_over_only_from_a_sender_that_has_died(desk, queue, alive):
    queue("Hello", [CHIEF])
    slow = another_sender(desk, Held())
    slow.send_due()
    for _ in range(6):
        desk.wait(seconds=5)
        if alive:
            slow.send_due()
    assert desk.member(CHIEF).count("Hello") == (0 if alive else 1)


def test_a_dispatch_that_is_backing_off_never_follows_its_stand_down(desk):
    desk.open()
    leader = desk.leader()
    fail(desk, Fault(status=500), channel=leader.id)
    desk.coordinator.types("/strike fill R1")
    mend(desk)
    desk.coordinator.types("/strike cancel R1")
    seconds_pass(desk, 4)
    assert (leader.count("Dispatch:"), leader.count("Stand down")) == (0, 1)


def test_a_stand_down_that_is_backing_off_never_follows_a_new_dispatch(desk):
    desk.send()
    leader = desk.leader()
    fail(desk, Fault(status=500), channel=leader.id)
    desk.coordinator.types("/strike undo R1")
    mend(desk)
    desk.coordinator.types("/strike fill R1")
    seconds_pass(desk, 4)
    leader.sees("Stand down")
    assert leader.messages()[-1].shown.startswith("Dispatch")


def test_a_cancellation_taken_back_during_an_outage_is_never_heard(desk):
    desk.open()
    slack_goes_down(desk)
    for command in ("fill", "cancel", "undo"):
        desk.coordinator.types(f"/strike {command} R1")
    mend(desk)
    desk.wait(seconds=4)
    assert desk.leader().count("Stand down") == 0
    assert desk.leader().count("Dispatch: you are leader") == 1


def test_after_an_hour_down_the_urgent_goes_first_and_nothing_stale_goes(desk, queue):
    desk.open()
    slack_goes_down(desk)
    queue("A reminder", ["UAREA"])
    desk.open(FAR)
    desk.wait(minutes=20)
    desk.coordinator.types("/strike cancel R2")
    desk.coordinator.types("/strike fill R1")
    desk.wait(minutes=40)
    desk.coordinator.types("/strike enroute R1")
    desk.wait(seconds=15)
    mend(desk)
    before = len(calls(desk))
    seconds_pass(desk, 4)
    assert calls(desk)[before]["text"].endswith("en route. You are its leader.")
    seconds_pass(desk, 12)
    texts = "\n".join(post["text"] for post in calls(desk)[before:])
    for agency in ("Glendale", "Pasadena"):  # Burbank's chiefs get their own orders first
        assert texts.index(f"Dispatch: {agency}") < texts.index("A reminder")
    for stale in ("Approval needed", "Still waiting", "is not dispatched", "not marked en route"):
        assert stale not in texts
    assert rows(desk, Outbox.due_at.is_not(None)) == 0


def test_a_question_that_arrives_late_has_its_whole_window(desk):
    fail(desk, Fault(status=503), channel=CHIEF)
    desk.open(FAR)
    desk.wait(minutes=20)
    assert "Glendale was not reached: phone them" in desk.card().shown
    mend(desk)
    desk.wait(seconds=4)
    assert len(desk.member(CHIEF).messages()) == 1
    desk.member(CHIEF).sees("Answer by 14:50")
    assert "Glendale has not answered yet (until 14:50)" in desk.card().shown


@pytest.mark.parametrize("minutes", [29, 45])
def test_a_chief_whose_window_the_bot_slept_through_is_asked_again(desk, minutes):
    desk.open(FAR)
    desk.stop()
    desk.wait(minutes=minutes)
    desk.restart()
    desk.wait(minutes=2)
    assert "expired" not in desk.events()
    desk.member(CHIEF).clicks("Approve")
    assert ("GLN", "approved") in desk.request().asked


def test_a_question_never_sent_before_the_downtime_is_asked_once(desk):
    slack_goes_down(desk)
    desk.open(FAR)
    desk.stop()
    desk.wait(minutes=45)
    mend(desk)
    desk.restart()
    assert desk.member(CHIEF).count("Approval needed") == 1


def test_finished_rows_are_cleared_away_and_live_ones_kept(heartland):
    desk = heartland
    desk.send()
    desk.coordinator.types("/strike cancel R1")
    desk.open()
    desk.stop()
    desk.wait(days=8)
    desk.restart()
    desk.skip(hours=1)
    desk.coordinator.types("/strike cancel R2")
    assert rows(desk, Outbox.subject == "R1") == 0
    assert "canceled" in desk.card("R2").shown
    assert "too long ago" in desk.coordinator.types("/strike undo R1")


def test_an_answer_that_slack_loses_comes_as_a_dm(desk):
    fail(desk, Fault(status=500), "response_url")
    desk.coordinator.types("/strike request planned Canyon Fire at Malibu")
    desk.coordinator.sees("Canyon Fire", buttons=["Fill"])


def test_no_call_to_slack_is_made_before_an_ack_or_by_a_command(desk, monkeypatch):
    desk.coordinator.types("/strike status")
    pools = {"replies": Held(), "sends": Held()}
    for name, pool in pools.items():
        monkeypatch.setattr(desk.bot.pools[name], "submit", pool.submit)
    before = len(desk.slack.calls)
    for text in ("request", "request planned Canyon Fire at Malibu", "nonsense", "fill R1"):
        desk.slack.command(desk.coordinator.id, text)
        desk.catch_up()
    assert desk.request().state == "dispatched"
    assert len(desk.slack.calls) == before
    pools["replies"].finish()
    assert desk.coordinator.form
