from concurrent.futures import ThreadPoolExecutor

import pytest

CORONA = "planned Airport Fire at Corona kind brush severity 800 acres"


def pending(desk):
    return sorted(agency for agency, outcome in desk.request().asked if outcome == "pending")


def test_a_fire_at_malibu_needs_no_approval(desk):
    desk.open()
    assert desk.request().approvals == []
    assert "ready to dispatch" in desk.card().shown
    assert desk.fire_chief("GLN").messages() == []


def test_a_fire_at_corona_asks_each_chief_with_the_facts_and_the_deadline(desk):
    desk.open(CORONA)
    assert (desk.request().county, pending(desk)) == ("Riverside", ["BRK", "GLN", "PAS"])
    desk.fire_chief("BRK").sees(
        "Burbank BC A as leader",
        "Answer by 14:30",
        "Type: brush. Severity: 800 acres",
        "miles from Verdugo in a straight line",
        buttons=["Approve", "Deny"],
    )


def test_one_chief_denies_and_one_is_silent(desk):
    desk.open(CORONA)
    desk.fire_chief("BRK").clicks("Approve")
    desk.fire_chief("GLN").clicks("Deny")
    replacements = set(pending(desk)) - {"PAS"}
    assert replacements
    for agency in replacements:
        desk.fire_chief(agency).clicks("Approve")

    desk.wait(minutes=15)
    desk.fire_chief("PAS").sees("Still waiting", buttons=["Approve", "Deny"])
    desk.wait(minutes=15)
    desk.channel.sees("Pasadena did not answer")
    team = desk.request()
    assert len(team.engines) == 5
    assert not {"GLN", "PAS"} & set(team.agencies)
    assert desk.fire_chief("BRK").count("May Burbank send") == 1

    assert "waiting for approval from" in desk.coordinator.types("/strike fill R1")
    assert desk.request().state == "open"
    for agency in pending(desk):
        desk.fire_chief(agency).clicks("Approve")
    desk.coordinator.clicks("Fill")
    assert desk.request().state == "dispatched"


def test_a_chief_is_asked_again_only_when_the_agency_would_send_more(desk):
    desk.offer(BRK="all", GLN="all", PAS="all", others="none")
    desk.open(CORONA)
    desk.fire_chief("BRK").clicks("Approve")
    desk.fire_chief("PAS").clicks("Approve")
    held = next(e["unit"] for e in desk.request().engines if e["agency"] == "BRK")
    desk.coordinator.types(f"/strike swap R1 {held} E11")
    assert pending(desk) == ["GLN"]
    desk.fire_chief("GLN").clicks("Deny")
    assert (desk.request().agencies.count("PAS"), pending(desk)) == (4, ["PAS"])


def test_immediate_need_gives_ten_minutes(desk):
    desk.open("immediate Airport Fire at Corona")
    asked = pending(desk)
    desk.wait(minutes=9)
    assert pending(desk) == asked
    desk.wait(minutes=1)
    assert all((agency, "expired") in desk.request().asked for agency in asked)


def test_past_the_mileage_limit_needs_approval_even_inside_the_region(open_centre):
    desk = open_centre(edits={"miles = 250": "miles = 100"})
    desk.open("planned Oak Fire at Paso Robles")
    desk.fire_chief("GLN").sees("past 100 miles")


def test_outside_california_is_outside_the_region(desk):
    desk.open("planned Davis Fire at 39.3,-119.8")
    desk.fire_chief("GLN").sees("outside California")


def test_the_leaders_agency_is_asked_though_it_sends_no_engine(desk):
    desk.offer(BRK="E16", SPS="none leader <@USPSBCA>", GLN="all", PAS="all", others="none")
    desk.open(CORONA)
    desk.fire_chief("SPS").sees("May South Pasadena send South Pasadena BC A as leader")


def test_a_typed_county_overrides_the_map_and_the_line_is_flagged(desk):
    desk.open("planned Bridge Fire at Wrightwood county Los Angeles")
    assert desk.request().approvals == []
    assert "Within 2 miles of the Region I line" in desk.card().shown


@pytest.mark.parametrize("place", ["Greenfield", "Nowhereville", "Phoenix"])
def test_an_unknown_or_ambiguous_place_is_asked_about(desk, place):
    assert place in desk.coordinator.types(f"/strike request planned Oak Fire at {place}")
    assert desk.export()["requests"] == []


def test_a_late_click_changes_nothing_and_a_coordinator_may_ask_again(desk):
    desk.open(CORONA)
    chief = desk.fire_chief("GLN")
    question = chief.sees("Approval needed")
    desk.wait(minutes=30)
    assert "Too late" in chief.clicks("Approve", question)
    assert "GLN" not in desk.request().agencies

    desk.coordinator.clicks("Ask GLN again", desk.card())
    assert "Too late" in chief.clicks("Approve", question)
    chief.clicks("Approve", chief.sees("Approval needed"))
    assert desk.request().agencies.count("GLN") >= 2
    assert ("GLN", "approved") in desk.request().asked


def test_two_answers_at_once_have_one_outcome_and_the_loser_is_told_who_decided(desk):
    desk.open(CORONA)
    chief, question = desk.fire_chief("GLN"), desk.fire_chief("GLN").sees("Approval needed")
    with ThreadPoolExecutor() as pool:
        pool.submit(desk.slack.click, chief.id, question, "Approve")
        pool.submit(desk.slack.command, desk.coordinator.id, "deny R1 GLN")
    answers = sorted([chief.answer.shown, desk.coordinator.answer.shown])
    (outcome,) = [outcome for agency, outcome in desk.request().asked if agency == "GLN"]
    assert answers[0].startswith("Already decided at 14:00")
    assert ("Glendale Fire Chief" if outcome == "approved" else "Dispatcher 1") in answers[0]
    assert answers[1].lower().startswith(outcome)


def test_buttons_work_after_a_restart_and_give_way_to_the_outcome(desk):
    desk.open(CORONA)
    desk.restart()
    desk.fire_chief("GLN").clicks("Approve")
    assert desk.fire_chief("GLN").sees("Glendale approved (Glendale Fire Chief)").buttons == []


def test_an_answer_by_phone_is_recorded_as_such_and_can_be_taken_back(desk):
    desk.open(CORONA)
    desk.coordinator.types("/strike deny R1 Glendale")
    entry = next(e for e in desk.export()["log"] if e["event"] == "denied")
    assert (entry["by"], entry["on_behalf_of"]) == ("Dispatcher 1", "the Fire Chief of Glendale")
    assert "by phone" in desk.card().shown
    desk.coordinator.types("/strike undo R1")
    assert pending(desk) == ["BRK", "GLN", "PAS"]


def test_cancelling_withdraws_the_questions_and_their_reminders(desk):
    desk.open(CORONA)
    question = desk.fire_chief("GLN").sees("Approval needed")
    desk.coordinator.types("/strike cancel R1")
    desk.wait(hours=1)
    assert {outcome for _, outcome in desk.request().asked} == {"withdrawn"}
    assert [m.buttons for m in desk.fire_chief("GLN").messages()] == [[]]
    assert "withdrawn" in desk.fire_chief("GLN").clicks("Approve", question)


def test_moving_the_place_never_carries_an_approval_over(desk):
    desk.open(CORONA)
    desk.approve_all()
    desk.coordinator.types("/strike correct R1 at Chico")
    assert pending(desk) == ["BRK", "GLN", "PAS"]
    desk.coordinator.types("/strike correct R1 at Malibu")
    assert pending(desk) == []
