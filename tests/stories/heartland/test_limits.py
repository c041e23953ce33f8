"""D-19: the center's own authority, an agency's third unit, and the zone's own incident."""

import pytest

AWAY = "planned Line Fire at Highland"
TEAMS = {
    "1": "",
    "3": "type 3",
    "OES": "OES units OES301 OES302 OES303 OES304 OES305",
    "TF": "send 1 engine and 1 water tender",
    "single": "send 1 water tender",
}


def needs_authority(desk, code):
    return "beyond the teams that Heartland may send" in desk.card(code).shown


@pytest.mark.parametrize(
    ("teams", "first_to_ask"),
    [
        ("1 1 1", 2), ("1 3 1", 2), ("3 1 3", 2), ("3 3", 1),
        ("OES 1 3", 2), ("TF 3 1", 2), ("single 1 1 TF", 3),
    ],
)  # fmt: skip
def test_two_teams_go_on_the_centres_own_authority(heartland, teams, first_to_ask):
    codes = [heartland.open(f"{AWAY} {TEAMS[team]}") for team in teams.split()]
    assert [code for code in codes if needs_authority(heartland, code)] == codes[first_to_ask:]


@pytest.mark.parametrize(("who", "other"), [("UDUTY", "UZONE"), ("UZONE", "UDUTY")])
def test_the_duty_chief_or_the_zone_coordinator_approves_another(heartland, who, other):
    heartland.coordinator.types(f"/strike request {AWAY} 3 teams")
    assert "Duty Chief or Zone Coordinator" in heartland.coordinator.types("/strike fill R3")
    for outsider in (heartland.member("UAREA"), heartland.fire_chief("ELC")):
        assert "Only the Duty Chief or Zone Coordinator" in outsider.types("/strike approve R3")
    heartland.wait(minutes=15)
    heartland.member(other).sees("Still waiting", "6412A")
    heartland.member(who).clicks("Approve")
    assert "Already decided" in heartland.member(other).types("/strike deny R3")
    assert 'had written: "deny R3"' in heartland.coordinator.types("/strike fill R3")
    heartland.coordinator.picks("The yes stands")
    assert "is dispatched" in heartland.coordinator.types("/strike fill R3")


@pytest.mark.parametrize("silent", [False, True])
def test_a_no_or_a_silence_cancels_the_extra_team(heartland, silent):
    heartland.coordinator.types(f"/strike request {AWAY} 3 teams")
    if silent:
        heartland.wait(minutes=30)
    else:
        heartland.member("UDUTY").clicks("Deny")
    assert [r["state"] for r in heartland.export()["requests"]] == ["open", "open", "cancelled"]


def test_the_question_is_withdrawn_when_an_earlier_team_is_cancelled(heartland):
    heartland.coordinator.types(f"/strike request {AWAY} 3 teams")
    heartland.coordinator.types("/strike cancel R1")
    assert heartland.request("R3").asked == [(None, "withdrawn")]


@pytest.fixture
def third_unit(heartland):
    """Viejas has an engine on each of two teams, and its brush engine is next in line."""
    heartland.send(AWAY)
    heartland.send(AWAY)
    heartland.open(f"{AWAY} type 3")
    heartland.member("UZONE").clicks("Approve")
    return heartland


def test_an_agencys_third_unit_needs_the_duty_chief_alone(third_unit):
    chief, zone = third_unit.member("UDUTY"), third_unit.member("UZONE")
    assert "(for Viejas)" in third_unit.coordinator.types("/strike fill R3")
    assert "Only the Duty Chief or a coordinator" in zone.types("/strike approve R3 VJS")
    chief.clicks("Approve", on=chief.sees("May Viejas send BR25", "3 units out"))
    assert "VJS BR25" in third_unit.coordinator.types("/strike fill R3")


def test_a_refused_third_unit_yields_to_the_next_in_line(third_unit):
    third_unit.member("UDUTY").types("/strike deny R3 VJS")
    assert third_unit.request("R3").agencies == ["ALP", "BON", "LGV", "LKS", "LMS"]
    assert "more than 2 units was not approved" in third_unit.card("R3").shown


def test_a_third_unit_swapped_onto_a_team_that_is_out_waits_too(heartland):
    heartland.send(AWAY)
    heartland.coordinator.types("/strike swap R1 E26 E6")
    heartland.coordinator.types("/strike swap R1 E22 E7")
    assert "ELC E7 – chosen by Dispatcher 1; waiting for approval" in heartland.card().shown
    assert heartland.bc("ELC").count("E7") == 0
    heartland.member("UDUTY").clicks("Approve")
    heartland.bc("ELC").sees("Dispatch:", "E7")


def test_a_refusal_holds_across_the_kinds_of_a_task_force(heartland):
    heartland.open("immediate Oak Fire at 32.845,-116.705 send 2 type 1 engines and a tender")
    assert heartland.request().units == ["E25", "E26", "WT25"]
    heartland.member("UDUTY").clicks("Deny")
    assert heartland.request().units == ["E25", "E26", "WT2"]


def test_single_resources_do_not_count_towards_an_agencys_two(heartland):
    heartland.send("immediate Oak Fire at 32.845,-116.705 send 3 engines")
    assert heartland.request().agencies == ["VJS"] * 3
    heartland.open("immediate Oak Fire at 32.845,-116.705 send 1 engine and a tender")
    assert "WT25" in heartland.request("R2").units
    assert heartland.request("R1").asked == heartland.request("R2").asked == []


def test_with_its_own_incident_the_zone_sends_one_team_and_refers_the_rest(heartland):
    types = heartland.coordinator.types
    assert "Only a coordinator" in heartland.bc("ELC").types("/strike zone on")
    types("/strike zone on Valley Fire")
    assert "Referred: 2 teams" in types("/strike request immediate Valley Fire at Jamul 3 teams")
    types("/strike request immediate Valley Fire at Jamul type 3 order CA-MVU-001234")
    assert len(heartland.export()["requests"]) == 1
    heartland.member("UAREA").sees("Referred: 1 team", "Type 3", "immediate", "CA-MVU-001234")
    assert heartland.member("UAREA").count("Referred") == 2
    assert "sends 1 team only (6410A)" in types("/strike")
    heartland.open("immediate Valley Fire at Jamul send 1 water tender")

    types("/strike zone off")
    assert heartland.request(heartland.open(AWAY)).team == "6411A"


def test_of_two_teams_held_before_the_zones_incident_only_one_goes(heartland):
    types = heartland.coordinator.types
    types(f"/strike request {AWAY} 2 teams")
    types("/strike zone on Valley Fire")
    assert "is dispatched" in types("/strike fill R2")
    assert "go through the Area Coordinator" in types("/strike fill R1")


@pytest.mark.parametrize("third_is_out", [False, True])
def test_taking_back_a_cancellation_sends_no_third_team_unasked(heartland, third_is_out):
    types = heartland.coordinator.types
    heartland.send(AWAY)
    heartland.send(f"{AWAY} {TEAMS['TF']}")
    types("/strike cancel R2")
    heartland.open(f"{AWAY} {TEAMS['OES']}")
    if third_is_out:
        heartland.approve_all("R3")
        assert "is dispatched" in types("/strike fill R3")
        assert "beyond the teams that Heartland may send" in types("/strike undo R2")
        assert heartland.request("R2").state == "cancelled"
    else:
        assert "Back on the team" in types("/strike undo R2")
        assert needs_authority(heartland, "R3")


def test_a_cancellation_is_not_taken_back_past_the_zones_limit(heartland):
    types = heartland.coordinator.types
    types("/strike zone on Valley Fire")
    heartland.send(f"{AWAY} type 3", then=["cancel"])
    heartland.send("initial attack Dehesa Fire at Jamul")
    assert "sends 1 team only" in types("/strike undo R1")


def test_taking_back_a_drop_sends_no_third_unit_unasked(heartland):
    types = heartland.coordinator.types
    heartland.send(AWAY)
    types("/strike swap R1 E26 E6")
    types("/strike drop R1 E6")
    heartland.send(f"{AWAY} type 3 units BR8")
    assert "3 units out" in types("/strike undo R1")


def test_a_team_that_was_not_approved_is_over(heartland):
    types = heartland.coordinator.types
    heartland.open(f"{AWAY} type 3")
    heartland.open(f"{AWAY} type 3")
    types("/strike drop R2 leader")
    heartland.skip(minutes=15)
    heartland.skip(minutes=15)
    assert "/strike ask" not in heartland.member("UDUTY").types("/strike approve R2")
    assert "no step that can be taken back" in types("/strike undo R2")


def test_options_that_contradict_each_other_request_nothing(heartland):
    for options in ("type 3 type 1", "closest rotation"):
        assert "Nothing was requested" in heartland.coordinator.types(f"request {AWAY} {options}")
    assert not heartland.export()["requests"]


def test_no_engine_is_stood_down_for_one_that_is_past_a_refused_limit(heartland):
    heartland.send(AWAY)
    heartland.coordinator.types("swap R1 E26 E6")
    heartland.coordinator.types("swap R1 E22 E7")
    heartland.member("UDUTY").clicks("Deny")
    team = heartland.request().units
    other = next(e["unit"] for e in heartland.request().engines if e["agency"] != "ELC")
    assert "Ask again first" in heartland.coordinator.types(f"swap R1 {other} E7")
    assert heartland.request().units == team


def test_a_released_team_is_not_sent_on_past_the_zones_limit(heartland):
    heartland.send(AWAY, then=["arrived", "release"])
    heartland.send(AWAY)
    heartland.coordinator.types("zone on Valley Fire")
    assert "1 team only" in heartland.coordinator.types("reassign R1 Oak Fire at Ramona")
    assert heartland.request().state == "released"


@pytest.mark.parametrize("words", ["reassign R3 Oak Fire at Ramona", "correct R3 at Ramona"])
def test_whoever_let_a_team_past_a_limit_hears_of_its_new_place(third_unit, words):
    third_unit.approve_all("R3")
    third_unit.coordinator.types("fill R3")
    third_unit.coordinator.types(words)
    third_unit.member("UDUTY").sees("Ramona")


def test_undo_on_an_expired_request_advises_what_can_be_done(heartland):
    heartland.coordinator.types(f"request {AWAY} 3 teams")
    heartland.wait(minutes=30)
    assert "Make a new request" in heartland.coordinator.types("undo R3")
