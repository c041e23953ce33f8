from datetime import datetime

import pytest

from tests.harness import LOCAL, NO_DAILY_NAG


@pytest.fixture
def desk(open_centre):
    return open_centre(edits=NO_DAILY_NAG)


def deploy(desk):
    desk.send(then=["arrived"])
    desk.coordinator.types("/strike backfill BRK GLN PAS done")
    return desk.leader()


def chased_at(reader):
    chases = (
        m for m in reader.messages() if "lease check in" in m.text or "No report yet" in m.text
    )
    return [f"{datetime.fromtimestamp(float(m.ts), LOCAL):%d %H:%M}" for m in chases]


def test_prompt_reminder_and_a_neutral_word_to_the_channel(desk):
    leader = deploy(desk)
    desk.wait_until("08:45")
    assert chased_at(leader) == ["09 07:30", "09 08:15", "09 08:30"]
    assert chased_at(desk.channel) == ["09 08:30"]
    desk.channel.sees("No report yet from 1201A", "It may have no signal")


def test_a_report_since_midnight_counts_and_one_before_does_not(desk):
    leader = deploy(desk)
    desk.wait_until("23:59")
    leader.types("/strike checkin bedded down")
    desk.wait_until("07:30")
    assert chased_at(leader) == ["09 07:30"]
    assert "Report received" in leader.clicks("No change")
    desk.offer(others="none")
    desk.wait_until("00:01")
    leader.types("/strike check-in night shift on Division C")
    desk.wait_until("08:45")
    assert (chased_at(leader), chased_at(desk.channel)) == (["09 07:30"], [])
    assert "night shift on Division C" in desk.card().shown


@pytest.mark.parametrize(("dispatch", "chased"), [("04:30", ["09 08:30"]), ("04:31", [])])
def test_the_first_report_is_due_at_least_four_hours_after_dispatch(desk, dispatch, chased):
    desk.wait_until(dispatch)
    deploy(desk)
    desk.wait_until("08:45")
    assert chased_at(desk.channel) == chased


def test_reports_end_at_release(desk):
    leader = deploy(desk)
    leader.clicks("Release")
    desk.wait_until("08:45")
    assert chased_at(leader) == chased_at(desk.channel) == []
    assert "no report is due" in leader.types("/strike checkin all well")


def test_after_downtime_only_the_stage_reached_fires(desk):
    leader = deploy(desk)
    desk.stop()
    desk.wait(days=2)
    desk.wait_until("08:20")
    desk.restart()
    assert (chased_at(leader), chased_at(desk.channel)) == (["11 08:20"], [])


def test_the_form_asks_the_four_topics_and_is_prefilled_next_time(desk):
    leader = deploy(desk)
    leader.types("/strike checkin")
    assert "Say something" in leader.submits().errors["Personnel"]
    leader.submits({"Personnel": "21, all well", "Location": "Division C"})
    assert leader.types("/strike checkin").values["Location"] == "Division C"


@pytest.mark.parametrize(("eve", "day"), [((2026, 3, 7), "08"), ((2026, 10, 31), "01")])
def test_half_past_eight_is_by_the_wall_clock_across_a_clock_change(open_centre, eve, day):
    desk = open_centre(at=datetime(*eve, 14, tzinfo=LOCAL), edits=NO_DAILY_NAG)
    deploy(desk)
    desk.wait_until("08:45")
    assert chased_at(desk.channel) == [f"{day} 08:30"]
