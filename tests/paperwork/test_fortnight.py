"""Fourteen days with a swap, a relief, a reassignment and the end of summer time.

Every figure here was worked out from the calendar, not by the code under test.
"""

import re
from functools import cache
from types import SimpleNamespace

import pytest

from tests.paperwork.kit import fetch, jump, local, offer_known_engines, only, pages, received, rows

SENT, MOVED, HOME = "2026-10-24 14:10 PDT", "2026-10-31 12:00 PDT", "2026-11-07 14:10 PST"
CANYON, LINE = "Cañón <b>&</b> Fire", "Line Fire"
ESSAY = " ".join(f"line{number}" for number in range(120))


def deploy(desk):
    def at(when, who, words):
        jump(desk, when)
        return who.types(f"/strike {words}")

    centre = desk.coordinator
    offer_known_engines(desk)
    desk.open(f"planned {CANYON} at Malibu order CA-LAC-004211 E-12")
    assert desk.request().units == ["E11", "E21", "E22", "E31", "E32"]
    centre.types("/strike crew E21 Captain Nguyễn Thị Glendale, Engineer Łukasz Glendale")
    centre.types("/strike crew E22 Captain =SUM(1), Engineer @Spare")
    centre.types("/strike crew E31 Captain Pasadena Stays, Engineer Pasadena Goes")
    at("2026-10-24 14:10", centre, "fill R1")
    leader = desk.leader()
    at("2026-10-24 14:40", leader, "enroute")
    at("2026-10-24 18:00", leader, "arrived")
    at("2026-10-24 18:05", leader, "arrived 1700")
    at("2026-10-25 08:00", leader, "checkin Someone on Pasadena's engine has a cough")
    at("2026-10-26 09:00", centre, "swap R1 E32 E33 wrong engine")
    centre.types("/strike undo R1")
    at("2026-10-26 10:00", centre, "swap R1 E22 E26 pump failed")
    at("2026-10-26 13:30", centre, "home R1 E22")
    at("2026-10-27 08:00", leader, "checkin")
    report = {"Personnel": "Ankle sprain", "Apparatus": "E31 needs a tyre", "Activities": ESSAY}
    leader.submits(report | {"Location": "Division C"})
    at("2026-10-29 09:00", leader, "relief E31 fatigue")
    centre.types("/strike approve R1")
    centre.types("/strike crew E31 Captain Pasadena Stays, Engineer Pasadena Comes")
    at("2026-10-30 09:00", leader, "relieved E31")
    at("2026-10-31 12:00", leader, f"reassign {LINE} at Ojai order CA-VNC-000977 E-3")
    centre.types("/strike approve R1")
    at("2026-11-07 08:00", leader, "release")
    leader.types("/strike demob")
    leader.submits(
        {"Equipment lost": "200 ft of hose\nNozzle from E31", "Equipment damaged": "Ladder"}
    )
    at("2026-11-07 11:40", centre, "home R1 E11")
    at("2026-11-07 15:00", leader, "home 1410")
    return leader


@pytest.fixture(scope="module")
def story(running_centre):
    quiet = {
        f"\n{duty} = {{ ": "\n# " for duty in ("availability", "summary", "backfill", "checkin")
    }
    with running_centre(at=local("2026-10-24 14:00"), edits=quiet) as desk:
        leader = deploy(desk)
        leader.clicks("Send me the paperwork")
        desk.bc("GLN").clicks("Send me the paperwork")
        files = received(leader) | received(desk.bc("GLN"))
        read = cache(lambda name: pages(files[f"R1-{name}.pdf"]))
        yield SimpleNamespace(desk=desk, leader=leader, files=files, read=read)


@pytest.mark.parametrize(
    ("who", "incident", "start", "end", "hours"),
    [
        ("GLN E21", CANYON, SENT, MOVED, "165.83"),  # 6 days, 21 h 50
        ("GLN E21", LINE, MOVED, HOME, "171.17"),  # 7 days, 2 h 10, and the repeated hour
        ("GLN E22", CANYON, SENT, "2026-10-26 13:30 PDT", "47.33"),  # not its release, at 10:00
        ("GLN E26", CANYON, "2026-10-26 10:00 PDT", MOVED, "122.00"),
        ("GLN E26", LINE, MOVED, HOME, "171.17"),
        ("PAS E32", CANYON, SENT, MOVED, "165.83"),  # swapped by mistake, and put back
        ("BRK E11", LINE, MOVED, "2026-11-07 11:40 PST", "168.67"),  # home ahead of the rest
        ("Burbank BC A", CANYON, SENT, MOVED, "165.83"),
        ("Burbank BC A", LINE, MOVED, HOME, "171.17"),
    ],
)
def test_each_worksheet_has_its_own_times_and_hours(story, who, incident, start, end, hours):
    page = only(story.read("F-42"), f"{who}, 1201A, {incident}")
    began = "Dispatched" if incident == CANYON else f"Reassigned from {CANYON}"
    ended = f"Reassigned to {LINE}" if end == MOVED else "Returned to quarters"
    assert f"{began} {start} {ended} {end} Elapsed hours {hours}" in page
    order = "CA-LAC-004211 Request number E-12" if incident == CANYON else "CA-VNC-000977"
    assert f"Order number {order}" in page
    assert "It is not that form" in page


def test_there_is_a_worksheet_for_everyone_who_went_and_nobody_else(story):
    assert len(story.read("F-42")) == 2 * (5 + 2) + 1  # engines, leader and trainee; and E22
    assert "E33" not in "".join(story.read("F-42") + story.read("ICS-214"))


def test_a_relief_splits_the_hours_of_those_it_changes(story):
    page = only(story.read("F-42"), f"PAS E31, 1201A, {CANYON}")
    assert f"Pasadena Stays Captain {SENT} {MOVED} 165.83" in page
    assert f"Pasadena Goes Engineer {SENT} 2026-10-30 09:00 PDT 138.83" in page
    assert f"Pasadena Comes Engineer 2026-10-30 09:00 PDT {MOVED} 27.00" in page
    assert "Goes" not in only(story.read("F-42"), f"PAS E31, 1201A, {LINE}")


def test_the_csv_has_the_same_rows_and_no_formula(story):
    found = rows(story.files["R1-F-42.csv"])
    hours = [float(row["hours"]) for row in found if row["name"] == "Nguyễn Thị Glendale"]
    assert sum(hours) == pytest.approx(14 * 24 + 1)
    assert [r["name"] for r in found if r["apparatus"] == "GLN E22"] == ["", "'=SUM(1)", "'@Spare"]
    for row in found:
        who = row["apparatus"] or row["name"]
        page = only(story.read("F-42"), f"{who}, 1201A, {row['incident']}")
        assert all(row[c].lstrip("'") in page for c in ("agency", "name", "from", "to", "hours"))


def test_the_activity_log_has_a_page_a_period_with_no_gap(story):
    log = story.read("ICS-214")
    pattern = r"period from (.{20}) Operational period to (.{20})"
    spans = [span for page in log for span in re.findall(pattern, page)]
    assert len(spans) == 15 + 1  # duty days, one of them cut by the reassignment
    assert (spans[0][0], spans[-1][1]) == (SENT, HOME)
    assert [end for _, end in spans[:-1]] == [start for start, _ in spans[1:]]
    assert (MOVED, "2026-11-01 06:00 PST") in spans
    assert "Name Burbank BC A ICS position Leader of 1201A Home agency Burbank" in log[0]
    assert f"Page 1 of {len(log)}" in re.sub(r" +", " ", log[0])


def test_activities_carry_the_time_that_they_happened(story):
    log = " ".join(story.read("ICS-214"))
    assert "2026-10-24 17:00 PDT Checked in at the incident" in log
    assert "2026-10-24 18:00" not in log
    assert "Reason: pump failed" in log
    assert "wrong engine" not in log
    assert "2026-10-30 09:00 PDT Crew changed: PAS E31" in log
    assert f"{HOME} Back in quarters" in log
    assert ESSAY in log
    day = only(story.read("ICS-214"), "period from 2026-10-28")
    assert ("Pasadena Goes" in day, "Pasadena Comes" in day, "E22" in day) == (True, False, False)


def test_the_manifest_is_the_team_as_it_last_stood(story):
    (page,) = story.read("manifest")
    resources, left = page.split("Left the team")
    assert "Leader Burbank BC A Leader's phone +18185550110" in page
    assert "Departed 2026-10-24 14:40 PDT" in page
    assert re.search(r"as ordered \w+ Station", page)
    crew = "Captain Nguyễn Thị Glendale Engineer Łukasz Glendale 2"
    assert f"GLN E21 Glendale Type 1 engine {crew}" in resources
    assert "BRK E11 Burbank Type 1 engine GLN E21" in resources  # nobody named its crew
    assert "E22" not in resources
    assert "GLN E22 Glendale 2026-10-26 10:00 PDT" in left


def test_losses_and_ratings_are_ready_to_sign(story):
    (message,) = story.read("ICS-213")
    assert "Lost 200 ft of hose Nozzle from E31 Damaged Ladder Left on the fire Reply" in message
    sheets = story.read("ICS-225")
    assert len(sheets) == (2 + 2 + 3 + 2) + (2 + 2 + 2)  # E21, E22, E31 and officers, by incident
    sheet = only(sheets, "Name Pasadena Goes Rank Engineer Home agency Pasadena")
    assert "Assigned to 2026-10-30 09:00 PDT" in sheet
    assert "Knowledge of the job Getting the work done" in sheet


def test_a_chief_gets_only_their_own_people_on_every_page(story):
    forms = ("manifest", "ICS-214", "F-42", "ICS-213", "ICS-225")
    texts = {form: " ".join(story.read(f"GLN-{form}")) for form in forms}
    texts["csv"] = story.files["R1-GLN-F-42.csv"].decode()
    for form, text in texts.items():
        text = re.sub(r"as ordered .* Dispatched", "", text) if form == "manifest" else text
        assert not re.search(r"Pasadena|Burbank|PAS|BRK|E1\d|E3\d|Ankle|cough|5550110", text), form
        assert form == "ICS-213" or "Łukasz Glendale" in text
    assert "Location: Division C" in texts["ICS-214"]
    assert "200 ft of hose" in texts["ICS-213"]
    assert "Elapsed hours 171.17" in texts["F-42"]


def test_the_leader_and_each_agency_are_offered_it_once(story):
    desk = story.desk
    desk.coordinator.types("/strike correct R1 note paid")
    for member in (story.leader, desk.bc("GLN"), desk.bc("PAS")):
        assert member.count("paperwork for 1201A (R1)", "is ready") == 1
    assert not desk.bc("ALH").count("paperwork")


def test_the_season_figures_agree(story):
    assert "1 deployment" in story.desk.fire_chief("ALH").types("/strike report 2026")
    table = rows(received(story.desk.fire_chief("ALH"))["report-2026-01-01-to-2026-11-07.csv"])
    days = {row["agency"]: row["engine_days"] for row in table}
    assert days["Pasadena"] == "28.08"  # 2 x 337 hours
    assert days["Glendale"] == "28.23"  # 337 + 47.33 + 293.17
    assert days["Burbank"] == "13.94"  # 334.5
    story.desk.coordinator.types("/strike report November")
    table = rows(received(story.desk.coordinator)["report-2026-11-01-to-2026-11-07.csv"])
    (pasadena,) = [row for row in table if row["agency"] == "Pasadena"]
    assert (pasadena["deployments"], pasadena["engine_days"]) == ("0", "13.26")  # 2 x 159.17


def test_a_coordinator_can_ask_for_one_agency(story):
    found = rows(fetch(story.desk.coordinator, "1201A Pasadena")["R1-PAS-F-42.csv"])
    assert {row["agency"] for row in found} == {"Pasadena"}
