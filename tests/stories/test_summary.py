"""The morning summary, and the agencies that the morning's prompt cannot reach."""

from datetime import datetime

import pytest

from practice.faults import Fault
from tests.harness import LOCAL
from tests.stories.test_home import edit

UNREACHED = "Slack reaches nobody"


def summaries(desk):
    return [post.shown.splitlines()[0] for post in desk.channel.posts("Summary for")]


def sleep_until(desk, hhmm):
    """Passes over the reminders on the way."""
    desk.stop()
    desk.wait_until(hhmm)
    desk.restart()


def test_the_summary_says_who_can_send_what_who_is_next_and_who_is_out(desk):
    desk.send(then=["arrived"])
    sleep_until(desk, "08:00")
    desk.coordinator.types("/strike checkin R1 all well")
    desk.offer(ALH="none", ARC=None, others="all")
    sleep_until(desk, "08:59")
    assert summaries(desk) == []
    desk.wait(minutes=1)
    shown = desk.channel.sees(
        "Summary for Wed Sep 9, 09:00",
        "1 team out",
        "Nothing free: Alhambra.",
        "No input today: Arcadia.",
        "Next up: 1204A",
        "Canyon Fire: at the incident, day 2. Last report 08:00.",
    ).shown
    offers = dict(line.split(": ", 1) for line in shown.splitlines() if ": " in line)
    for engine in desk.request().engines:
        name = desk.bot.desk.profile.agency_name(engine["agency"])
        assert engine["unit"] not in offers[name].replace(",", " ").replace(";", " ").split()
    assert len(desk.channel.posts("Availability not reported")) == 1
    assert desk.bc("GLN").types("/strike summary") == shown


def test_it_is_sent_once_across_restarts(desk):
    sleep_until(desk, "09:00")
    desk.restart()
    desk.wait(hours=1)
    desk.restart()
    assert len(summaries(desk)) == 1


@pytest.mark.parametrize(("back", "sent"), [("10:30", 1), ("19:00", 0)])
def test_after_downtime_it_is_sent_late_but_never_stale(desk, back, sent):
    desk.stop()
    desk.wait(days=2)
    desk.wait_until("09:00")
    desk.wait_until(back)
    desk.restart()
    assert len(summaries(desk)) == sent
    sleep_until(desk, "09:00")
    assert len(summaries(desk)) == sent + 1


def test_one_that_slack_would_not_take_in_time_is_dropped(desk):
    sleep_until(desk, "08:59")
    desk.slack.fault = lambda *call: Fault(error="service_unavailable")
    desk.wait(minutes=1)
    desk.stop()
    desk.wait_until("13:00")
    desk.slack.fault = None
    desk.restart()
    assert summaries(desk) == []


def test_a_first_start_after_the_hour_sends_none(open_centre):
    desk = open_centre(at=datetime(2026, 9, 8, 9, 30, tzinfo=LOCAL))
    desk.wait(hours=1)
    assert summaries(desk) == []


@pytest.mark.parametrize("eve", [(2026, 3, 7), (2026, 10, 31)])
@pytest.mark.parametrize("hour", ["01:30", "09:00"])
def test_it_keeps_its_hour_when_the_clocks_change(open_centre, eve, hour):
    edits = {'# summary = { at = "10:00" }': f'summary = {{ at = "{hour}" }}'}
    desk = open_centre("heartland", at=datetime(*eve, 14, tzinfo=LOCAL), edits=edits)
    desk.wait(days=2)
    assert [f", {hour}." in headline for headline in summaries(desk)] == [True, True]


def test_a_profile_without_it_has_it_only_on_demand(heartland):
    heartland.wait(days=1)
    assert summaries(heartland) == []
    assert "Can send" in heartland.coordinator.types("/strike summary")


def test_chiefs_with_no_account_are_reported_at_the_prompt_once_a_day(desk):
    for slack_id in ("UALHFC", "UALHBCA", "UALHBCB"):
        edit(desk, slack_id, slack_id=None)
    desk.wait_until("07:30")
    told = desk.coordinator.sees(UNREACHED, "Alhambra", "(818) 555-0103", "(818) 555-0104")
    assert told.buttons == ["Enter ALH"]
    desk.restart()
    sleep_until(desk, "07:29")
    assert desk.member("UDISP2").count(UNREACHED) == 1
    desk.wait(minutes=1)
    assert desk.coordinator.count(UNREACHED) == 2


def test_dead_accounts_and_missing_chiefs_are_reported(desk):
    for post in ("FC", "BCA", "BCB"):
        desk.slack.deactivate(f"UALH{post}")
        edit(desk, f"UARC{post}", active=False)
    desk.slack.deactivate("UBRKBCA")
    desk.wait_until("07:31")
    desk.coordinator.sees(UNREACHED, "Arcadia", "No chief is on the roster")
    desk.coordinator.sees(UNREACHED, "Alhambra", "(818) 555-0104")
    assert desk.coordinator.count(UNREACHED, "Burbank") == 0


def test_an_agency_that_has_been_entered_is_not_reported(desk):
    for post in ("FC", "BCA", "BCB"):
        edit(desk, f"UARC{post}", active=False)
    desk.wait_until("07:00")
    desk.offer(ARC="none")
    desk.wait_until("07:31")
    assert desk.coordinator.count(UNREACHED) == 0
