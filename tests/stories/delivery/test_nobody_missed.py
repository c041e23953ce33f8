"""People come and go while a team is being sent, and each is still told the right thing once."""

import pytest

from bot.training import drill
from operations.base.people import everyone
from practice.faults import Fault
from tests import alarms
from tests.stories.delivery import trouble
from tests.stories.delivery.test_phone import CHIEF, rung
from tests.stories.delivery.trouble import FAR


@pytest.fixture
def phones(open_centre):
    return open_centre(settings=drill.phone_settings)


def amend(desk, name, **columns):
    with desk.bot.desk.change() as tx:
        person = next(p for p in everyone(tx) if name in (p.name, p.slack_id))
        for column, value in columns.items():
            setattr(person, column, value)
        tx.roster_changed()
    desk.catch_up()


def load(desk, folder, text):
    (folder / "people.csv").write_text(text)
    desk.slack.add_user("UNEW1", "New account")
    drill.load_roster(desk.bot.desk, [folder / "people.csv"])
    desk.catch_up()
    return desk.member("UNEW1")


def test_a_chief_added_while_a_question_is_open_is_asked_once(desk, tmp_path):
    desk.open(FAR)
    row = "Glendale Acting Chief,GLN,fire_chief,UNEW1"
    added = load(desk, tmp_path, f"name,agency,roles,slack_id\n{row}\n")
    desk.restart()
    assert added.count("Approval needed") == desk.member(CHIEF).count("Approval needed") == 1
    added.clicks("Approve")
    assert ("GLN", "approved") in desk.request().asked


@pytest.mark.parametrize("account", ["none", "dead", "someone else's"])
def test_a_chief_whose_account_is_mended_is_asked_there(desk, tmp_path, account):
    if account == "none":
        amend(desk, CHIEF, slack_id=None)
    elif account == "dead":
        desk.slack.deactivate(CHIEF)
    desk.open(FAR)
    mended = load(desk, tmp_path, "name,slack_id\nGlendale Fire Chief,UNEW1\n")
    assert mended.count("Approval needed") == 1
    assert "Glendale was not reached" not in desk.card().shown


def test_a_leader_whose_account_is_mended_gets_the_orders(desk, tmp_path):
    desk.open()
    desk.slack.deactivate(desk.leader().id)
    name = desk.slack.workspace.users[desk.leader().id].name
    desk.coordinator.types("fill R1")
    assert load(desk, tmp_path, f"name,slack_id\n{name},UNEW1\n").count("you are leader") == 1


def test_a_call_out_that_reached_nobody_goes_to_whoever_takes_the_duty(desk):
    desk.coordinator.types(f"handover GLN {desk.bc('GLN', 'B').mention}")
    desk.slack.deactivate(desk.bc("GLN", "B").id)
    desk.send()
    desk.coordinator.types(f"handover GLN <@{CHIEF}>")
    assert desk.member(CHIEF).count("Glendale sends") == 1


def test_a_retired_chiefs_call_out_is_no_longer_kept_current(desk):
    desk.coordinator.types(f"handover GLN <@{CHIEF}>")
    desk.send()
    amend(desk, CHIEF, active=False)
    desk.coordinator.types("correct R1 order CA-ANF-003687")
    desk.member(CHIEF).sees("Glendale sends")
    assert not desk.member(CHIEF).count("CA-ANF-003687")


@pytest.mark.parametrize("step", ["cancel R1", "undo R1"])
def test_the_chief_who_was_told_to_go_is_stood_down_after_a_hand_over(desk, step):
    sent, relieving = desk.bc("GLN", "B"), desk.member(CHIEF)
    desk.coordinator.types(f"handover GLN {sent.mention}")
    desk.send()
    desk.coordinator.types(f"handover GLN {relieving.mention}")
    desk.coordinator.types(step)
    assert (sent.count("Stand down"), relieving.count("Stand down")) == (1, 1)
    assert not relieving.count("Glendale sends")


def test_the_chief_who_sent_a_team_days_ago_is_left_in_peace(heartland):
    sent = heartland.fire_chief("ELC")
    heartland.coordinator.types(f"handover ELC {sent.mention}")
    heartland.send("planned Valley Fire at Jamul", then=["arrived"])
    sent.sees("El Cajon")
    heartland.skip(days=2)
    before = len(sent.messages())
    heartland.coordinator.types("release R1")
    assert len(sent.messages()) == before


def test_a_dead_duty_chief_is_one_report_in_the_morning(desk):
    desk.skip_to("07:00")
    desk.skip(minutes=29)
    for shift in "AB":
        amend(desk, desk.bc("GLN", shift).id, roles=["battalion_chief"] * (shift == "A"))
    desk.slack.deactivate(desk.bc("GLN").id)
    desk.wait(minutes=3)
    assert desk.coordinator.count("Glendale BC A") == 1


def test_an_edit_that_slack_takes_does_not_make_a_dead_account_news_again(desk):
    desk.send()
    leader = desk.leader()
    trouble.fail(desk, Fault(error="user_disabled"), "chat.postMessage", channel=leader.id)
    for order in ("CA-ANF-1", "CA-ANF-2"):
        desk.skip(seconds=5)
        desk.coordinator.types(f"correct R1 order {order}")
    leader.sees("CA-ANF-2")
    assert desk.coordinator.count("Not reached") == 1


def test_a_leader_who_was_swapped_off_is_not_phoned_about_the_team(phones):
    phones.send()
    leader = phones.leader()
    leader.clicks("Acknowledge")
    phones.skip(minutes=30)
    leader.sees("not marked en route")
    phones.coordinator.types("drop R1 leader")
    phones.skip(minutes=11)
    assert not rung(phones, leader, "en route")


def test_a_mayday_that_someone_else_records_rings_the_alarms_coordinator(phones):
    amend(phones, "UDISP1", phone="+18185550199")
    alarms.send(phones)
    phones.bc("GLN").types("mayday")
    phones.skip(seconds=30)
    rings = [c.kind for c in phones.slack.phone if "MAYDAY at 12 Main St" in c.body]
    assert rings == ["text", "call"]
    phones.channel.sees("(Mayday): delivered")


def test_a_mayday_that_is_cleared_rings_nobody(phones):
    amend(phones, "UDISP1", phone="+18185550199")
    alarms.send(phones)
    trouble.fail(phones, Fault(status=429, retry_after=20), "twilio.")
    phones.bc("GLN").types("mayday")
    assert trouble.calls(phones, "twilio.Messages")
    phones.coordinator.types("mayday A1 cleared")
    trouble.mend(phones)
    phones.skip(seconds=30)
    phones.skip(seconds=30)
    assert not phones.slack.phone


def test_a_dispatch_by_phone_gives_the_time_and_the_response_code(open_centre):
    desk = open_centre("heartland", settings=drill.phone_settings)
    desk.send("planned Line Fire at Highland briefing 0600")
    desk.skip(minutes=1)
    assert rung(desk, desk.leader(), "you are leader", "06:00", "Not Code 3") == ["text"]
