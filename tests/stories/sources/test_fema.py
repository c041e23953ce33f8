"""Ordering by FEMA 508-4's own names, and with what it says to specify."""

import pytest

from tests.stories.sources.kit import with_rows

FIRE = "immediate Oak Fire at Malibu"
UNITS = [
    {"agency": "GLN", "unit": "P24", "kind": "brush patrol"},
    {"agency": "PAS", "unit": "BR636", "kind": "engine", "type": 6},
    {"agency": "GLN", "unit": "FT21", "kind": "foam tender", "type": 1},
    {"agency": "GLN", "unit": "FU21", "kind": "fuel tender", "type": 1},
    {"agency": "GLN", "unit": "CRW1", "kind": "hand crew", "type": 2, "experienced_percent": 45},
    {"agency": "PAS", "unit": "CRW2", "kind": "hand crew", "type": 2, "experienced_percent": 65},
    {"agency": "BRK", "unit": "CRW4", "kind": "hand crew", "type": 4},
]


@pytest.fixture
def desk(open_centre, tmp_path):
    return with_rows(open_centre, tmp_path, units=UNITS)


@pytest.mark.parametrize("wanted", ["2 type 6 engines", "2 brush patrols"])
def test_a_type_6_engine_and_a_brush_patrol_are_one_thing(desk, wanted):
    desk.send(f"{FIRE} send {wanted}")
    assert desk.request().units == ["BR636", "P24"]


@pytest.mark.parametrize(
    ("asked", "shown"),
    [
        ("engine 6", "Brush patrol (Type 6 engine), Type 6"),
        ("type VI engine", "15 gpm"),
        ("hand crew type 2IA", "60%"),
        ("type II with initial attack hand crew", "60%"),
        ("hand crew 2", "40%"),
        ("hand crew 3", "20%"),
        ("hand crew 4", "Hand crew, Type 3"),
    ],
)
def test_types_are_looked_up_by_the_names_in_the_source(desk, asked, shown):
    assert shown in desk.coordinator.types(f"type {asked}")


@pytest.mark.parametrize(
    ("wanted", "units"),
    [
        ("2 type 2IA hand crews", ["CRW2"]),
        ("2 type 2 with initial attack hand crews", ["CRW2"]),
        ("2 type 2 hand crews", ["CRW1", "CRW2"]),
        ("1 type 3 hand crew", ["CRW4"]),
    ],
)
def test_hand_crews_are_ordered_by_those_names(desk, wanted, units):
    desk.open(f"{FIRE} send {wanted}")
    assert desk.request().units == units


@pytest.mark.parametrize(
    ("wanted", "shown"),
    [
        ("1 foam tender 3%", "Foam concentrate: 3%"),
        ("a 6% foam tender order CA-LAC-001234", "Foam concentrate: 6%"),
        ("1 foam tender foam 3%", "Foam concentrate: 3%"),
        ("1 diesel fuel tender", "Fuel: diesel"),
        ("1 fuel tender fuel gas and diesel", "Fuel: gas and diesel"),
    ],
)
def test_foam_and_fuel_are_specified_on_the_dispatch(desk, wanted, shown):
    desk.send(f"{FIRE} send {wanted}")
    assert "Missing" not in desk.bc("GLN").sees("Dispatch", shown).shown


def test_an_unspecified_fuel_is_shown_as_missing_until_it_is_given(desk):
    desk.send(f"{FIRE} send 1 gas tanker severity heavy fuel loading")
    desk.bc("GLN").sees("Missing: Fuel", "Severity: heavy fuel loading")
    desk.coordinator.types("correct R1")
    desk.coordinator.submits({"Fuel": "AvGas"})
    assert "Missing" not in desk.bc("GLN").sees("Dispatch", "Fuel: AvGas").shown


def test_a_fuel_with_no_fuel_tender_is_refused(desk):
    assert "is for a fuel tender" in desk.coordinator.types(f"request {FIRE} send 1 diesel engine")
    assert desk.export()["requests"] == []
