"""Nobody, and no number or channel, is used twice unnoticed."""

import pytest

from tests.alarms import record, send

CREW = "crew E12 Burbank Captain, Eng. Seat Two, FF Seat Three, FF Seat Four"
MEDIC = "planned Lake Fire at Castaic send 1 fireline paramedic"


def test_someone_in_a_crew_that_is_out_is_not_sent_again(desk):
    desk.send()
    desk.coordinator.types(CREW)
    desk.open(MEDIC)
    assert "Burbank Captain" not in desk.card("R2").shown.partition("Why it is short")[0]
    assert "cannot go twice" in desk.coordinator.types('swap R2 overhead "Burbank Captain" needed')


def test_naming_someone_who_is_out_alone_to_a_crew_is_flagged(desk):
    desk.send(MEDIC)
    assert "Burbank Captain is also fireline paramedic on R1" in desk.coordinator.types(CREW)


def test_units_held_for_tomorrow_do_not_hold_up_an_immediate_team(heartland):
    heartland.enter("request planned Valley Fire at Ramona 2 teams briefing 0600")
    heartland.enter("request immediate Oak Fire at Julian 2 teams")
    assert heartland.request("R3").asked == heartland.request("R4").asked == []


def test_initial_attack_takes_the_closest_engine_though_it_is_held(heartland):
    heartland.open("planned Valley Fire at Ramona briefing 0600")
    assert "E22" in heartland.request("R1").units
    heartland.open("initial attack Hill Fire at Jamul")
    assert "E22" in heartland.request("R2").units
    assert len(heartland.request("R1").units) == 5


def test_two_teams_cannot_share_a_request_number(desk):
    said = desk.coordinator.types("request planned Canyon Fire at Malibu 2 teams E-12 E-12")
    assert "a number of its own" in said
    assert desk.export()["requests"] == []


def test_a_tactical_channel_in_use_is_flagged(desk):
    send(desk)
    send(desk, "medical at 1 Oak St, Pasadena")
    assert "Check: A1 has it too" in desk.coordinator.types("correct A2 tactical TAC 1")


def test_a_chief_is_counted_once_by_either_call_sign(desk):
    send(desk)
    desk.coordinator.types("enroute A1 Battalion 2")
    assert "already responding" in desk.coordinator.types("enroute A1 BC2")
    assert record(desk)["chiefs"] == ["Battalion 2"]


@pytest.mark.parametrize("sign", ["Rescue 21", "Medic 21", "Ambulance 26"])
def test_a_passed_command_is_refused_to_an_ambulance_by_any_name(desk, sign):
    send(desk)
    desk.coordinator.types("command A1 pass E21")
    assert "only a fire unit or a chief" in desk.coordinator.types(f"command A1 assume {sign}")


def test_clearing_the_unit_in_command_asks_who_has_it(desk):
    send(desk)
    desk.coordinator.types("command A1 establish E21")
    assert "had command. Record who has it" in desk.coordinator.types("clear A1 E21")


def test_single_overhead_is_swapped_by_name(desk):
    desk.open("planned Lake Fire at Castaic send 1 safety officer")
    off = desk.leader()
    on = next(each for each in ("UBRKDC", "UGLNDC") if each != off.id)
    desk.coordinator.types(f"swap R1 {off.mention} <@{on}>")
    assert desk.leader().id == on
