"""On assignment: relief, reassignment, demobilisation and coming home."""

import pytest

from tests.harness import NO_DAILY_NAG


@pytest.fixture
def desk(open_centre):
    desk = open_centre(edits=NO_DAILY_NAG)
    desk.offer(GLN="E22 E26", BRK="E14 leader <@UBRKBCA> trainee <@UBRKBCB>", PAS="E38 E39")
    desk.area = desk.member("UAREA")
    return desk


def deploy(desk):
    desk.send(then=["arrived"])
    desk.coordinator.types("/strike backfill BRK GLN PAS done")
    return desk.leader()


def test_a_fourteen_day_deployment(desk):
    # Day 1. Chico is outside Region I, so three chiefs approve.
    desk.coordinator.types("/strike request planned Park Fire at Chico order CA-BTU-013761 E-12")
    for agency in ("BRK", "GLN", "PAS"):
        desk.fire_chief(agency).clicks("Approve")
    desk.coordinator.clicks("Fill")
    leader = desk.leader()
    leader.clicks("Acknowledge", leader.sees("you are leader"))
    for agency in ("BRK", "GLN", "PAS"):
        desk.bc(agency).clicks("Backfilled")
    leader.clicks("En route")
    desk.wait(hours=9)
    leader.clicks("Arrived")

    # Days 2 to 11. One report in words, then one tap each morning.
    desk.wait_until("07:30")
    leader.types("/strike checkin 21 well, five engines, structure defence on Cohasset Road")
    for _ in range(9):
        desk.wait_until("07:30")
        leader.clicks("No change")
    assert desk.area.count("Relief is normally") == 0

    # Day 12. The notice, the request and the Area C Coordinator's answer.
    desk.wait_until("08:00")
    assert desk.area.count("Relief is normally") == 0
    desk.wait_until("08:00")
    leader.clicks("No change")
    desk.area.sees("1201A is on day 12 at Park Fire")
    leader.clicks("Ask for relief")
    desk.area.clicks("Approve")
    leader.sees("Area C Coordinator approved")

    # Day 14. Fresh crews, then release and the drive home.
    for _ in range(2):
        desk.wait_until("07:30")
        leader.clicks("No change")
    assert "day 14" in desk.card().text
    leader.clicks("Crew changed")
    assert "F-42 collected" in leader.clicks("Release")
    leader.clicks("Demobilization")
    leader.submits({"1201A: check what is done": ["F-42"], "Equipment damaged": "E22 mirror"})
    desk.wait(hours=9)
    leader.clicks("Home")

    team = desk.request()
    assert (team.state, team.losses) == ("home", {"damaged": "E22 mirror"})
    assert [len(seat["crews"]) for seat in team.seats if seat["post"] == "unit"] == [2] * 5
    assert desk.events("R1").count("checkin") == 13
    assert [post.text for post in desk.channel.posts() if "overdue" in post.text] == []
    assert desk.channel.count("No report yet") == 0
    assert desk.export()["next_up"] == "1204A"


def test_early_relief_needs_a_reason_and_may_be_for_one_crew(desk):
    leader = deploy(desk)
    leader.types("/strike relief")
    assert "This is day 1" in leader.submits().errors["Reason"]
    leader.types("/strike relief E22 two hurt on the line")
    desk.area.sees("crew relief for GLN E22", "Reason: two hurt on the line")
    desk.area.clicks("Approve")
    desk.bc("GLN").types("/strike crew E22 Captain Relief One")
    assert "Crews changed on GLN E22." in leader.types("/strike relieved")
    assert "already recorded" in leader.types("/strike relieved E22 again")
    crews = next(seat["crews"] for seat in desk.request().seats if seat["name"] == "E22")
    assert [[member["name"] for member in crew["members"]] for crew in crews] == [
        [],
        ["Relief One"],
    ]


def test_the_leader_has_the_last_word_on_relief_with_a_reason(desk):
    leader = deploy(desk)
    leader.types("/strike relief exhausted")
    desk.area.clicks("Deny")
    leader.sees("Area C Coordinator denied")
    assert "has not been approved" in leader.types("/strike relieved E22")
    assert "Crews changed" in leader.types("/strike relieved E22 unsafe to go on")


def test_a_move_within_the_region_needs_only_the_area_coordinator(desk):
    leader = deploy(desk)
    assert "Stay put" in leader.types("/strike reassign Oak Fire at Ojai")
    assert desk.request().incident == "Canyon Fire"
    desk.area.clicks("Approve")
    assert (desk.request().incident, desk.request().county) == ("Oak Fire", "Ventura")
    leader.sees("reassigned from Canyon Fire to Oak Fire")
    assert desk.fire_chief("GLN").messages() == []


def test_a_move_out_of_the_region_asks_each_agency_and_releases_one_that_says_no(desk):
    leader = deploy(desk)
    leader.clicks("Reassign")
    leader.submits({"Incident": "Line Fire", "Place": "Highland, San Bernardino County"})
    assert desk.fire_chief("GLN").messages() == []
    desk.area.clicks("Approve")
    desk.fire_chief("BRK").clicks("Approve")
    desk.fire_chief("GLN").clicks("Deny")
    assert desk.request().incident == "Canyon Fire"
    desk.fire_chief("PAS").clicks("Approve")

    assert desk.request().incident == "Line Fire"
    released = [seat["name"] for seat in desk.request().seats if seat["released_at"]]
    assert sorted(released) == ["E22", "E26"]
    desk.bc("GLN").sees("GLN E22 is released: its agency did not approve the move")
    assert "Short of 2 more engines" in desk.card().shown


def test_a_move_that_nobody_answers_does_not_happen(desk):
    leader = deploy(desk)
    leader.types("/strike reassign Line Fire at Highland")
    desk.wait(minutes=30)
    leader.sees("The move to Line Fire was not approved. Stay at Canyon Fire")
    assert desk.request().incident == "Canyon Fire"


def test_one_engine_is_released_early_and_is_free_only_once_home(desk):
    leader = deploy(desk)
    leader.types("/strike release E22")
    desk.bc("GLN").sees("GLN E22 is released")
    assert "already on 1201A" in desk.coordinator.types("request planned B at Ojai 1800A units E22")
    desk.bc("GLN").types("/strike home 1201A E22")
    assert desk.request(desk.open("planned B at Ojai 1800A units E22")).units == ["E22"]
    assert desk.request().state == "arrived"


def test_engines_come_home_one_at_a_time_and_the_last_closes_the_request(desk):
    leader = deploy(desk)
    leader.types("/strike release")
    desk.wait(hours=1)
    leader.types("/strike home E14 E22 E26 1445")
    leader.types("/strike home E38")
    assert desk.request().state == "released"
    assert "so 1201A is home" in leader.types("/strike home E39")
    times = {seat["name"]: seat["home_at"][11:16] for seat in desk.request().seats}
    assert (times["E14"], times["E39"], times["Burbank BC A"]) == ("21:45", "22:00", "22:00")


def test_a_released_team_not_marked_home_is_nudged_after_its_drive(desk):
    leader = deploy(desk)
    leader.types("/strike release")
    desk.wait(minutes=55 + 119)
    assert leader.count("not marked home") == 0
    desk.wait(minutes=1)
    desk.channel.sees("1201A: released, and not marked home")
    leader.clicks("All home")
    desk.wait(hours=7)
    assert leader.count("not marked home") == 1


def test_a_relief_crew_named_before_any_request_is_not_given_the_first_crews_hours(desk):
    desk.bc("GLN").types("/strike crew E22 First One, First Two")
    leader = deploy(desk)
    desk.wait(days=1)
    desk.bc("GLN").types("/strike crew E22 First One, First 2")
    assert "Crew of GLN E22" in desk.bc("GLN").picks("It is a correction")
    assert "Relief crew for GLN E22" in desk.bc("GLN").types("/strike crew E22 Second One")
    leader.types("/strike relieved E22 unsafe to go on")
    crews = next(seat["crews"] for seat in desk.request().seats if seat["name"] == "E22")
    names = [[member["name"] for member in crew["members"]] for crew in crews]
    assert names == [["First One", "First 2"], ["Second One"]]
