"""D-19's clauses on announcing, crews, lists, OES units and the two-team authority."""

import pytest

from tests.stories.sources.kit import with_rows

JAMUL = "Valley Fire at Jamul"
CAPTAIN = {"name": "Seat One", "agency": "ELC", "rank": "captain", "slack_id": "UELCCAP"}


@pytest.mark.parametrize(
    ("need", "first"),
    [
        ("initial attack", "Initial attack, Code 3."),
        ("immediate", "Immediate need, not Code 3 unless ordered."),
        ("planned", "Planned need, not Code 3."),
    ],
)
def test_a_dispatch_announces_its_type_before_its_units(heartland, need, first):
    heartland.open(f"{need} {JAMUL}")
    heartland.approve_all()
    answer = heartland.coordinator.types("fill R1")
    (logged,) = [e["text"] for e in heartland.export()["log"] if e["event"] == "dispatched"]
    callout = heartland.bc(heartland.request().agencies[0], "B").sees("Dispatch:")
    for text in (answer, logged, callout.text, heartland.leader().sees("you are leader").text):
        assert text.startswith(f"{first} Type 1 engine strike team.")


@pytest.mark.parametrize("named_first", [True, False])
def test_a_captain_named_to_a_crew_gets_the_orders(open_centre, tmp_path, named_first):
    desk = with_rows(open_centre, tmp_path, "heartland", people=[CAPTAIN])
    captain = desk.member("UELCCAP")
    desk.offer(ELC="E6 leader El Cajon BC A")
    desk.open(f"immediate {JAMUL} units E6")
    steps = ["crew E6 Captain Seat One, Engineer Seat Two", "fill R1"]
    for step in steps if named_first else reversed(steps):
        desk.coordinator.types(step)
    desk.coordinator.types("crew E6 Captain Seat One, Engineer Seat Three")
    assert captain.count("your unit, E6, goes to Valley Fire", "Map coordinates") == 1
    assert "Acknowledged for ELC E6" in captain.clicks("Acknowledge")
    desk.coordinator.types("cancel R1")
    captain.sees("Stand down and return to quarters")


def test_a_captain_of_that_name_in_another_agency_gets_nothing(open_centre, tmp_path):
    desk = with_rows(open_centre, tmp_path, "heartland", people=[CAPTAIN | {"agency": "LMS"}])
    desk.coordinator.types("crew E6 Captain Seat One")
    desk.send(f"immediate {JAMUL} units E6")
    assert desk.member("UELCCAP").messages() == []
    assert "Only" in desk.member("UELCCAP").types("ack R1 ELC")


def test_a_coordinator_sets_a_lists_position(heartland):
    types = heartland.coordinator.types
    assert "Give a reason" in types("next type 1 leaders BON")
    assert "Only a coordinator" in heartland.bc("BON").types("next type 1 leaders BON agreed")
    assert "Say which agency is first for OES leaders" in types("next OES leaders BON agreed")
    assert "Say which list" in types("next La Mesa agreed trade")
    heartland.coordinator.picks("Type 1 leaders")
    heartland.channel.sees("La Mesa is now first for Type 1 leaders", "agreed trade")
    heartland.restart()
    heartland.open(f"immediate {JAMUL}")
    assert heartland.request().leader == "La Mesa BC A"
    types("cancel R1")
    heartland.skip(days=7)
    heartland.open(f"immediate {JAMUL}")
    assert heartland.request("R2").leader == "San Miguel BC A"


@pytest.mark.parametrize("words", ["send OES301 OES302", "units OES 301, OES 302"])
def test_oes_units_are_ordered_singly_by_name(heartland, words):
    heartland.send(f"immediate {JAMUL} {words}")
    sent = heartland.request()
    assert (sent.units, sent.team, sent.leader) == (["OES301", "OES302"], None, None)
    heartland.bc("ELC").sees("OES single resources", "sends OES301")
    assert "Name the units" in heartland.coordinator.types(f"request immediate {JAMUL} single OES")


def test_five_named_oes_units_are_a_team(heartland):
    heartland.open(f"immediate {JAMUL} units OES301 OES302 OES303 OES304 OES305")
    assert heartland.request().team == "6840A"


def test_unfilled_planned_teams_never_cost_an_immediate_one_its_place(heartland):
    heartland.open("planned Park Fire at Chico")
    heartland.open("planned Park Fire at Chico")
    heartland.open(f"immediate {JAMUL}")
    assert [heartland.request(code).asked for code in ("R1", "R2", "R3")] == [
        [],
        [(None, "pending")],
        [],
    ]
    heartland.wait(minutes=11)
    assert "is dispatched" in heartland.coordinator.types("fill R3")
    assert "waiting for approval" in heartland.coordinator.types("fill R2")


def test_planned_teams_that_have_gone_still_count(heartland):
    heartland.send("planned Park Fire at Chico")
    heartland.send("planned Park Fire at Chico")
    heartland.open(f"immediate {JAMUL}")
    assert heartland.request("R3").asked == [(None, "pending")]
