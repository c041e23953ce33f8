"""D-19: the three needs, the lists, the dispatch and the 24-hour report.

In the week of these stories the sample lists stand as:
    Type 1 engines   VJS ELC LMS LKS SMG SNT LGV ALP BON    leaders  BON ELC LKS ...
    Type 3 engines   LMS LGV ALP BON VJS LKS SMG SNT ELC    leaders  SNT ALP ...
    OES leaders      ELC LMS ...                            representatives  SMG SNT ...
"""

from datetime import datetime

import pytest

from tests.harness import LOCAL

AWAY = "planned Line Fire at Highland"
ATTACK = "initial attack Dehesa Fire at Alpine, San Diego"
OES = f"{AWAY} OES units OES301 OES302 OES303 OES304 OES305"
TURN_OVER = datetime(2026, 9, 14, 8, 0, tzinfo=LOCAL)
ITEMS = {
    "Requesting agency": "Cal Fire BDU",
    "Request number": "E-12",
    "Order number": "CA-BDU-012345",
    "Type of incident": "Vegetation fire",
    "Command channel": "CDF Command 3",
    "Tactical channel": "VFIRE 22",
    "Incident Commander": "Line IC",
    "Command post": "Glen Helen Park",
}


def dispatches(desk):
    """The card, and the DM to the leader, the representative and each agency."""
    people = [desk.leader(), desk.member("USMGDC"), *map(desk.bc, desk.request().agencies)]
    return [desk.card().shown, *(person.sees("Dispatch:").shown for person in people)]


def test_initial_attack_is_the_five_closest_and_the_closest_chief_at_code_3(heartland):
    heartland.send(ATTACK)
    assert heartland.request().units == ["E17", "E18", "E25", "E26", "E3"]
    assert heartland.request().leader == "Alpine BC A"
    heartland.leader().sees(
        "Initial attack.", "Code 3, straight to the incident", "make contact", "communications plan"
    )
    assert heartland.request().trainee is None
    assert "epresentative" not in heartland.card().shown


def test_initial_attack_says_why_it_waits_for_a_third_unit_and_how_not_to(heartland):
    heartland.open("initial attack Main Fire at Lakeside, San Diego")
    card = heartland.card().shown
    assert "waiting for approval from the Duty Chief (for Lakeside)" in card
    assert "May Lakeside send E3" in card
    assert "To go without waiting, swap in another agency's unit" in card
    heartland.coordinator.types("/strike swap R1 E3 E12")
    assert "is dispatched" in heartland.coordinator.types("/strike fill R1")


def test_initial_attack_never_leaves_the_county(heartland):
    types, refusal = heartland.coordinator.types, "Request planned or immediate need"
    assert refusal in types("/strike request initial attack Line Fire at Highland")
    heartland.open(ATTACK)
    assert refusal in types("/strike correct R1 at Highland")
    types("/strike fill R1")
    assert refusal in types("/strike reassign R1 Line Fire at Highland")
    assert [r["county"] for r in heartland.export()["requests"]] == ["San Diego"]


@pytest.mark.parametrize(
    ("need", "response"),
    [
        ("planned", ["Not Code 3. Travel together"]),
        (
            "immediate",
            ["Not Code 3 unless", "without delay", "make contact", "communications plan"],
        ),
    ],
)
def test_immediate_and_planned_need_follow_the_lists(heartland, need, response):
    heartland.send(f"{need} Dehesa Fire at Alpine, San Diego")
    team = heartland.request()
    assert (team.team, team.leader) == ("6410A", "Bonita BC A")
    assert team.agencies == ["ELC", "LKS", "LMS", "SMG", "VJS"]
    heartland.member("USMGDC").sees("you are representative of 6410A")
    heartland.bc("ELC").sees(f"{need.capitalize()} need.", *response)


def test_a_second_team_takes_the_list_up_where_the_first_left_it(heartland):
    heartland.coordinator.types(f"/strike request {AWAY} 2 teams")
    assert heartland.request("R2").agencies == ["ALP", "BON", "LGV", "SNT", "VJS"]
    assert heartland.request("R2").leader == "El Cajon BC A"


def test_a_type_3_team_has_its_own_engines_lists_and_letter(heartland):
    heartland.open(f"{AWAY} type 3")
    team = heartland.request()
    assert (team.team, team.leader) == ("6430C", "Santee BC A")
    assert team.units == ["BR10", "BR12", "BR17", "BR25", "BR38"]
    assert "not of the type" in heartland.coordinator.types("/strike swap R1 BR10 E6 closer")


def test_oes_engines_are_named_and_have_their_own_leader_list(heartland):
    heartland.open(f"{AWAY} OES")
    assert heartland.request().units == []
    heartland.coordinator.types("/strike cancel R1")
    team = heartland.request(heartland.send(OES))
    assert (team.team, team.leader, team.asked) == ("6840A", "El Cajon BC A", [])
    assert team.units == ["OES301", "OES302", "OES303", "OES304", "OES305"]


def test_an_oes_engine_is_never_picked_for_another_team(heartland):
    heartland.offer(ELC="OES301")
    heartland.open(AWAY)
    assert heartland.request().agencies == ["LKS", "LMS", "SMG", "SNT", "VJS"]


def test_the_lists_turn_over_at_0800_and_not_at_0759(open_centre):
    desk = open_centre("heartland", at=TURN_OVER.replace(hour=7, minute=59))
    before = desk.request(desk.open(AWAY))
    assert (before.agencies, before.leader) == (["ELC", "LKS", "LMS", "SMG", "VJS"], "Bonita BC A")
    assert "after hours" not in desk.card().shown
    assert "BON (until 08:00)" in desk.coordinator.types("/strike next")

    desk.wait(minutes=1)
    assert desk.request().units == before.units
    desk.coordinator.types("/strike cancel R1")
    after = desk.request(desk.open(AWAY))
    assert (after.agencies, after.leader) == (["ELC", "LKS", "LMS", "SMG", "SNT"], "El Cajon BC A")


def test_the_next_leader_due_replaces_one_who_is_unavailable(heartland):
    heartland.offer(BON="E38 E39")
    heartland.open(AWAY)
    assert heartland.request().leader == "El Cajon BC A"
    heartland.coordinator.types("/strike drop R1 leader")
    assert heartland.request().leader == "Lakeside BC A"

    heartland.coordinator.types("/strike fill R1")
    assert "Santee BC A is next due" in heartland.coordinator.types("/strike drop R1 leader ill")
    heartland.bc("SNT").sees("you are leader of 6410A")
    heartland.coordinator.types("/strike undo R1")
    assert heartland.request().leader == "Lakeside BC A"


def test_the_ten_items_go_from_the_form_to_the_card_and_every_dispatch(heartland):
    heartland.coordinator.types("/strike request")
    where = {"Need": "Planned", "Incident": "Line Fire", "Place": "Highland, San Bernardino County"}
    heartland.coordinator.submits(where | ITEMS)
    heartland.coordinator.clicks("Fill", on=heartland.card())
    for shown in dispatches(heartland):
        assert "Team number: 6410A\nLocation: Highland" in shown
        assert "Map coordinates: 34.1283, -117.2087" in shown
        assert all(f"{item}: {value}" in shown for item, value in ITEMS.items())
        assert "Missing" not in shown
        assert shown.index("Planned need.") < shown.index("VJS E26")


def test_missing_items_are_shown_delay_nothing_and_can_be_added(heartland):
    heartland.send(AWAY)
    assert all(f"Missing: {', '.join(ITEMS)}" in shown for shown in dispatches(heartland))
    heartland.coordinator.types("/strike correct R1 tactical VFIRE 22")
    heartland.leader().sees("Tactical channel is now VFIRE 22")
    for shown in dispatches(heartland):
        assert "Tactical channel: VFIRE 22" in shown
        assert "Command channel, Incident Commander" in shown


def test_a_planned_team_leaves_in_time_to_be_an_hour_early_for_the_briefing(heartland):
    heartland.coordinator.types(f"/strike request {AWAY}")
    assert "No briefing time is given" in heartland.card().shown
    heartland.coordinator.clicks("Details", on=heartland.card())
    heartland.coordinator.submits({"Briefing time": "0600"})
    heartland.coordinator.types("/strike fill R1")
    for shown in dispatches(heartland):
        assert "Briefing at Wed Sep 9 06:00: be there by Wed Sep 9 05:00\n" in shown
        # 93 miles, 1.3 times that by road, at 45 mph
        assert "Leave by Wed Sep 9 02:15 (an estimate)" in shown


@pytest.mark.parametrize("word", ["briefing", "report"])
def test_a_briefing_that_cannot_be_made_is_said_to_be(heartland, word):
    heartland.open(f"{AWAY} {word} 1600")
    assert "be there by 15:00. It is likely to be late." in heartland.card().shown


def test_a_leader_out_of_county_reports_every_24_hours_to_both(heartland):
    heartland.send(AWAY, then=["arrived"])
    leader = heartland.leader()
    heartland.wait(hours=22, minutes=59)
    assert leader.count("Please check in") == 0
    heartland.wait(minutes=1)
    leader.sees("Please check in", "goes to Heartland and the Area Coordinator")
    leader.types("/strike checkin all well on Division C")
    for recipient in (heartland.coordinator, heartland.member("UAREA")):
        recipient.sees("6410A reports: all well on Division C")
    assert heartland.channel.posts("6410A reports")

    heartland.restart()
    heartland.wait(hours=23, minutes=59)
    assert not heartland.channel.posts("No report yet")
    heartland.wait(minutes=1)
    assert heartland.channel.posts("No report yet from 6410A")
    leader.types("/strike release")
    heartland.wait(days=2)
    assert len(heartland.channel.posts("No longer open", "is overdue")) == 1


def test_a_leader_in_county_is_not_chased_until_the_team_moves_out(heartland):
    heartland.send("planned Valley Fire at Jamul", then=["arrived"])
    heartland.wait(days=2)
    assert heartland.channel.count("No report yet") == 0
    heartland.coordinator.types("/strike reassign R1 Line Fire at Highland")
    heartland.channel.sees("No report yet")
