"""Undo, alarms and breakdowns, while an engine is covering another station."""

import pytest

from tests.stories.coverage.kit import alarm_units, cover

MONROVIA = "immediate Canyon Fire at Monrovia"


def test_an_undo_never_leaves_a_backfill_that_nobody_is_giving(desk):
    desk.send(MONROVIA)
    for words in ("backfill E105 with E36", "cancel R1", "moveup E36 to 38"):
        desk.coordinator.types(words)
    assert "ARC E105 needs backfill again" in desk.coordinator.types("undo R1")
    assert "105" in cover(desk, "ARC")[1]
    assert not any("cover" in unit for unit in alarm_units(desk, "hazmat at 1 Main St, Arcadia"))


def test_an_engine_long_since_sent_home_is_not_put_back_by_an_undo(desk):
    desk.send(MONROVIA, then=["enroute", "arrived", "release"])
    desk.coordinator.types("backfill E101 with E32")
    desk.coordinator.types("home R1")
    desk.skip(hours=3)
    assert "MRV E101 needs backfill again" in desk.coordinator.types("undo R1")
    assert desk.statuses()["E32"] == "quarters"


@pytest.mark.parametrize("words", ["backfill E101 with E32", "moveup E32 to 101"])
def test_undo_takes_back_a_move_up_and_tells_its_chief(desk, words):
    desk.send(MONROVIA)
    desk.coordinator.types(words)
    assert "Taken back: the backfill of MRV E101" in desk.coordinator.types("undo R1")
    assert (desk.request().state, desk.statuses()["E32"]) == ("dispatched", "quarters")
    assert "E32 is not to cover MRV station 101" in desk.bc("PAS").messages()[-1].shown


def test_a_cover_that_an_undo_puts_back_is_told_to_its_chief(desk):
    desk.send(MONROVIA)
    for words in ("backfill E101 with E32", "cancel R1", "undo R1"):
        desk.coordinator.types(words)
    assert desk.statuses()["E32"] == "covering"
    desk.bc("PAS").sees("E32 is to cover MRV station 101 after all")


def test_an_engine_on_an_alarm_is_not_said_to_be_back(desk):
    desk.coordinator.types("moveup E34 to 105")
    assert "E34" in alarm_units(desk, "structure at 1 Main St, Arcadia")
    desk.coordinator.types("fill A1")
    assert "E34 is on alarm A1" in desk.coordinator.types("moveup E34 back")


def test_a_station_is_known_by_its_number_while_its_units_are_on_an_alarm(desk):
    assert {"E71", "RA71"} <= set(alarm_units(desk, "structure at 1 Main St, Alhambra"))
    desk.coordinator.types("fill A1")
    assert "covers ALH station 71" in desk.coordinator.types("moveup E11 to 71")


def test_the_engine_of_a_covered_station_is_not_advised_to_swap_places(desk):
    desk.open("immediate Ridge Fire at La Crescenta")
    desk.coordinator.types("moveup E29 to 81")
    assert "SPS E81 to" not in desk.coordinator.types("coverage")


def test_plain_words_about_cover_and_service_lead_somewhere(desk):
    types = desk.coordinator.types
    assert "engines at home" in types("what's left?")
    assert "nothing was done" in types("oos E11 cancel")
    assert "covers SPS station 81" in types("move E29 to 81")
    types("E29 is back")
    assert "back at station 29" in desk.coordinator.picks("E29 is back")
    types("oos E81")
    types("backfill E81 done")
    assert "back in service" in desk.coordinator.picks("A reserve is running as E81")


def test_undoing_a_covering_engines_dispatch_gives_the_backfill_back(desk):
    one = "immediate Canyon Fire at Malibu send 1 type 1 engine"
    desk.send(one, then=["enroute"])
    desk.coordinator.types("backfill E12 with E14")
    assert desk.request(desk.send(one)).units == ["E14"]
    desk.coordinator.types("undo R2")
    desk.coordinator.types("cancel R2")
    desk.skip(hours=3)
    assert "backfilled" in desk.card().shown
    assert desk.channel.count("Backfill overdue") == 0
