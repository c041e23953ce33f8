from datetime import date

import pytest

from rules.refusal import Refusal
from rules.report_period import read_period
from tests.paperwork.kit import jump, offer_known_engines, pages, received, rows

TODAY = date(2026, 9, 8)


def figures(desk, *columns):
    desk.coordinator.types("/strike report")
    (table,) = [data for name, data in received(desk.coordinator).items() if name.endswith("csv")]
    return {row["agency"]: tuple(row[column] for column in columns) for row in rows(table)}


def test_approvals_turns_and_minutes_to_dispatch(desk):
    offer_known_engines(desk)
    desk.open("planned Park Fire at Chico")
    desk.fire_chief("BRK").clicks("Approve")
    desk.fire_chief("GLN").clicks("Deny")
    desk.wait(minutes=30)
    desk.approve_all()
    desk.coordinator.types("/strike fill R1")
    desk.send("immediate Hill Fire at Glendale")
    desk.send("immediate False Alarm at Arcadia", then=["cancel"])
    found = figures(desk, "approvals_given", "approvals_denied", "approvals_missed")
    assert [found[name] for name in ("Burbank", "Glendale", "Pasadena")] == [
        ("1", "0", "0"),
        ("0", "1", "0"),
        ("0", "0", "1"),
    ]
    assert figures(desk, "deployments", "leader_turns")["All agencies"] == ("2", "2")
    said = desk.coordinator.answer.shown
    assert "Planned: median 30.0, slowest 30.0, of 1" in said
    assert "Immediate: median 0.0, slowest 0.0, of 2" in said


def test_a_backfill_is_on_time_within_the_limit_or_a_promise_made_within_it(desk):
    offer_known_engines(desk)
    desk.send(then=["arrived"])
    desk.bc("BRK").types("/strike backfill E11 1700")
    desk.bc("GLN").types("/strike backfill E21 done")
    assert figures(desk, "backfills_due")["Pasadena"] == ("0",)  # not due yet
    jump(desk, "2026-09-08 16:01")
    desk.catch_up()
    desk.bc("GLN").types("/strike backfill E22 1700")
    jump(desk, "2026-09-08 16:31")
    desk.coordinator.types("/strike backfill E11 E22 done")
    found = figures(desk, "backfills_on_time", "backfills_due")
    assert [found[name] for name in ("Burbank", "Glendale", "Pasadena")] == [
        ("1", "1"),
        ("1", "2"),
        ("0", "2"),
    ]


def test_daily_input_counts_once_a_day(desk):
    jump(desk, "2026-09-09 08:00")
    desk.offer(GLN="E21")
    desk.offer(GLN="E22")
    jump(desk, "2026-09-09 09:10")
    desk.catch_up()
    desk.offer(PAS="E31", GLN="E23")
    found = figures(desk, "inputs_on_time", "inputs_due")
    assert (found["Glendale"], found["Pasadena"]) == (("1", "1"), ("0", "1"))
    assert found["All agencies"] == ("1", "12")


def test_the_chart_shows_each_agency(desk):
    desk.send(then=["arrived"])
    jump(desk, "2026-09-08 20:00")
    desk.coordinator.types("/strike report today")
    charts, table = pages(received(desk.coordinator)["report-2026-09-08-to-2026-09-08.pdf"])
    assert "Glendale 0.5 Monrovia 0" in charts
    assert "Glendale 1 0.5" in table


def test_a_centre_with_nothing_to_report(heartland):
    assert set(figures(heartland, "deployments", "inputs_due").values()) == {("0", "0")}


def test_it_takes_a_role(desk):
    assert "Only a chief" in desk.member("UGLNCAP").types("/strike report")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("", "2026-01-01 to 2026-09-08"),
        ("2025", "2025-01-01 to 2025-12-31"),
        ("last month", "2026-08-01 to 2026-08-31"),
        ("October", "2025-10-01 to 2025-10-31"),
        ("feb 2024", "2024-02-01 to 2024-02-29"),
        ("last 30 days", "2026-08-10 to 2026-09-08"),
        ("June to October", "2026-06-01 to 2026-09-08"),
        ("from June to 2026-08", "2026-06-01 to 2026-08-31"),
        ("2026-06-15 to 2027", "2026-06-15 to 2026-09-08"),
    ],
)
def test_periods(typed, meant):
    assert str(read_period(typed, TODAY)) == meant


@pytest.mark.parametrize(
    "typed",
    ["soon", "2026-13", "0 days", "9" * 30 + " days", "2027", "0001", "august to june", "a..b..c"],
)
def test_bad_periods_are_refused(typed):
    with pytest.raises(Refusal):
        read_period(typed, TODAY)
