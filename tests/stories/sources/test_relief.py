"""The end of a tour: the daily chase, a relief with a date, and its travel on the F-42."""

import pytest

from tests.harness import NO_DAILY_NAG
from tests.paperwork.kit import fetch, jump, offer_known_engines, only, pages, rows

CHASED = "is on day"


@pytest.fixture
def desk(open_centre):
    """1201A has been at Malibu since September 8, so day 14 is the 21st."""
    desk = open_centre(edits=NO_DAILY_NAG)
    offer_known_engines(desk)
    desk.bc("GLN").types("crew E21 Captain Seat One")
    desk.send(then=["arrived"])
    return desk


def morning(desk, day):
    jump(desk, f"2026-09-{day} 08:05")
    desk.catch_up()
    return desk.member("UAREA").count(CHASED)


def test_from_day_14_relief_is_chased_daily_until_the_crews_change(desk):
    assert [morning(desk, day) for day in (19, 20, 21, 22)] == [1, 1, 2, 3]
    desk.leader().sees("1201A is on day 15", buttons=["Ask for relief"])
    desk.leader().types("relieved R1 fatigue")
    assert morning(desk, 23) == 3


def test_a_planned_relief_has_a_date_and_is_chased_once_that_has_passed(desk):
    assert "That is day 3" in desk.leader().types("relief R1 9/10")
    assert "planned for Tue" in desk.leader().types("relief R1 9/22")
    area = desk.member("UAREA")
    area.clicks("Approve", area.sees("Planned for Tue"))
    assert "Relief is planned for Tue" in desk.card().shown
    assert [morning(desk, day) for day in (19, 21, 22, 23)] == [0, 0, 0, 1]
    desk.leader().clicks("Set the date")
    desk.leader().submits({"When": "9/25 1000"})
    area.clicks("Approve", area.sees("Planned for Fri", "10:00"))
    assert morning(desk, 24) == 1


@pytest.mark.parametrize("reason", ["sun exposure", "heat injury today"])
def test_a_word_of_the_reason_is_not_taken_for_the_day(desk, reason):
    assert "planned" not in desk.leader().types(f"relief R1 {reason}")
    desk.member("UAREA").sees(f"Reason: {reason}", buttons=["Approve"])


def test_a_date_that_has_passed_plans_nothing(desk):
    assert "has passed" in desk.leader().types("relief R1 9/7 0800")
    assert "relief asked" not in desk.events()


def test_the_travel_of_both_crews_is_on_the_f_42(desk):
    morning(desk, 21)
    leader, chief = desk.leader(), desk.bc("GLN")
    assert "Record the crew change first" in leader.types("travel R1 left 0500")
    chief.types("crew E21 Captain Seat Two")
    leader.types("relieved R1 E21 0800")
    assert "after it was relieved" in leader.types("travel R1 E21 left 0803")
    assert "left quarters at 05:00" in chief.types("travel R1 E21 left 0500")
    files = fetch(desk.coordinator, "R1")
    page = only(pages(files["R1-F-42.pdf"]), "Relief travel")
    assert "Seat Two Out 2026-09-21 05:00 PDT 2026-09-21 08:00 PDT 3.00" in page
    assert "Seat One Home, estimated" in page
    desk.skip(hours=2)
    leader.types("travel R1 back 1000")
    table = rows(fetch(desk.coordinator, "R1")["R1-F-42.csv"])
    assert [(r["row"], r["name"], r["hours"]) for r in table if "travel" in r["row"]] == [
        ("relief travel out", "Seat Two", "3.00"),
        ("relief travel home", "Seat One", "2.00"),
    ]
    desk.coordinator.types("undo R1")
    assert "relief travel home" not in fetch(desk.coordinator, "R1")["R1-F-42.csv"].decode()
