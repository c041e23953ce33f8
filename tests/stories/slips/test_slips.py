"""Slips, stale buttons and unlucky orders of events, none of which may send the wrong thing."""

import pytest

from tests.stories.slips.kit import say

CORONA = "planned Airport Fire at Corona"


@pytest.mark.parametrize(
    "slip",
    ["backfill E22 done", "ack R1 GLN", "checkin R1 wrong team", "reassign R1 Line Fire at Acton"],
)
def test_undo_of_a_small_slip_does_not_stand_the_team_down(desk, slip):
    desk.send()
    before = desk.request()
    assert "Taken back" in say(desk, slip, "undo R1")
    assert (desk.request().state, desk.request().seats) == ("dispatched", before.seats)


def test_nobody_leaves_the_region_unapproved_after_a_move_and_an_undo(desk):
    desk.send(CORONA)
    say(desk, "reassign R1 Canyon Fire at Malibu")
    say(desk, "undo R1", "undo R1", "available PAS none")
    assert "waiting for approval" in say(desk, "fill R1")
    assert desk.member("UAREA").sees("no longer asked").buttons == []


def test_cancel_with_a_unit_does_not_cancel_the_team(desk):
    desk.send(then=["enroute"])
    say(desk, "cancel R1 E22")
    assert desk.request().state == "enroute"


def test_a_second_unit_is_not_an_override_reason(desk):
    desk.open("planned Canyon Fire at Malibu 1800A")
    say(desk, "add R1 E81", "add R1 E91 E55")
    assert "E91" not in desk.request().units


@pytest.mark.parametrize(
    ("both", "why"),
    [
        ("drop R1 E22 E26", "one at a time"),
        ("cancel R1 R2", "not something that this command can use"),
        ("deny R2 ALH ARC", "not something that this command can use"),
    ],
)
def test_a_second_target_is_not_a_reason(desk, both, why):
    desk.send()
    desk.open(CORONA)
    before = desk.export()["log"]
    assert why in say(desk, both)
    assert desk.export()["log"] == before


def test_a_mistyped_unit_does_not_relieve_every_crew(desk):
    desk.send(then=["arrived"])
    assert "Crews changed" not in say(desk, "relieved R1 E222")


def test_part_of_a_team_number_is_not_a_team(desk):
    desk.send()
    say(desk, "cancel 120")
    assert desk.request().state == "dispatched"


def test_an_engines_number_is_not_a_time(desk):
    say(desk, "next 1205A agreed")
    desk.send(then=["arrived"])
    number = next(unit[1:] for unit in desk.request().units if len(unit) == 4)
    desk.skip_to("07:00")
    say(desk, f"home 1205A {number}")
    assert desk.request().state == "arrived"


@pytest.mark.parametrize("words", ["Bridge Fire type 3 at Acton", "Bridge Fire 2 teams at Acton"])
def test_an_option_before_the_place_is_not_part_of_the_name(desk, words):
    say(desk, f"request planned {words}")
    assert {r["incident"] for r in desk.export()["requests"]} == {"Bridge Fire"}
    assert [r["team"] for r in desk.export()["requests"]] in (["1206C"], ["1201A", "1204A"])


def test_the_callout_does_not_send_an_engine_that_is_off(desk):
    desk.send(then=["enroute"])
    say(desk, "swap R1 E22 E23 lost its pump")
    assert "E22" not in desk.bc("GLN").sees("sends", "E23").shown.splitlines()[0]


def test_the_callout_does_not_send_an_agency_to_a_move_it_denied(desk):
    desk.send(then=["enroute"])
    say(desk, "reassign R1 Airport Fire at Corona")
    desk.member("UAREA").clicks("Approve")
    desk.fire_chief("GLN").clicks("Deny")
    desk.approve_all()
    assert not desk.bc("GLN").count("sends E22 and E26 to Airport Fire")


def test_an_overridden_engine_can_still_be_withdrawn(desk):
    desk.open()
    say(desk, "swap R1 E22 E91", "swap R1 E26 E81 chiefs agreed", "available SPS none", "fill R1")
    assert "E81" not in desk.request().units


def test_an_override_does_not_throw_other_engines_off(desk):
    say(desk, "next 1204A agreed")
    desk.open()
    before = desk.request().units
    off = next(u for u in before if u.startswith("E7"))
    say(desk, f"swap R1 {off} E91 chiefs agreed")
    assert set(desk.request().units) == set(before) - {off} | {"E91"}


def test_an_override_on_one_team_does_not_change_another(desk):
    desk.open()
    desk.open("planned Other Fire at Acton")
    before = desk.request("R2").units
    say(desk, "swap R1 E22 E91 chiefs agreed")
    assert desk.request("R2").units == before


def test_backfilled_answers_only_for_the_engine_asked_about(desk):
    desk.send()
    say(desk, "backfill E26 2000")
    desk.wait_until("15:30")
    chief = desk.bc("GLN")
    reminder = chief.sees("is Glendale covering E22?")
    assert "E26" not in chief.clicks("Backfilled", reminder)


def test_backfilled_still_works_when_one_engine_is_home(desk):
    desk.send(then=["arrived"])
    desk.wait_until("15:30")
    chief = desk.bc("GLN")
    reminder = chief.sees("is Glendale covering")
    say(desk, "home R1 E22")
    assert "E26: backfilled" in chief.clicks("Backfilled", reminder)


def test_a_backfill_time_just_past_is_not_tomorrow(desk):
    desk.send()
    desk.skip_to("16:10")
    assert "it is past" in say(desk, "backfill E22 1530")
    assert desk.request().seats[1]["backfill_promised"] is None


def test_a_release_time_later_today_is_not_yesterday(desk):
    desk.send(then=["arrived"])
    desk.skip_to("07:00")
    say(desk, "checkin R1 all well, on the line", "release R1 1800")
    assert desk.request().state == "arrived"


def test_a_leader_taken_ill_is_not_picked_for_the_next_team(desk):
    desk.send()
    say(desk, "swap R1 leader <@UARCBCA> taken ill")
    assert desk.request(desk.open("immediate Near Fire at 34.19,-118.33")).leader != "Burbank BC A"


@pytest.mark.parametrize("answer", ["Approve", "Deny"])
def test_agencies_told_of_a_relief_request_hear_the_answer(deployed, answer):
    desk = deployed
    say(desk, "relief R1 fatigue")
    chief = desk.bc("GLN")
    chief.sees("Crew relief is asked")
    before = len(chief.messages())
    desk.member("UAREA").clicks(answer)
    assert len(chief.messages()) > before


def test_one_crews_relief_does_not_silence_day_12_for_the_rest(deployed):
    desk = deployed
    say(desk, "relief R1 E22 family")
    desk.member("UAREA").clicks("Approve")
    desk.skip(days=12)
    assert desk.leader().count("Relief is normally at 14 days")


def test_the_day_12_notice_is_not_sent_again_by_a_denial(deployed):
    desk = deployed
    desk.skip(days=11)
    desk.leader().clicks("Ask for relief")
    desk.member("UAREA").clicks("Deny")
    assert desk.leader().count("Relief is normally at 14 days") == 1


def test_ask_for_relief_pressed_again_keeps_the_approval(deployed):
    desk = deployed
    desk.skip(days=11)
    desk.leader().clicks("Ask for relief")
    desk.member("UAREA").clicks("Approve")
    desk.leader().clicks("Ask for relief")
    assert "Relief approved" in desk.card().shown


def test_a_replaced_leader_is_not_leader_again_at_release(desk):
    desk.send(then=["arrived"])
    say(desk, "swap R1 leader <@UARCBCA> taken ill", "release R1")
    assert not desk.bc("BRK").count("You are its leader")


def test_a_swap_does_not_delay_or_repeat_the_phone_list(desk):
    desk.send()
    desk.wait(minutes=4)
    say(desk, "swap R1 E22 E55 pump")
    desk.wait(minutes=2)
    assert desk.coordinator.count("no acknowledgment") == 1


def test_approve_without_a_name_does_not_choose_between_questions(desk):
    desk.send(CORONA, then=["arrived"])
    said = say(desk, "relief R1 fatigue", "swap R1 E22 E55 pump", "approve R1")
    assert "Approved" not in said


def test_a_team_that_reported_for_days_is_not_cancelled_by_release(desk):
    desk.send(then=["enroute"])
    desk.skip(days=3)
    say(desk, "checkin R1 Division C, structure defence", "release R1")
    assert desk.request().state != "cancelled"


def test_a_team_held_since_yesterday_is_flagged(desk):
    desk.open()
    desk.skip(days=1)
    assert "Held since before today's availability was due" in desk.card().shown


def test_setting_the_team_already_next_up_skips_nobody(desk):
    desk.open()
    desk.send("planned Other Fire at Acton", then=["arrived", "home"])
    say(desk, "cancel R1", "next 1201A confirmed")
    desk.open("planned Third Fire at Acton")
    assert desk.export()["next_up"] == "1202A"


def test_a_move_keeps_its_report_time(desk):
    desk.send(then=["arrived"])
    say(desk, "reassign R1 Line Fire at Acton report 0600")
    desk.member("UAREA").clicks("Approve")
    desk.leader().sees("Report at Wed Sep 9 06:00. Demobilize before you leave")


def test_an_engine_swapped_out_before_dispatch_is_said_to_be_still_offered(desk):
    desk.open()
    assert "still offered for other requests" in say(desk, "swap R1 E22 E55 chief agreed")


def test_a_team_can_be_sent_short_on_purpose(desk):
    desk.open()
    assert "is not short" in say(desk, "fill R1 short IC will take four")
    assert "with a reason" in say(desk, "fill R1 short without E22")
    say(desk, "fill R1 short without GLN E22 IC will take four")
    assert (desk.request().state, desk.request().units) == (
        "dispatched",
        ["E14", "E26", "E38", "E39"],
    )


def test_an_old_fill_button_does_not_send_a_team_it_did_not_show(desk):
    desk.open()
    desk.wait(minutes=5)
    nudge = desk.coordinator.sees("is not dispatched", "GLN E22", buttons=["Fill"])
    desk.bc("GLN").types("/strike available GLN none")
    assert "has changed since that message" in desk.coordinator.clicks("Fill", nudge)
