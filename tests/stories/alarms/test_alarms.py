"""First alarms: who goes, and how alarms and teams share the same units."""

import re
from collections import Counter

import pytest
from sqlalchemy.exc import IntegrityError

from operations.alarms.calls import hold
from operations.base.lookup import find_unit
from rules.profile.loading import SHIPPED
from tests.alarms import HOUSE, card, held, press, record, send

BRUSH = "BR16 BR23 BR38 BR41 BR102"
RESCUES = "RA11 RA21 RA31 RA71 RA105 SQ29"


def kinds(names):
    return Counter(re.sub(r"\d+", "", name).replace("SQ", "RA") for name in names)


def tie_up(desk, units):
    """Puts these units on an alarm of their own, A1, and no others."""
    desk.coordinator.types("alarm hazmat at 1 Elsewhere Rd")
    desk.coordinator.types(f"drop A1 {' '.join(held(desk))}")
    desk.coordinator.types(f"add A1 {units}")
    assert held(desk) == sorted(units.split())


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("structure at 12 Main St", {"E": 2, "WT": 1, "RA": 1}),
        ("structure fire at 12 Main St hydrants", {"E": 3, "RA": 1}),
        ("structure at 12 Main St, no hydrants", {"E": 2, "WT": 1, "RA": 1}),
        ("vehicle at 12 Main St", {"E": 2, "WT": 1, "RA": 1}),
        ("vehicle fire at 12 Main St with hydrants", {"E": 3, "RA": 1}),
        ("wildland at 12 Main St", {"BR": 1, "E": 1, "WT": 1, "RA": 1}),
        ("wildland at 12 Main St hydrants", {"BR": 1, "E": 1, "WT": 1, "RA": 1}),
        ("medical at 12 Main St", {"RA": 2}),
        ("M.V.A. at 12 Main St", {"RA": 2, "E": 1}),
        ("special rescue at 12 Main St", {"RA": 2, "E": 1}),
        ("hazardous materials at 12 Main St", {"RA": 1, "E": 1}),
    ],
)
def test_each_incident_has_its_first_alarm(desk, words, expected):
    said = desk.coordinator.types(f"/strike alarm {words}")
    assert kinds(held(desk)) == expected
    assert record(desk)["address"] == "12 Main St"
    assert "may not be the closest" in said
    assert "Short of" not in said


def test_a_second_structural_engine_stands_in_for_a_brush_engine(desk):
    tie_up(desk, BRUSH)
    said = desk.coordinator.types("alarm wildland at Oak Canyon, Glendale")
    assert kinds(held(desk, "A2")) == {"E": 2, "WT": 1, "RA": 1}
    assert "stands in: no brush engine is free" in said


@pytest.mark.parametrize(
    ("busy", "expected", "short"),
    [(RESCUES.replace("RA71 ", ""), ["E33", "RA71"], False), (RESCUES, ["E33"], True)],
)
def test_a_medical_engine_stands_in_for_one_rescue_only(desk, busy, expected, short):
    tie_up(desk, busy)
    said = desk.coordinator.types("alarm medical at 9 Lake Ave, Pasadena")
    assert held(desk, "A2") == expected
    assert ("Short of 1 rescue" in said) == short


def test_the_closest_go_whether_or_not_they_were_offered_for_a_team(desk):
    desk.offer(others="none")
    desk.coordinator.types("alarm structure at 5 Oak <b>*St* (34.1330,-118.0310)")
    assert held(desk) == ["E105", "E106", "RA105", "WT107"]
    assert "5 Oak <b>*St* (34.1330,-118.0310)" in card(desk).shown


def test_the_coordinator_changes_and_confirms_from_forms_and_the_card(desk):
    desk.coordinator.types("alarm")
    desk.coordinator.submits({"Incident": "Structure fire", "Address": "12 Main St"})
    press(desk, "Address")
    desk.coordinator.submits({"Address": "12 Main St, Glendale", "Water": ["hydrants"]})
    assert held(desk) == ["E21", "E22", "E25", "RA21"]
    press(desk, "Change")
    desk.coordinator.submits({"Take off": ["GLN E25"], "Put on": "E26"})
    before = desk.coordinator.types("status A1") and desk.coordinator.answer
    assert "GLN E21, GLN E22, GLN RA21 and GLN E26" in press(desk, "Dispatch")
    assert "already dispatched" in desk.coordinator.clicks("Dispatch", before)
    assert "Short of" not in card(desk).shown
    assert desk.channel.sees("A1 is dispatched").thread_ts == card(desk).ts


def test_short_staffing_is_shown_and_stops_nothing(desk):
    send(desk)
    assert "understaffed: 2 of 3" in desk.coordinator.types("enroute A1 Engine 21 with 2")
    assert "understaffed" not in desk.coordinator.types("enroute A1 RA21 2")
    desk.coordinator.types("add A1 SQ29")
    assert "GLN SQ29 is understaffed: 3 of 4" in desk.coordinator.types("enroute A1 SQ29 3")
    assert "GLN E21 is understaffed" in card(desk).shown


def test_next_alarm_is_safe_to_press_twice_and_can_be_taken_back(desk):
    send(desk)
    old = desk.coordinator.types("status A1") and desk.coordinator.answer
    assert "Second alarm recommended" in desk.coordinator.clicks("Next alarm", old)
    assert "already has its second alarm" in desk.coordinator.clicks("Next alarm", old)
    assert kinds(held(desk)) == {"E": 6, "RA": 2}
    assert "4 more to confirm" in card(desk).shown
    assert "Next alarm" not in card(desk).buttons
    press(desk, "Take back")
    assert (len(held(desk)), record(desk)["level"]) == (4, 1)
    press(desk, "Next alarm")
    press(desk, "Dispatch")
    assert "Third alarm recommended" in press(desk, "Next alarm")


@pytest.mark.parametrize(
    ("force", "hydrants", "expected"),
    [
        ("Rapid intervention", "", {"T": 1, "E": 1, "AM": 1}),
        ("Water supply", "", {"E": 1, "WT": 2}),
        ("Brush", "", {"BR": 2, "E": 1, "AM": 1, "WT": 1}),
        ("Brush", "hydrants", {"BR": 2, "E": 1, "AM": 1}),
        ("EMS", "", {"RA": 1, "E": 2, "AM": 4, "MCU": 1}),
    ],
)
def test_the_named_task_forces(desk, force, hydrants, expected):
    send(desk, f"hazmat at 12 Main St {hydrants}")
    first = set(held(desk))
    press(desk, "Task force")
    desk.coordinator.submits({"Task force": force})
    assert kinds(set(held(desk)) - first) == expected


def test_units_on_an_alarm_are_not_free_for_a_team_until_cleared(desk):
    desk.offer(GLN="E21 E22", BRK="all", PAS="all", others="none")
    send(desk)
    desk.offer(BRK="E11", PAS="E31 E32")
    desk.open()
    assert desk.request().units == ["E11", "E31", "E32"]
    assert "E21 is on alarm A1" in desk.card().shown
    assert "already on alarm A1" in desk.coordinator.types("add R1 E21 needed")
    desk.coordinator.types("clear A1 all")
    assert desk.request().units == ["E11", "E21", "E22", "E31", "E32"]


def test_units_on_a_team_are_not_free_for_an_alarm(desk):
    desk.send("immediate Hill Fire at Glendale")
    send(desk)
    team = desk.request().units
    assert not set(team) & set(held(desk))
    assert "cannot go twice" in desk.coordinator.types(f"add A1 {team[0]}")
    with pytest.raises(IntegrityError), desk.bot.desk.change() as tx:
        hold(tx, tx.subject("A1"), find_unit(tx, team[0]), None, "")


def test_a_short_alarm_says_how_to_free_a_unit_that_is_only_held(desk):
    desk.open("planned Canyon Fire at Malibu send 3 water tenders")
    said = desk.coordinator.types("alarm structure at 12 Main St, Arcadia")
    assert "Short of 1 water tender" in said
    assert "ARC WT107 is only held for R1" in said
    assert "Short of 1 water tender" in press(desk, "Dispatch")
    assert "ARC WT107 is off R1.\nHeld: ARC WT107." in press(desk, "Free WT107")
    assert "A1 is dispatched: ARC WT107" in press(desk, "Dispatch")
    assert "Short of" not in card(desk).shown


def test_a_swap_for_a_held_unit_is_offered_as_one_and_the_team_has_it_back_after(desk):
    types = desk.coordinator.types
    desk.open("planned Canyon Fire at Malibu send 3 water tenders")
    team = desk.request().units
    types("alarm structure at 12 Main St, Glendale")
    types("alarm A1 free WT29")
    types(types("swap A1 WT29 WT38").rpartition("/strike ")[2])
    assert [unit for unit in held(desk) if unit in team] == ["WT38"]
    types("cancel A1")
    assert desk.request().units == team


@pytest.mark.parametrize("first", [[], ["fill A1"]])
def test_a_unit_freed_for_an_alarm_does_not_go_to_a_waiting_team(desk, first):
    types = desk.coordinator.types
    types("request planned Wait Fire at Malibu 5 teams")
    types("request planned More Fire at Malibu 4 teams")
    types("alarm structure at 1 Main St, Burbank hydrants")
    for step in first:
        types(step)
    unit = desk.request().units[0]
    advice = re.search("/strike (.*)", types(f"add A1 {unit}"))[1]
    assert "is off 1201A (R1).\nHeld:" in types(advice)
    assert unit in held(desk)
    assert ("Dispatched:" if first else "Held:") in types(f"add A1 {unit}")
    assert held(desk).count(unit) == 1


def test_an_alarm_counts_for_no_exclusion_and_needs_no_backfill(desk):
    tie_up(desk, "E71 E91")
    desk.coordinator.types("fill A1")
    desk.coordinator.types("next 1204A agreed")
    desk.open()
    assert desk.request().agencies == ["ALH", "ARC", "MPK", "SGB", "SPS"]
    assert "nothing to backfill" in desk.coordinator.types("backfill ALH done")
    desk.wait(hours=3)
    assert desk.bc("SNM").count("ackfill") == 0


def test_an_alarm_is_on_the_board_and_in_the_log_until_it_closes(desk):
    send(desk)
    assert "A1, structure fire at 12 Main St, Glendale" in desk.bc("PAS").types("/strike")
    assert "GLN E25: " in desk.bc("PAS").types("log A1")
    assert "Already open at this address: A1" in desk.coordinator.types(f"alarm {HOUSE}")
    assert "A2 is canceled" in press(desk, "Cancel", "A2")
    assert "A1 is closed" in press(desk, "Clear all")
    assert "Main St" not in desk.coordinator.types("/strike")
    assert held(desk) == held(desk, "A2") == []
    posts = len(desk.channel.posts("Main St"))
    desk.wait(hours=12)
    assert len(desk.channel.posts("Main St")) == posts


def test_only_a_coordinator_runs_an_alarm(desk):
    send(desk)
    before = desk.export()
    for words in [
        *(f"alarm {HOUSE}", "alarm", "alarm A1 next", "fill A1", "swap A1 E21 E26", "swap A1"),
        *("cancel A1", "clear A1 all", "enroute A1 E21", "correct A1 at 3 Elm St", "undo A1"),
        *("add A1 water supply", "command A1", "command establish E21", "command accounted"),
        *("command terminate now", "command assign roof E21", "command objectives back-up"),
        *("command dissolve roof", "command size-up 1,,,", "shuttle A1 fill at the pond"),
    ]:
        assert "Only a coordinator may" in desk.bc("GLN").types(words), words
    assert desk.export() == before


def test_mistakes_are_named_and_change_nothing(desk):
    send(desk)
    before = desk.export()
    for words, cause in {
        "alarm strcture at 1 Elm St": "Did you mean structure?",
        "alarm structure": "Where is it?",
        f"alarm structure at {'x' * 101}": "the limit is 100",
        "fill A7": "There is no A7",
        "alarm A1 nxt": "Did you mean next?",
        "alarm A1 next 5": "in turn",
        "alarm A1 task force pizza": "The task forces are",
        "swap A1 E21 E22": "cannot go twice",
        "drop A1 E21 E22 E25 RA21": "the last unit",
        "clear A1 E31": "not a unit on A1",
        "clear A1 and": "Say which units",
        "enroute A1 E21 with 0": "Staffing is 1 to",
        "undo A1": "not yet dispatched",
        "command establsh E21": "Did you mean establish?",
        "command size-up smoke showing": "with commas between",
        "command terminate now": "Nobody has command",
        "command update all fine": '"accounted"',
        "command assign kitchen E21": "not a division or a group",
        "command objectives search": "Primary search or Secondary search",
        "mayday A1 cleared": "no such Mayday",
        "shuttle 3000 gal 4 miles": "Give the minutes",
        "shuttle 0 gal 4 miles 6 min": "not between 50 and 20,000",
        "shuttle 3000 gal -4 miles 6 min": "not understood",
    }.items():
        assert cause in desk.coordinator.types(words), words
    assert desk.export() == before


def test_a_profile_without_alarms_says_so(heartland):
    for words in (f"alarm {HOUSE}", "alarm", "command", "clear A1 all", "shuttle 1 gal"):
        assert "Local incidents are off" in heartland.coordinator.types(words), words
    assert "alarm" not in heartland.coordinator.types("help")


def test_an_alarm_can_be_finished_after_alarms_are_switched_off(desk, tmp_path):
    send(desk)
    text = (SHIPPED / "verdugo.toml").read_text(encoding="utf-8")
    (path := tmp_path / "centre.toml").write_text(re.sub(r"(?ms)^\[alarms.*?(?=^\[|\Z)", "", text))
    desk.settings.strikedesk_profile = str(path)
    desk.restart()
    assert "Local incidents are off" in desk.coordinator.types(f"alarm {HOUSE}")
    assert "A1 is closed" in press(desk, "Clear all")
