"""Where units are."""

import pytest

from tests.paperwork.kit import only
from tests.stories.bad_nights.kit import CHICO, USUAL, form, hours, refusal, status


def test_a_team_cancelled_on_the_road_is_returning_and_paid_until_it_is_home(desk):
    desk.send(CHICO, then=["enroute"])
    leader = desk.leader()
    desk.skip(hours=5)
    assert "not free until marked home" in desk.coordinator.types("cancel R1")
    assert status(desk, *USUAL) == {"returning"}
    assert "canceled, not yet home" in desk.card().text
    assert set(desk.request(desk.open("immediate Eaton Fire at Altadena")).units).isdisjoint(USUAL)

    desk.skip(hours=5)
    leader.clicks("Home")
    assert status(desk, *USUAL) == {"quarters"}
    assert desk.request().state == "cancelled"
    assert set(hours(desk).values()) == {"10.00"}
    leader.sees("paperwork", buttons=["Send me the paperwork"])


def test_a_cancelled_team_that_is_not_marked_home_is_chased(desk):
    desk.send(CHICO, then=["enroute"])
    desk.skip(hours=1)
    desk.coordinator.types("cancel R1")
    desk.wait(hours=3)
    desk.channel.sees("canceled, and not marked home", buttons=["All home"])


def test_home_by_number_means_the_team_that_is_driving_home(desk):
    desk.send(then=["enroute", "cancel"])
    desk.offer(BRK="all", GLN="all", PAS="all")
    assert desk.request(desk.send()).team == "1201A"
    desk.coordinator.types("home 1201A")
    assert status(desk, *USUAL) == {"quarters"}
    assert desk.request("R2").state == "dispatched"


@pytest.mark.parametrize(("minutes", "then"), [(9, "quarters"), (10, "returning")])
def test_a_unit_has_left_ten_minutes_after_it_was_due_to(desk, minutes, then):
    desk.send()
    desk.skip(minutes=minutes)
    desk.coordinator.types("cancel R1")
    assert status(desk, *USUAL) == {then}


def test_a_unit_dropped_from_a_team_that_never_pressed_en_route_is_returning(desk):
    desk.send("immediate Canyon Fire at Malibu")
    assert "E21" in desk.request().units
    desk.skip(hours=6)
    desk.coordinator.types("drop R1 E21")
    assert status(desk, "E21") == {"returning"}
    assert "returning" in refusal(
        desk, desk.coordinator, "request planned B at Ojai 1800A units E21"
    )
    desk.coordinator.types("alarm structure at 1 Main St, Glendale")
    assert "E21" not in [unit["unit"] for unit in desk.export()["alarms"][0]["units"]]

    desk.skip(hours=1)
    desk.bc("GLN").clicks("GLN E21 home")
    assert hours(desk)["GLN E21"] == "7.00"


def test_each_incident_has_its_own_travel_and_arrival(desk):
    desk.send(then=["enroute", "arrived"])
    first = desk.request()
    desk.skip(days=2)
    desk.coordinator.types("reassign R1 Bridge Fire at Acton")
    desk.member("UAREA").clicks("Approve")
    moved = desk.request()
    assert (moved.state, moved.enroute_at, moved.arrived_at) == ("dispatched", None, None)
    assert moved.earlier[0]["arrived_at"] == first.arrived_at
    assert "Cancel" not in desk.card().buttons

    desk.leader().clicks("En route")
    desk.skip_to("1730")
    desk.leader().types("arrived 1715")
    log = form(desk, "ICS-214")
    only(log, "Canyon Fire", "2026-09-08 14:00 PDT Checked in at the incident")
    only(log, "Bridge Fire", "2026-09-10 17:15 PDT Checked in at the incident")


def test_a_team_released_on_the_way_to_its_second_incident_has_used_its_turn(desk):
    desk.send(then=["arrived"])
    desk.member("UAREA").types("reassign R1 Bridge Fire at Acton")
    desk.leader().clicks("Release")
    desk.leader().picks("Released from Bridge Fire too")
    assert desk.request().state == "released"


def test_the_area_coordinator_diverts_a_team_on_its_drive_home(desk):
    desk.send(then=["arrived"])
    desk.skip(hours=20)
    desk.coordinator.types("release R1")
    desk.skip(hours=1)
    desk.member("UAREA").types("reassign R1 Bridge Fire at Acton")
    assert (desk.request().state, desk.request().incident) == ("dispatched", "Bridge Fire")
    assert status(desk, *USUAL) == {"out"}
    desk.leader().sees("reassigned from Canyon Fire to Bridge Fire")
    desk.bc("GLN").sees("reassigned from Canyon Fire to Bridge Fire")


def test_an_order_for_thursday_starts_its_clocks_when_it_leaves(desk):
    desk.send("planned Canyon Fire at Malibu report thursday 0700")
    desk.leader().sees("Leave Thu Sep 10")
    assert status(desk, *USUAL) == {"held"}
    desk.wait(hours=39)
    assert desk.fire_chief("GLN").count("Backfill overdue") == 0
    assert desk.leader().count("check in") == 0

    desk.wait_until("0600")
    desk.leader().types("enroute")
    assert status(desk, *USUAL) == {"out"}
    desk.wait(hours=2)
    assert desk.fire_chief("GLN").count("Backfill overdue") == 1
    desk.coordinator.types("arrived R1")
    desk.skip_to("2100")
    desk.coordinator.types("home R1")
    assert set(hours(desk).values()) == {"15.00"}
    only(form(desk, "F-42"), "GLN E21", "2026-09-08 14:00", "Left quarters", "2026-09-10 06:00")


def test_nobody_is_nudged_to_fill_an_order_until_it_is_near(desk):
    desk.open("planned Canyon Fire at Malibu report thursday 0700")
    desk.wait(hours=37)
    assert desk.coordinator.count("is not dispatched") == 0
    desk.wait(hours=2)
    assert desk.coordinator.count("is not dispatched")


def test_an_order_for_later_that_is_cancelled_first_frees_everyone(desk):
    desk.send("planned Canyon Fire at Malibu report thursday 0700")
    desk.skip(days=1)
    desk.coordinator.types("cancel R1")
    assert status(desk, *USUAL) == {"quarters"}
    assert "no paperwork" in desk.coordinator.types("forms R1")


@pytest.mark.parametrize(
    ("answer", "state", "next_up"),
    [("It arrived", "released", "1204A"), ("It turned back", "cancelled", "1201A")],
)
def test_a_release_on_day_four_with_no_arrival_is_asked_about(desk, answer, state, next_up):
    desk.send()
    leader = desk.leader()
    desk.skip(days=3)
    assert "Did 1201A arrive" in refusal(desk, leader, "release")
    leader.picks(answer)
    assert desk.request().state == state
    desk.skip(hours=2)
    leader.types("home")
    assert set(hours(desk).values()) == {"74.00"}
    assert desk.export()["next_up"] == next_up


def test_what_was_done_by_radio_is_recorded_at_its_own_time(desk):
    desk.open()
    desk.stop()
    desk.wait(hours=3)
    desk.restart()
    assert "as of 14:05" in desk.coordinator.types("fill R1 1405")
    desk.leader().sees("the order given at 14:05, not a new one")
    desk.coordinator.types("arrived R1 1530")
    sent = desk.request()
    assert (sent.dispatched_at, sent.arrived_at) == ("2026-09-08T21:05:00Z", "2026-09-08T22:30:00Z")


def test_an_order_entered_late_is_given_its_time_first(desk):
    desk.skip(hours=3)
    desk.open()
    assert "/strike ordered R1" in refusal(desk, desk.coordinator, "fill R1 1405")
    desk.coordinator.types("ordered R1 1400")
    desk.coordinator.types("fill R1 1405")
    assert desk.request().dispatched_at == "2026-09-08T21:05:00Z"


IMPOSSIBLE_TIMES = [
    ("cancel R1 1300", "before it was"),
    ("cancel R1 1900", "still to come"),
    ("cancel R1 2575", "not a time"),
    ("fill R1 1630", "after it was en route"),
    ("drop R1 E21 1300 pump", "before it was"),
    ("relieved R1 E21 1300", "before it was"),
    ("backfill E21 done 1300", "before it was"),
    ("ack R1 GLN 1300", "before it was"),
    ("checkin R1 as of 1300 all well", "before it was"),
    ("reassigned R1 1500", "has not been reassigned"),
    ("ordered R1", "Say when"),
]


def test_an_impossible_time_is_refused(desk, subtests):
    desk.send(then=["enroute"])
    desk.skip(hours=3)
    for words, why in IMPOSSIBLE_TIMES:
        with subtests.test(words):
            assert why in refusal(desk, desk.coordinator, words)


def test_a_time_after_a_reason_is_asked_about(desk):
    desk.send(then=["enroute"])
    desk.skip(hours=6)
    assert "when it happened" in refusal(desk, desk.coordinator, "cancel R1 region called 1900")
    desk.coordinator.picks("It happened at 19:00")
    assert desk.request().cancelled_at == "2026-09-09T02:00:00Z"
    assert desk.export()["log"][-1]["reason"] == "region called"


@pytest.mark.parametrize("reason", ["101 is closed", "crash on the 210", 'because "of 1900"'])
def test_a_freeway_is_not_a_time(desk, reason):
    desk.send(then=["enroute"])
    desk.skip(hours=6)
    desk.coordinator.types(f"cancel R1 {reason}")
    assert desk.request().cancelled_at == "2026-09-09T03:00:00Z"


def test_a_place_corrected_out_of_the_region_is_a_correction_with_its_approvals(desk):
    desk.send()
    desk.coordinator.types("correct R1 at Corona")
    assert desk.member("UAREA").count("move") == 0
    desk.fire_chief("GLN").sees("May Glendale send E21 and E22 to Canyon Fire?", "Corona")
    assert desk.request().county == "Los Angeles"
    desk.approve_all()
    corrected = desk.request()
    assert (corrected.county, corrected.earlier, corrected.state) == ("Riverside", [], "dispatched")
    desk.leader().sees("Location is now Corona")


def test_the_morning_form_says_where_each_unit_is(desk):
    desk.send(then=["enroute"])
    chief = desk.bc("GLN")
    chief.types("available")
    assert "E21 (Type 1 engine), out with 1201A" in desk.slack.options(chief.id, "Units")


@pytest.mark.parametrize("ending", [["cancel R1"], ["arrived R1", "release R1", "home R1"]])
def test_a_unit_named_with_its_last_team_is_said_to_be_where_it_is_now(desk, ending):
    desk.send()
    for step in ending:
        desk.coordinator.types(step)
    desk.coordinator.types("request planned Line Fire at Malibu 1800A units E21")
    desk.coordinator.types("fill R2 short one will do")
    assert "and is now out with 1800A" in desk.coordinator.types("home R1 E21")


@pytest.mark.parametrize(
    ("steps", "headline"),
    [
        (["enroute", "cancel"], "1201A is canceled. Coming home: E21 and E22."),
        (["arrived", "release"], "Released from 1201A to come home: E21 and E22."),
    ],
)
def test_a_chiefs_call_out_says_plainly_who_is_coming_home(desk, steps, headline):
    desk.send()
    for step in steps:
        desk.coordinator.types(f"{step} R1")
    desk.bc("GLN").sees(headline, buttons=["Name the crew"])
