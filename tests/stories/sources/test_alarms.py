"""The dispatcher's own duties on an alarm, and automatic aid."""

import pytest

from tests.alarms import card, held, record, send


def test_each_alarm_has_a_tactical_channel_of_its_own(open_centre):
    desk = open_centre(edits={', "TAC 3", "TAC 4"': ""})
    desk.coordinator.types("alarm structure at 12 Main St, Glendale")
    assert "Tactical channel: TAC 1" in desk.coordinator.types("fill A1")
    send(desk, "medical at 1 Oak St, Pasadena")
    send(desk, "vehicle at 2 Elm St, Burbank")
    assert [record(desk, code)["tactical"] for code in ("A2", "A3")] == ["TAC 2", None]
    assert "It has no tactical channel" in card(desk, "A3").shown
    desk.coordinator.types("clear A1 all")
    assert record(desk, send(desk, "hazmat at 3 Ash St, Arcadia"))["tactical"] == "TAC 1"


def test_the_dispatcher_is_prompted_what_to_say(desk):
    types = desk.coordinator.types
    send(desk)
    assert "Tell" not in types("enroute A1 E21")
    types("command A1 size-up 2, wood frame, house, smoke showing")
    said = types("command A1 establish E21")
    assert 'Say on TAC 1: "Units on 12 Main St, Glendale. Size-up: 2 floors, wood frame' in said
    assert "listen for priority traffic" in said
    assert "Command is on TAC 1" in types("enroute A1 RA21")
    assert "back in service on the main channel" in types("command A1 terminate fire out")
    assert not any("Say on" in entry["text"] for entry in desk.export()["log"])


def test_the_summary_counts_who_is_responding_with_the_chiefs(desk):
    send(desk)
    for words in ("E21 with 3", "RA21", "battalion 2", "Glendale Deputy Chief", "Battalion 9"):
        desk.coordinator.types(f"enroute A1 {words}")
    desk.coordinator.types("clear A1 Battalion 9")
    desk.wait(minutes=5)
    summary = desk.channel.sees("5-minute summary")
    counted = "1 structural engine, 1 rescue and 2 chief officers responding, with 7 people."
    assert counted in summary.shown
    assert "No response from GLN" in summary.shown
    lines = desk.coordinator.clicks("Breakdown", summary).splitlines()[1:]
    assert [line.partition(":")[0] for line in lines] == ["Engines", "Chief officers", "EMS units"]
    assert "GLN E21 with 3" in lines[0]
    assert lines[1] == "Chief officers: Battalion 2; Glendale Deputy Chief"


def test_the_next_engine_to_arrive_is_asked_to_take_a_passed_command(desk):
    types = desk.coordinator.types
    send(desk)
    second = next(unit for unit in held(desk) if unit not in ("E21", "RA21"))
    assert "only a fire unit" in types("command A1 pass E21 to RA21")
    assert "Confirm that the next unit to arrive heard" in types("command A1 pass E21")
    assert "Ask" not in types("arrived A1 RA21")
    assert "only a fire unit" in types("command A1 establish RA21")
    assert f"Ask GLN {second} to take" in types(f"arrived A1 {second}")
    prompt = desk.channel.sees(f"GLN {second} is on scene. Ask it to take")
    desk.coordinator.clicks(f"{second} has command", prompt)
    assert record(desk)["command"]["holder"] == f"GLN {second}"


def test_a_chief_takes_a_passed_command_and_is_counted(desk):
    send(desk)
    desk.coordinator.types("command A1 pass E21")
    desk.coordinator.types("command A1 establish Chief 7-A")
    desk.coordinator.types("arrived A1 all")
    assert (record(desk)["chiefs"], desk.channel.count("Ask it to take")) == (["Chief 7-A"], 0)


@pytest.mark.parametrize("answered", [True, False])
def test_an_old_accountability_button_records_no_new_check(desk, answered):
    send(desk)
    desk.wait(minutes=20)
    first = desk.channel.sees("20-minute update", buttons=["All accounted for"])
    if answered:
        desk.coordinator.clicks("All accounted for", first)
    desk.wait(minutes=20)
    checks = record(desk)["checks"]
    assert "for the 20-minute check" in desk.coordinator.clicks("All accounted for", first)
    assert record(desk)["checks"] == checks
    desk.coordinator.clicks("All accounted for", desk.channel.sees("40-minute update"))
    assert len(record(desk)["checks"]) == len(checks) + 1


def test_an_outside_agencys_unit_works_an_alarm_by_name(desk):
    types, roster = desk.coordinator.types, desk.export()["units"]
    send(desk)
    assert "Dispatched: LA County E11." in types("add A1 outside LA County Engine 11 with 3")
    assert "LA County E11: on scene" in types("arrived A1 LA County E11")
    assert "LA County E11 with 3" in types("alarm A1 breakdown")
    assert "LA County E11" in types("command A1 assign floor 2 LA County E11")
    send(desk, "medical at 1 Oak St, Pasadena")
    assert "cannot go twice" in types("add A2 outside la county E11")
    types("clear A1 LA County E11")
    assert "Dispatched: LA County E11." in types("add A2 outside la county E11")
    assert len(desk.export()["units"]) == len(roster)
    assert desk.statuses()["E11"] == "quarters"


UNCLEAR_OUTSIDE_UNITS = [
    ("E19", "Give the agency"),
    ("LAC E19 E20", '"E20" is not a kind of unit'),
    ("LAC E19 if needed", "is not a kind of unit"),
    ("not LAC E19", "Give the agency"),
    ("LAC SQ19", "Say what SQ19 is"),
    ("LAC E19 with 0", "Staffing is 1 to"),
    ("Burbank E19", "one of Verdugo's agencies"),
]


def test_an_unclear_outside_unit_is_not_added(desk, subtests):
    send(desk)
    before = held(desk)
    for words, why in UNCLEAR_OUTSIDE_UNITS:
        with subtests.test(words):
            assert why in desk.coordinator.types(f"add A1 outside {words}")
            assert held(desk) == before
