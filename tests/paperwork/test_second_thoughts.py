"""Steps taken back, and steps never reported, on the forms and in the figures."""

from tests.paperwork.kit import fetch, jump, offer_known_engines, pages, rows
from tests.paperwork.test_report import figures


def test_what_was_taken_back_is_on_no_form(desk):
    offer_known_engines(desk)
    desk.send(then=["arrived"])
    centre = desk.coordinator
    centre.types("demob R1")
    centre.submits({"Equipment lost": "Hose"})
    jump(desk, "2026-09-08 14:30")
    centre.types("demob R1")
    centre.submits({"Equipment lost": "Chainsaw"})
    assert "the list of equipment" in centre.types("undo R1")
    for words in ("reassign R1 Park Fire at Chico", "checkin R1 wrong team", "crew E21 Wrong Crew"):
        centre.types(words)
        assert "Taken back" in centre.types("undo R1")
    centre.types("relieved R1 E21 fatigue")
    files = fetch(centre, "R1")
    log = " ".join(pages(files["R1-ICS-214.pdf"]))
    assert [w for w in ("Hose", "Chainsaw", "Park", "wrong team", "Wrong") if w in log] == ["Hose"]
    assert "Date and time 2026-09-08 14:00" in pages(files["R1-ICS-213.pdf"])[0]


def test_an_engine_sent_home_days_before_is_not_given_the_teams_return(desk):
    offer_known_engines(desk)
    desk.send(then=["arrived"])
    jump(desk, "2026-09-08 20:00")
    desk.coordinator.types("drop R1 E11 pump failed")
    jump(desk, "2026-09-10 14:00")
    assert "is home" in desk.coordinator.types("home R1")

    def hours():
        table = rows(fetch(desk.coordinator, "R1 BRK")["R1-BRK-F-42.csv"])
        return {row["hours"] for row in table if row["apparatus"] == "BRK E11"}

    assert hours() == {""}
    assert figures(desk, "engine_days")["Burbank"] == ("0.25",)
    assert "is home" in desk.coordinator.types("home R1 E11 9/8 2200")
    assert hours() == {"8.00"}


def test_a_cancelled_request_is_no_deployment_for_a_unit_that_was_home_first(desk):
    offer_known_engines(desk)
    desk.send(then=["enroute"])
    assert "is home" in desk.coordinator.types("home R1 E21")
    desk.coordinator.types("cancel R1")
    assert figures(desk, "deployments")["All agencies"] == ("0",)


def test_a_promise_kept_is_on_time_although_another_station_was_late(desk):
    offer_known_engines(desk)
    desk.send(then=["arrived"])
    desk.bc("GLN").types("backfill E21 1700")
    desk.skip_to("1630")
    desk.bc("GLN").types("backfill E21 E22 done")
    assert figures(desk, "backfills_on_time", "backfills_due")["Glendale"] == ("1", "2")
