"""Hurried words and old buttons on an alarm."""

import pytest

from tests.alarms import card, held, press, record, send


def test_a_mayday_placed_later_keeps_its_time_and_words_and_is_placed_once(desk):
    send(desk)
    send(desk, "medical at 3 Elm St")
    desk.bc("GLN").types("mayday E22 in the basement")
    question = desk.channel.sees("MAYDAY called")
    desk.skip(minutes=2)
    said = desk.coordinator.clicks("Mayday at A1", question)
    assert "called 14:00" in said
    assert "Heard: E22 in the basement" in said
    desk.coordinator.types("mayday A1 cleared")
    assert "was cleared" in desk.coordinator.clicks("Mayday at A1", question)
    assert len(record(desk)["maydays"]) == 1


def test_a_mayday_for_the_wrong_alarm_still_reaches_the_channel(desk):
    send(desk)
    send(desk, "medical at 3 Elm St")
    desk.coordinator.types("clear A1 all")
    for code in ("A1", "A7"):
        desk.coordinator.types(f"mayday {code} trapped")
        desk.channel.sees("MAYDAY called", f"{code} is not open", buttons=["Mayday at A2"])


def test_a_second_crews_mayday_never_overwrites_the_first(desk):
    send(desk)
    says = desk.coordinator.types
    says("mayday location basement unit E22")
    assert "MAYDAY 2" in says("mayday location roof unit E25")
    assert "Location: basement" in says("mayday unit Engine 22 air low")
    assert len(desk.channel.posts("Keep the radio clear")) == 2
    says("mayday ceiling is down")
    assert "ceiling is down / two more inside" in says("mayday two more inside")
    assert desk.channel.posts("Mayday 2, heard", "two more inside")


def test_words_about_part_of_an_alarm_never_act_on_all_of_it(desk):
    send(desk)
    desk.coordinator.types("command establish E21")
    press(desk, "Next alarm")
    before = desk.export()
    for words, cause in {
        "cancel A1 E22": "drop A1",
        "cancel A1 second alarm": "undo A1",
        "cancel A1 task force": "undo A1",
        "undo A1 E22": "not understood",
        "swap A1 E22 E31 E32": "one pair at a time",
        "command terminate fire out, keep Engine 21": "holding",
        "command accounted for except the roof crew": "missing",
        "enroute A1 E21 22": "a unit or",
    }.items():
        assert cause in desk.coordinator.types(words), words
    assert desk.export() == before
    assert "is canceled" in desk.coordinator.types("cancel A1 false alarm")


@pytest.mark.parametrize("label", ["Dispatch", "Take back"])
def test_an_old_button_leaves_alone_the_units_held_since(desk, label):
    send(desk)
    press(desk, "Next alarm")
    old = desk.coordinator.types("status A1") and desk.coordinator.answer
    press(desk, "Dispatch")
    desk.member("UDISP2").types("alarm A1 task force rit")
    assert "since that message" in desk.coordinator.clicks(label, old)
    assert "3 more to confirm" in card(desk).shown


def test_a_unit_is_not_freed_from_a_team_that_has_since_gone(desk):
    desk.open("planned Canyon Fire at Malibu send 3 water tenders")
    desk.coordinator.types("alarm structure at 12 Main St, Arcadia")
    old = desk.coordinator.answer
    assert "is dispatched" in desk.coordinator.types("fill R1")
    desk.coordinator.clicks("Free WT107", old)
    assert "WT107" in desk.request().units
    assert "only held" not in card(desk).shown


def test_the_card_says_when_the_unit_in_command_has_left(desk):
    send(desk)
    desk.coordinator.types("command establish E21")
    desk.coordinator.types("clear A1 E21")
    assert "GLN E21 has command, but has left" in card(desk).shown


def test_no_hydrants_may_come_before_the_address(desk):
    desk.coordinator.types("alarm structure no hydrants at 12 Main St")
    assert record(desk)["address"] == "12 Main St"
    assert any(unit.startswith("WT") for unit in held(desk))


def test_a_cancel_that_names_a_unit_offers_to_drop_that_very_unit(desk):
    send(desk)
    assert desk.coordinator.types("cancel A1 E22").endswith("/strike drop A1 E22")
