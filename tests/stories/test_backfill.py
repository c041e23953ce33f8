from datetime import datetime

import pytest

from storage.tables import Seat
from tests.harness import LOCAL


@pytest.fixture
def desk(desk):
    desk.offer(GLN="E22 E26")
    desk.send(then=["enroute"])
    return desk


def escalations(desk, agency):
    return desk.channel.posts(f"Backfill overdue: {agency}")


def test_told_at_dispatch_reminded_at_90_minutes_and_escalated_at_two_hours(desk):
    chief = desk.bc("GLN")
    chief.sees("GLN E22: backfill due 16:00", buttons=["Backfilled", "Give a time"])
    desk.wait(minutes=89)
    assert chief.count("Backfill reminder") == 0
    desk.wait(minutes=1)
    assert chief.count("Backfill reminder", "E22 and E26") == 1
    assert escalations(desk, "Glendale") == []
    desk.wait(minutes=30)
    assert len(escalations(desk, "Glendale")) == desk.fire_chief("GLN").count("overdue") == 1
    for minutes, times in ((30, 2), (59, 2), (1, 3)):
        desk.wait(minutes=minutes)
        assert desk.fire_chief("GLN").count("overdue") == times


def test_after_downtime_each_silent_agency_is_escalated_once_with_no_stale_reminder(desk):
    desk.bc("PAS").clicks("Backfilled")
    desk.wait_until("15:00")
    desk.stop()
    desk.wait_until("16:10")
    desk.restart()
    assert [len(escalations(desk, a)) for a in ("Burbank", "Glendale", "Pasadena")] == [1, 1, 0]
    assert [desk.bc(a).count("Backfill reminder") for a in ("BRK", "GLN", "PAS")] == [0, 0, 0]


def test_a_promised_time_replaces_the_limit_and_escalates_when_it_passes(desk):
    desk.bc("GLN").clicks("Give a time")
    assert "to be backfilled by 17:15" in desk.bc("GLN").submits({"Covered by": "5:15pm"})
    desk.wait_until("17:14")
    assert escalations(desk, "Glendale") == []
    desk.wait(minutes=1)
    desk.channel.sees("Glendale has not covered E22 and E26, due 17:15")


def test_engines_are_answered_for_one_at_a_time(desk):
    desk.bc("GLN").types("/strike backfill E22 done")
    desk.wait(hours=2)
    (message,) = escalations(desk, "Glendale")
    assert "has not covered E26, due" in message.shown


def test_a_coordinator_takes_it_on(desk):
    desk.coordinator.types("backfill BRK PAS done")
    desk.wait(hours=2)
    assert "Only a coordinator" in desk.bc("GLN").clicks(
        "Take it on", escalations(desk, "Glendale")[0]
    )
    desk.coordinator.clicks("Take it on", escalations(desk, "Glendale")[0])
    desk.wait(hours=1)
    assert escalations(desk, "Glendale") == []
    assert "backfill taken on by Dispatcher 1" in desk.card().shown


def test_an_answer_drops_an_escalation_that_is_already_queued(desk):
    desk.wait_until("15:59")
    desk.clock.move_to(desk.clock().replace(hour=23, minute=0))
    desk.bot.desk.tick()
    desk.slack.command("UGLNBCA", "backfill done")
    desk.catch_up()
    assert [len(escalations(desk, a)) for a in ("Glendale", "Pasadena")] == [0, 1]


@pytest.mark.parametrize(
    ("steps", "escalated"),
    [
        (["cancel"], 1),
        (["cancel", "home"], 0),
        (["arrived", "release"], 1),
        (["arrived", "release", "home"], 0),
    ],
)
def test_the_clock_ends_at_home_and_not_at_release_or_cancellation(desk, steps, escalated):
    for step in steps:
        desk.coordinator.types(f"/strike {step} R1")
    desk.wait(hours=2)
    assert len(escalations(desk, "Glendale")) == escalated


def test_an_old_button_cannot_answer_for_the_engines_next_dispatch(desk):
    old = desk.bc("GLN").sees(buttons=["Backfilled"])
    desk.coordinator.types("/strike cancel R1")
    desk.coordinator.types("/strike home R1")
    desk.send(then=["enroute"])
    assert "None of those units is away" in desk.bc("GLN").clicks("Backfilled", old)
    desk.wait(hours=2)
    assert len(escalations(desk, "Glendale")) == 1


def test_a_time_just_past_is_refused_beside_the_field_and_not_read_as_tomorrow(desk):
    desk.bc("GLN").types("/strike backfill E22")
    form = desk.bc("GLN").submits({"Covered by": "1350"})
    assert "13:50 is not within the next" in form.errors["Covered by"]


@pytest.mark.parametrize(("night", "due"), [((2026, 3, 8), "04:00"), ((2026, 11, 1), "02:00")])
def test_two_hours_are_real_hours_across_a_clock_change(open_centre, night, due):
    desk = open_centre(at=datetime(*night, 1, 0, tzinfo=LOCAL))
    desk.send()
    desk.wait(minutes=119)
    assert escalations(desk, "Glendale") == []
    desk.wait(minutes=1)
    desk.channel.sees("Backfill overdue: Glendale", f"due {due}")


def test_a_fault_in_one_teams_deadlines_silences_no_other(desk, caplog):
    desk.send("planned Other Fire at Ojai", then=["enroute"])

    def set_crews(crews):
        with desk.bot.desk.database.writing() as session:
            session.get(Seat, 1).crews = crews

    set_crews([{"since": "not a time", "members": []}])
    desk.skip(hours=2)
    assert [len(escalations(desk, agency)) for agency in ("Glendale", "Alhambra")] == [0, 1]
    assert "The deadlines of R1 failed" in caplog.text
    caplog.clear()
    set_crews([])
    desk.wait(minutes=1)
    assert len(escalations(desk, "Glendale")) == 1
