"""An order from the region, and the answer that it gets."""

import pytest

from tests.paperwork.kit import received, rows

FIRE = "planned Canyon Fire at Malibu"


def test_a_short_request_is_closed_as_unable_to_fill(desk):
    desk.offer(GLN="E22", others="none")
    desk.open(f"{FIRE} order CA-LAC-001234 E-12")
    assert {"Fill short", "Unable to fill"} <= set(desk.card().buttons)
    said = desk.coordinator.clicks("Unable to fill", desk.card())
    assert "order CA-LAC-001234, request E-12" in said
    assert "1201A keeps its turn" in said
    assert (desk.request().state, desk.request().unable) == ("cancelled", True)
    assert (desk.export()["next_up"], desk.statuses()["E22"]) == ("1201A", "quarters")
    assert "closed as unable to fill" in desk.card().text
    desk.member("UAREA").sees("Unable to fill R1", "short of 4 more engines and a leader")
    assert "1 request unable to fill" in desk.coordinator.types("report")
    (table,) = [content for name, content in received(desk.coordinator).items() if "csv" in name]
    assert rows(table)[-1]["unable_to_fill"] == "1"


def test_unable_is_taken_back_and_is_not_for_a_team_that_has_gone(desk):
    desk.open()
    assert "Unable to fill" not in desk.card().buttons
    assert "may not mean" in desk.coordinator.types("R1 unable to reach anyone")
    assert "Reason: no engines to spare" in desk.coordinator.types("utf R1 no engines to spare")
    desk.coordinator.types("undo R1")
    assert (desk.request().state, desk.request().unable) == ("open", False)
    desk.member("UAREA").sees("Taken back")
    assert "unable" not in desk.coordinator.types("report")
    desk.coordinator.types("fill R1")
    assert "not waiting to be filled" in desk.coordinator.types("unable R1")


def test_fill_gives_the_read_back(desk):
    desk.open(f"{FIRE} order CA-LAC-001234 request E-12 report 2000")
    said = desk.coordinator.types("fill R1")
    for line in (
        "Order number: CA-LAC-001234",
        "Request number: E-12",
        "Team: 1201A, Type 1 engine strike team",
        "Leader: Burbank BC A, Burbank, (818) 555-0110",
        "Units: BRK E12, GLN",
        "Departure: 19:",
        "Estimated arrival: 20:00",
    ):
        assert line in said
    desk.coordinator.types("eta R1 2030")
    assert "Estimated arrival: 20:30" in desk.coordinator.types("read back R1")


@pytest.mark.parametrize(
    ("typed", "numbers"),
    [
        ("E-12 E-14", ["E-12", "E-14"]),
        ("request E-12, E-14", ["E-12", "E-14"]),
        ("request E-12 through E-13", ["E-12", "E-13"]),
        ("E-12", ["E-12", None]),
    ],
)
def test_each_of_several_teams_has_its_own_request_number(desk, typed, numbers):
    said = desk.coordinator.types(f"request {FIRE} 2 teams {typed}")
    assert [desk.request(code).details.get("request") for code in ("R1", "R2")] == numbers
    assert ("1204A (R2): no request number yet" in said) == (None in numbers)


def test_more_request_numbers_than_teams_are_refused(desk):
    assert "3 request numbers for 2" in desk.coordinator.types(f"request {FIRE} x2 E-1 E-2 E-3")


def test_the_area_coordinator_hears_of_each_turn(desk):
    area = desk.member("UAREA")
    desk.open()
    assert area.messages() == []
    for step, heard in (
        ("fill R1", "1201A dispatched to Canyon Fire"),
        ("enroute R1", "1201A is en route"),
        ("arrived R1", "1201A is en route"),
        ("reassign R1 Oak Fire at Ojai", "May 1201A move"),
        ("approve R1", "1201A is reassigned from Canyon Fire to Oak Fire"),
        ("arrived R1", "1201A is reassigned from Canyon Fire to Oak Fire"),
        ("release R1", "1201A is released"),
        ("home R1", "1201A is released"),
    ):
        desk.coordinator.types(step)
        assert heard in area.messages()[-1].shown


def test_the_area_coordinator_hears_of_a_team_that_was_not_approved(heartland):
    for _ in range(3):
        heartland.open("planned Park Fire at Chico")
    heartland.wait(minutes=30)
    heartland.member("UAREA").sees("6412A", "it was not approved")


@pytest.mark.parametrize(
    ("order", "teams"),
    [
        (f"{FIRE} send 2 strike teams", ["1201A", "1204A"]),
        (f"{FIRE} send two teams order CA-LAC-001234", ["1201A", "1204A"]),
        (f"{FIRE} send a type 3 strike team", ["1206C"]),
        (f"{FIRE} send 2 type 1 engine strike teams", ["1201A", "1204A"]),
    ],
)
def test_strike_teams_are_counted_after_send(desk, order, teams):
    desk.coordinator.types(f"request {order}")
    assert [request["team"] for request in desk.export()["requests"]] == teams


def test_a_request_that_finds_nothing_says_why(desk):
    desk.offer(GLN="E22", PAS="none")
    desk.open(f"{FIRE} send 1 helicopter")
    assert "The roster has no helicopter." in desk.card().shown
    desk.send(f"{FIRE} send 1 water tender")
    desk.open(f"{FIRE} send 1 water tender")
    assert "Not free: ARC WT107. Not offered today: GLN WT29 and PAS WT38." in desk.card("R3").shown
    assert "Unable to fill" in desk.card("R3").buttons


def test_a_better_type_that_is_free_is_offered(desk):
    desk.open(f"{FIRE} send 2 type 2 water tenders")
    assert "no Type 2 water tender.\nType 1 is free: ARC WT107, GLN WT29" in desk.card().shown
    desk.coordinator.clicks("Take a better type", desk.card())
    assert desk.request().units == ["WT29", "WT38"]
    desk.coordinator.types("undo R1")
    assert desk.request().units == []
    desk.coordinator.types("recommend R1 better")
    assert "is dispatched" in desk.coordinator.types("fill R1")


def test_a_better_type_is_offered_with_what_it_may_lack(desk):
    desk.open(f"{FIRE} send 1 type 4 engine")
    assert "need not have tank 750 gal" in desk.card().shown
    desk.open(f"{FIRE} type 3 units BR16")
    assert "No better type is on offer" in desk.coordinator.types("recommend R2 better")
