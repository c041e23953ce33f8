from datetime import datetime

import pytest

from tests.harness import LOCAL

SHIFTS = {
    'GLN = { name = "Glendale" }': (
        'GLN = { name = "Glendale", shifts = { pattern = "AB", anchor = 2026-09-09 } }'
    )
}


def asked_at(member):
    prompts = (m for m in member.messages() if "send today?" in m.text)
    return [f"{datetime.fromtimestamp(float(m.ts), LOCAL):%H:%M}" for m in prompts]


def test_the_nag_runs_every_half_hour_then_hourly_and_escalates_once(desk):
    desk.wait_until("07:00")
    desk.offer(others="none", GLN=None)
    desk.wait_until("23:00")
    hourly = [f"{hour:02}:00" for hour in range(9, 19)]
    assert asked_at(desk.bc("GLN")) == ["07:30", "08:00", "08:30", *hourly]
    assert asked_at(desk.fire_chief("GLN")) == ["09:00"]
    assert asked_at(desk.bc("PAS")) == []
    (escalation,) = desk.channel.posts("Availability not reported")
    assert escalation.text == "Availability not reported: Glendale. <@UDISP1>"


def test_same_as_yesterday_is_one_tap_and_stops_the_nag(desk):
    desk.bc("GLN").types("/strike available E22 E26 leader <@UGLNBCA>")
    desk.wait_until("07:30")
    prompt = desk.bc("GLN").sees("E22, E26; leader Glendale BC A")
    for _ in range(2):
        assert "can send: E22, E26" in desk.bc("GLN").clicks("Same as yesterday", prompt)
    desk.wait_until("10:00")
    assert asked_at(desk.bc("GLN")) == asked_at(desk.bc("GLN", "B")) == ["07:30"]


def test_an_answer_stops_a_reminder_that_is_already_queued(desk):
    desk.wait_until("07:29")
    desk.clock.move_to(desk.clock().replace(minute=30))
    desk.bot.desk.tick()
    desk.slack.command("UGLNBCA", "available none")
    desk.catch_up()
    assert (asked_at(desk.bc("GLN")), asked_at(desk.bc("PAS"))) == ([], ["07:30"])


def test_yesterdays_input_stands_until_nine(desk):
    desk.wait_until("08:59")
    assert len(desk.request(desk.open()).engines) == 5
    desk.wait(minutes=1)
    assert len(desk.request().engines) == 5
    assert desk.request(desk.open()).engines == []
    assert "has not reported today; last known: E71" in desk.card("R2").shown

    desk.bc("ALH").clicks("Same as yesterday")
    assert desk.request("R2").units == ["E71", "E72", "E73", "E74"]


def test_input_before_six_belongs_to_the_day_before(desk):
    desk.wait_until("05:59")
    desk.offer(GLN="none")
    desk.wait(minutes=1)
    desk.offer(PAS="none")
    desk.wait_until("07:30")
    assert (asked_at(desk.bc("GLN")), asked_at(desk.bc("PAS"))) == (["07:30"], [])


def test_after_downtime_there_is_one_message_at_the_stage_reached(desk):
    desk.stop()
    desk.wait_until("11:20")
    desk.restart()
    assert asked_at(desk.bc("GLN")) == asked_at(desk.fire_chief("GLN")) == ["11:20"]
    desk.restart()
    desk.wait_until("12:00")
    assert asked_at(desk.bc("GLN")) == ["11:20", "12:00"]
    assert len(desk.channel.posts("Availability not reported")) == 1


@pytest.mark.parametrize("eve", [(2026, 3, 7), (2026, 10, 31)])
def test_the_prompt_keeps_to_the_wall_clock_across_a_clock_change(open_centre, eve):
    desk = open_centre(at=datetime(*eve, 14, tzinfo=LOCAL))
    desk.wait_until("07:45")
    assert asked_at(desk.bc("GLN")) == ["07:30"]


def test_with_a_shift_pattern_only_the_chief_on_duty_is_nagged(open_centre):
    desk = open_centre(edits=SHIFTS)
    desk.wait_until("07:30")
    assert (asked_at(desk.bc("GLN", "A")), asked_at(desk.bc("GLN", "B"))) == (["07:30"], [])
    desk.offer(others="none")
    desk.wait_until("07:30")
    assert (asked_at(desk.bc("GLN", "A")), asked_at(desk.bc("GLN", "B"))) == (["07:30"], ["07:30"])


def test_a_hand_over_is_one_command_and_lasts_the_day(open_centre):
    desk = open_centre(edits=SHIFTS)
    captain = desk.member("UGLNCAP")
    desk.wait_until("07:00")
    assert "Only a chief of Glendale" in captain.types("/strike available none")
    desk.bc("GLN").types(f"/strike handover {captain.mention}")
    desk.wait_until("07:30")
    assert (asked_at(captain), asked_at(desk.bc("GLN"))) == (["07:30"], [])
    assert "can send" in captain.clicks("Same as yesterday")
    desk.offer(others="none")
    desk.wait_until("07:30")
    assert "Only a chief of Glendale" in captain.types("/strike available none")


def test_the_form_is_prefilled_and_replaces_the_input(desk):
    chief = desk.bc("SGB")
    form = chief.types("/strike available")
    assert form.values["Units"] == ["E51 (Type 1 engine)", "E52 (Type 1 engine)"]
    said = chief.submits({"Units": ["E52"], "Trainees": [], "Single overhead": []})
    assert "San Gabriel can send: E52; leader San Gabriel BC A." in said


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("GLN E21 E31", '"E31" is not a unit of Glendale'),
        ("GLN E21 leader <@UPASBCA>", "Pasadena BC A is not with Glendale"),
        ("GLN leader <@UGLNBCB>", "qualification for leader (STEN)"),
        ("GLN leader <@U0NOBODY>", "is not on the roster"),
        ("GLN E21 leader", "needs something after it"),
        ("GLN none E21", "not understood"),
        ("Glendal E21", "Did you mean Glendale?"),
    ],
)
def test_a_bad_input_names_the_cause_and_loses_nothing(desk, words, complaint):
    before = desk.export()["availability"]
    assert complaint in desk.coordinator.types(f"/strike available {words}")
    assert desk.export()["availability"] == before


def test_withdrawing_a_held_engine_recommends_afresh_and_tells_the_coordinator(desk):
    desk.offer(GLN="E22 E26")
    before = desk.request(desk.open()).units
    desk.bc("GLN").types("/strike available E22 E27")
    assert set(desk.request().units) == set(before) - {"E26"} | {"E27"}
    desk.coordinator.sees("Withdrawn by the agency: GLN E26", "On: GLN E27")


def test_a_new_input_never_takes_an_engine_off_a_dispatched_team(desk):
    before = desk.request(desk.send()).units
    desk.offer(GLN="none")
    assert desk.request().units == before
