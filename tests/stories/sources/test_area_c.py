"""Area C's clauses on rank, courses, crews, initial attack, radio and the next-up team."""

import pytest

from tests.stories.sources.kit import with_rows

ENGINEER = {"name": "Burbank Engineer", "agency": "BRK", "rank": "engineer"}
ENGINEER |= {"qualifications": "STEN", "schedule": "shift", "slack_id": "UBRKENG"}
COURSES = (
    "Engine Boss;ICS-200;I-300 Intermediate ICS;IS-700;IS-800B;AH 330;"
    "RT-130 Annual Fireline Safety Refresher Training 2026-04-01;S-215;S-234;S-270;S-290;S-390"
)
FAR = "immediate Park Fire at Chico"


def test_nobody_below_captain_leads_without_a_reason(open_centre, tmp_path):
    desk = with_rows(open_centre, tmp_path, people=[ENGINEER])
    desk.offer(BRK="E12 leader Burbank Engineer Burbank Captain", others="none")
    desk.open()
    assert desk.request().leader == "Burbank Captain"
    refused = desk.coordinator.types("swap R1 leader Burbank Engineer")
    assert "below the rank of captain (VII.A)" in refused
    desk.coordinator.types("swap R1 leader Burbank Engineer acting in rank")
    assert desk.request().leader == "Burbank Engineer"


@pytest.mark.parametrize(("last", "warns"), [("CSFM Management One", False), ("S-130", True)])
def test_courses_are_known_by_the_standards_own_names(open_centre, tmp_path, last, warns):
    chief = ENGINEER | {"name": "Burbank BC C", "rank": "BC", "courses": f"{COURSES};{last}"}
    desk = with_rows(open_centre, tmp_path, people=[chief])
    desk.offer(BRK="E12 leader Burbank BC C")
    desk.open()
    assert desk.request().leader == "Burbank BC C"
    assert ("STEN courses" in desk.card().shown) == warns
    assert ("courses: S-301 or Management 1 missing." in desk.card().shown) == warns


@pytest.mark.parametrize(
    ("crew", "lacks"),
    [
        ("Captain Seat One, Engineer Seat Two, FF Seat Three, FF/PM Seat Four", ""),
        ("Captain Seat One, FF Seat Two, FF Seat Three, FF Seat Four", "1 engineer"),
        ("FF Seat One, FF Seat Two, FF Seat Three, Seat Four", "1 captain and 1 engineer"),
        ("Seat One, Seat Two, Seat Three, Seat Four", ""),
    ],
)
def test_a_crew_without_its_ranks_is_flagged(desk, crew, lacks):
    desk.offer(GLN="E22 E26")
    said = desk.bc("GLN").types(f"crew E22 {crew}")
    desk.open()
    for shown in (said, desk.card().shown):
        assert ("lacks" in shown) == bool(lacks)
        assert not lacks or f"The crew of GLN E22 lacks {lacks}" in shown


@pytest.mark.parametrize("place", ["Glendale", "Montebello", "34.16,-118.25"])
def test_initial_attack_inside_the_area_carries_radio_instructions(desk, place):
    desk.send(f"initial attack Oak Fire at {place}")
    desk.leader().sees("one trunked channel", "RED 1")


@pytest.mark.parametrize("place", ["Malibu", "Altadena", "Temple City", "34.40,-118.25"])
def test_initial_attack_is_refused_elsewhere_in_the_county(desk, place):
    said = desk.coordinator.types(f"request initial attack Oak Fire at {place}")
    assert "own area (II.1.b). Request planned or immediate need" in said
    desk.open("initial attack Oak Fire at Glendale")
    assert "own area" in desk.coordinator.types(f"correct R1 at {place}")


def test_a_county_channel_and_a_bare_number_are_warned_of(desk):
    desk.open("planned Canyon Fire at Malibu travel FDUMA tactical NIFC Tac 2 command 154.265")
    assert "IX." not in desk.card().shown
    desk.coordinator.types("correct R1 at Ojai tactical channel 7")
    assert "FDUMA is for incidents in Los Angeles County only" in desk.card().shown
    assert "is only a number. Give its name or frequency" in desk.card().shown


def test_1800a_does_not_claim_that_no_trainee_is_available(desk):
    desk.open("planned Canyon Fire at Malibu 1800A units E22")
    assert "No trainee is named." in desk.card().shown


def test_a_distant_immediate_order_offers_the_next_up_team(desk):
    desk.open("immediate Canyon Fire at Malibu")
    assert "Next-up team instead" not in desk.card().buttons
    desk.coordinator.types("cancel R1")
    desk.open(FAR)
    card = desk.card("R2")
    desk.coordinator.clicks("Next-up team instead", card)
    team = desk.request("R2")
    assert (team.team, team.need, team.leader) == ("1201A", "immediate", "Burbank BC A")
    assert team.agencies == ["BRK", "GLN", "GLN", "PAS", "PAS"]
    assert {agency for agency, outcome in team.asked if outcome == "pending"} == set(team.agencies)
    assert desk.export()["next_up"] == "1204A"
    assert "already by rotation" in desk.coordinator.types("recommend R2 rotation")


def test_undoing_the_next_up_team_gives_its_turn_back(desk):
    desk.open(FAR)
    closest = desk.request()
    desk.coordinator.types("recommend R1 next up")
    desk.coordinator.types("undo R1")
    team = desk.request()
    assert (team.team, team.units, team.leader) == ("1206A", closest.units, closest.leader)
    assert desk.export()["next_up"] == "1201A"
