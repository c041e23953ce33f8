"""The rules of local incidents, apart from any database."""

from datetime import UTC, datetime, timedelta

import pytest
from pydantic import ValidationError

from rules.alarms import shuttle
from rules.alarms.accountability import Marks
from rules.alarms.address import position_of, street_of
from rules.alarms.layout import sector_name, usual_names, usual_sectors
from rules.alarms.response import Candidate, fill
from rules.alarms.shuttle import Run
from rules.profile import load_profile
from rules.profile.alarms import Alarms

PROFILE = load_profile("verdugo")
TABLES = PROFILE.alarms

# Charles County SOG 04-05-2013, Figure 8: gpm from a 3,000-gallon tender, by minutes of handling.
MILES = (2, 4, 6, 8, 10, 12, 20)
FIGURE_8 = {
    2: (496, 317, 233, 185, 153, 130, 82),
    3: (426, 287, 217, 174, 145, 125, 80),
    4: (373, 262, 202, 164, 139, 120, 78),
    5: (331, 241, 189, 156, 132, 115, 76),
    6: (299, 223, 178, 148, 127, 111, 74),
    7: (271, 208, 168, 141, 122, 107, 72),
    8: (249, 194, 159, 135, 117, 103, 70),
    9: (230, 182, 151, 129, 113, 100, 69),
    10: (214, 172, 144, 124, 108, 97, 67),
    11: (199, 163, 137, 119, 105, 94, 66),
    12: (187, 154, 131, 114, 101, 91, 64),
    13: (176, 147, 126, 110, 98, 88, 63),
    14: (166, 140, 121, 106, 95, 86, 62),
    15: (157, 134, 116, 103, 92, 83, 60),
    16: (150, 128, 112, 99, 89, 81, 59),
}


def test_the_formula_gives_every_cell_of_figure_8():
    worked = {
        minutes: tuple(round(shuttle.flow(TABLES.shuttle, Run(3000, m, minutes))) for m in MILES)
        for minutes in range(2, 17)
    }
    assert worked == FIGURE_8
    assert sum(map(len, worked.values())) == 105


@pytest.mark.parametrize(
    ("run", "cell", "formula", "answer"),
    [
        (Run(3000, 4, 6, 750), (800, 4, 7), 4, 8),
        (Run(3000, 2, 6, 200), (200, 2, 2), 1, 3),
        (Run(3000, 4.1, 6, 1000), (1000, 6, 10), 5, 11),
        (Run(500, 4, 6, 500), (500, 4, 4), 14, 15),
        (Run(3000, 8, 6, 500), None, 4, 5),
        (Run(3000, 2, 6, 1001), None, 4, 5),
        (Run(3000, 2, 6), None, None, None),
    ],
)
def test_tankers_are_the_larger_count_and_one_for_safety(run, cell, formula, answer):
    rule = TABLES.shuttle
    assert shuttle.by_table(rule, run) == cell
    assert (shuttle.by_formula(rule, run), shuttle.tankers(rule, run)) == (formula, answer)


def test_a_stand_in_never_takes_the_unit_that_another_place_calls_for():
    engine = Candidate(1, ["engine"], 1.0)
    assert fill({0: ["brush", "engine"], 1: ["engine"]}, [engine]) == {1: engine}


def test_the_scarcer_class_chooses_first():
    squad, rescue = Candidate(1, ["squad", "rescue"], 1.0), Candidate(2, ["rescue"], 9.0)
    assert fill({0: ["rescue"], 1: ["squad"]}, [rescue, squad]) == {0: rescue, 1: squad}


@pytest.mark.parametrize(
    ("address", "located", "street"),
    [
        ("12 Main St", None, "Main St"),
        ("100 N San Gabriel", None, "N San Gabriel"),
        ("1200 block of Main St, Pasadena, CA 91101", "the middle of Pasadena", "Main St"),
        ("12B Main St in Arcadia", "the middle of Arcadia", "Main St"),
        ("5th St and Main, Chico", None, "5th St and Main"),
        ("12 Main St (34.19,-118.10), Glendale", "34.1900, -118.1000", "Main St"),
        ("12 Main St 34.19,118.10", None, "Main St"),
    ],
)
def test_an_address_is_placed_only_by_a_nearby_town_or_coordinates(address, located, street):
    found = position_of(PROFILE, address)
    assert (found and found[0], street_of(address)) == (located, street)


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("2nd floor", "Division 2"),
        ("div 12", "Division 12"),
        ("P1", "Division P1"),
        ("roof", "Roof Division"),
        ("side c", "Charlie Division"),
        ("exposure b 2", "Exposure Bravo 2"),
        ("RIT", "Rapid Intervention Group"),
        ("vent group", "Ventilation Group"),
        ("salvage group", "Salvage Group"),
        ("mezzanine division 4/5", "Mezzanine Division 4/5"),
        ("safety", "Safety"),
        ("side e", None),
        ("kitchen", None),
    ],
)
def test_divisions_and_groups_take_their_usual_names(typed, name):
    assert sector_name(TABLES, typed) == name


def test_every_name_on_the_form_reads_back_as_itself():
    names = usual_sectors(TABLES, 3)
    assert [sector_name(TABLES, name) for name in names] == names


def test_sides_quadrants_and_floors_are_named_within_other_words():
    said = usual_names("smoke from 2nd floor, side b, quad bravo, beside a shed")
    assert said == "smoke from Division 2, Side Bravo, Quadrant B, beside a shed"


@pytest.mark.parametrize(
    ("answers", "now", "upcoming", "outcomes"),
    [
        ([], 3, 20, []),
        ([10], 21, 20, ["due"]),
        ([16], 17, 40, ["made"]),
        ([27], 30, 40, ["late"]),
        ([36], 37, 60, ["missed", "made"]),
        ([], 67, 60, ["missed"] * 3),
    ],
)
def test_marks_keep_to_the_time_of_dispatch(answers, now, upcoming, outcomes):
    def at(minutes):
        return datetime(2026, 9, 8, tzinfo=UTC) + timedelta(minutes=minutes)

    marks = Marks(TABLES.clocks.accountability, at(0), at(0), [*map(at, answers)])
    assert marks.upcoming(at(now))[0] == upcoming
    assert [mark.outcome for mark in marks.so_far(at(now))] == outcomes


@pytest.mark.parametrize(
    ("tables", "fault"),
    [
        ({"incidents": {"fire": {"label": "fire", "units": [{"send": "pump"}]}}}, '"pump"'),
        ({"apparatus": {"pump": {"label": "pump", "kind": "pumper truck"}}}, "not a kind"),
        ({"rapid_intervention": "Rescue"}, "one of the groups"),
        ({"shuttle": {"start_minutes": 1, "minutes_a_mile": 2, "tankers": {1: [1]}}}, "each row"),
    ],
)
def test_tables_that_do_not_agree_are_refused(tables, fault):
    with pytest.raises(ValidationError, match=fault):
        Alarms.model_validate(tables)
