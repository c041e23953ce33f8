"""One record at a time, as a row or a form gives it."""

import pytest

from rules.roster import parse_person, parse_unit, unit_key
from rules.roster.records import Faults

UNIT = {"agency": "GLN", "unit": "E21", "latitude": "34.1", "longitude": "-118.2"}
PERSON = {"name": "Glendale BC A", "agency": "GLN"}


@pytest.mark.parametrize(
    ("column", "spellings", "field", "value"),
    [
        ("unit", ["e21", "E-21", "E–21", "Engine 21", "eng. 21", "GLN-E21"], "name", "E21"),
        ("unit", ["Water Tender 4", "wt-4"], "name", "WT4"),
        ("unit", ["21", "21.0"], "name", "21"),
        ("unit", ["E21-2", "e 21 2"], "name", "E21-2"),
        ("agency", ["gln", "GLENDALE", "Glendale Fire", "City of Glendale"], "agency", "GLN"),
        ("kind", ["", "Engines"], "kind", "engine"),
        ("type", ["3", "3.0", "3,0", "Type 3", "III", "type iii", "T3"], "type", 3),
        ("type", ["", "n/a", "-"], "type", None),
        ("station", ["21", "21.0", "Station 21", "Sta. 21", '="21"'], "station", "21"),
        ("longitude", ["-118,26", "−118.26", "118.26° W", "'-118.26"], "longitude", -118.26),
        ("key_station", ["Y", "yes", "TRUE", "x", "1", "1.0", "✓"], "key_station", True),
        ("key_station", ["", "N", "no", "FALSE", "0"], "key_station", False),
        ("pump_gpm", ["1,250", "1 250", "1250.0", "1250 gpm"], "capabilities", {"pump_gpm": 1250}),
    ],
)
def test_spellings_of_a_unit(verdugo, column, spellings, field, value):
    for typed in spellings:
        assert parse_unit(verdugo, UNIT | {column: typed})[field] == value, typed


PHONES = [
    *("818-555-0100", "(818) 555-0100", "818.555.0100", "1 818 555 0100", "+1 (818) 555‑0100"),
    *("8185550100", "8185550100.0", "18185550100", "'+18185550100", "818-555-0100 (cell)"),
]


@pytest.mark.parametrize(
    ("column", "spellings", "value"),
    [
        ("phone", PHONES, "+18185550100"),
        ("phone", ["+44 20 7946 0000", "0044 20 7946 0000"], "+442079460000"),
        ("roles", ["Battalion Chief", "battalion-chief", "BC", "B.C."], ["battalion_chief"]),
        ("roles", ["Dispatcher / Admin", "admin\ncoordinator;"], ["admin", "coordinator"]),
        ("roles", ["Area C Coordinator", "AREA_COORDINATOR"], ["area_coordinator"]),
        ("rank", ["BC", "Battalion  Chief", "battalion_chief"], "battalion chief"),
        ("qualifications", ["sten(t)", "STEN (T)", "STEN-T", "STEN trainee"], ["STEN(T)"]),
        ("qualifications", ["STEN; AREP", "arep,sten"], ["AREP", "STEN"]),
        ("schedule", ["40 Hour", "40.0", "40hr", "days"], "40-hour"),
        ("shift", ["a", "A Shift", "shift A"], "A"),
        ("slack_id", ["u0123abc", "<@U0123ABC|bc>", "@U0123ABC"], "U0123ABC"),
        ("email", ["BC@Example.org", "Chief <bc@example.org>"], "bc@example.org"),
        (
            "courses",
            ["S-215;RT-130 2026-04-01", "rt130 (2026/4/1); s 215; RT-130 2025-04-01"],
            {"S-215": None, "RT-130": "2026-04-01"},
        ),
    ],
)
def test_spellings_of_a_person(verdugo, column, spellings, value):
    for typed in spellings:
        assert parse_person(verdugo, PERSON | {column: typed})[column] == value, typed


@pytest.mark.parametrize(
    ("column", "typed", "cause"),
    [
        ("agency", "Glendal", "Did you mean Glendale?"),
        ("unit", "E21; E22", "more than one unit"),
        ("unit", "???", "not a name"),
        ("kind", "engin", "Did you mean engine?"),
        ("type", "reserve", "or a kind such as engine"),
        ("type", "1.5", "not a type"),
        ("latitude", "-118.2", "from -90 to 90"),
        ("latitude", "nan", "decimal degrees"),
        ("longitude", "118.2", "Is it -118.2?"),
        ("longitude", "", "both latitude and longitude"),
        ("key_station", "maybe", "neither yes nor no"),
        ("station", "#REF!", "spreadsheet's error"),
        ("station", "x" * 1001, "longer than"),
        ("pump_gpm", "1.250", "thousands or a decimal"),
    ],
)
def test_a_bad_unit_names_its_column(verdugo, column, typed, cause):
    with pytest.raises(Faults) as faults:
        parse_unit(verdugo, UNIT | {column: typed})
    assert cause in faults.value.by_field[column]


@pytest.mark.parametrize(
    ("column", "typed", "cause"),
    [
        ("name", " ", "name is missing"),
        ("name", "Ca\ufffdada Chief", "lost a letter"),
        ("agency", "", "needs an agency"),
        ("roles", "chief", "not a role"),
        ("phone", "555-0100", "area code"),
        ("phone", "818-555-0100 / 818-555-0101", "not one phone number"),
        ("phone", "818-555-0100 x12", "extension"),
        ("phone", "8.18556E+09", "shortened"),
        ("slack_id", "@walter", "not a Slack member id"),
        ("courses", "RT-130 4/1/2026", "year-month-day"),
        ("courses", "RT-130 2026-02-30", "year-month-day"),
        ("shift", "nights", "not a shift"),
    ],
)
def test_a_bad_person_names_its_column(verdugo, column, typed, cause):
    with pytest.raises(Faults) as faults:
        parse_person(verdugo, PERSON | {"roles": "BC", column: typed})
    assert cause in faults.value.by_field[column]


def test_names_compare_blind_to_case_spaces_and_hyphens():
    assert {unit_key(name) for name in ("E21", "e-21", "E 21", "Engine 21")} == {"E21"}
    assert unit_key("E21") != unit_key("BR21")
