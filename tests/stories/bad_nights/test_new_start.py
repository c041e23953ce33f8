"""A team that has yet to leave is given another time or place to start from."""

import pytest

from bot.training import drill


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


def acknowledge(desk):
    for who in ("leader", "GLN", "PAS"):
        desk.enter(f"ack R1 {who}")


@pytest.mark.parametrize(
    ("change", "heard"), [("report 1700", "17:00"), ("staging Zuma Beach lot", "Zuma Beach lot")]
)
def test_it_is_phoned_and_chased_and_so_is_taking_it_back(desk, change, heard):
    desk.send("planned Canyon Fire at Malibu report 0800")
    acknowledge(desk)
    desk.coordinator.types(f"correct R1 {change}")
    desk.wait(minutes=5)
    assert heard in desk.leader().got("call")[-1].body
    desk.coordinator.sees("no acknowledgment of its change of orders")
    desk.leader().clicks("Acknowledge")
    desk.coordinator.types("undo R1")
    desk.leader().sees("Taken back", buttons=["Acknowledge"])


def test_a_new_place_says_when_it_moves_the_form_up_point(desk):
    desk.send()
    desk.skip(minutes=6)
    desk.coordinator.types("correct R1 at Altadena")
    desk.wait(minutes=1)
    chief = desk.bc("GLN")
    assert "Form-up point is now Pasadena Station 33" in chief.got()[-1].body
    assert "not a new one" not in chief.sees("Dispatch:").shown
    desk.coordinator.types("undo R1")
    chief.sees("Taken back", "Form-up point is now Burbank Station 11")


def test_a_new_duty_chief_gets_the_orders_with_the_change_to_them(desk):
    desk.send()
    desk.coordinator.types("correct R1 at Altadena")
    deputy = desk.member("UPASDC")
    desk.bc("PAS").types(f"handover {deputy.mention}")
    deputy.sees("Pasadena sends E38 and E39", "Altadena", buttons=["Acknowledge", "Backfilled"])


def test_a_place_that_had_to_be_approved_gives_the_new_start_too(desk):
    desk.send("planned Canyon Fire at Malibu report 0800")
    desk.coordinator.types("correct R1 at Corona")
    desk.approve_all()
    told = desk.leader().sees("Location is now Corona", "Form-up point is now Arcadia", "Leave by")
    assert "Do not go there" not in told.shown
    assert told.edits == 0


@pytest.mark.parametrize("change", ["staging Rose Bowl", "report 1700", "at Altadena"])
def test_a_quick_correction_does_not_stand_in_for_orders_never_heard(desk, change):
    desk.send("planned Canyon Fire at Malibu report 1800")
    desk.wait(seconds=20)
    desk.coordinator.types(f"correct R1 {change}")
    desk.wait(minutes=4)
    chief, new = desk.bc("GLN"), change.split()[-1].replace("1700", "17:00")
    assert "Glendale sends E22 and E27 to Canyon Fire" in chief.got()[0].body
    assert new in chief.got()[0].body
    assert any("Glendale sends" in call.body for call in chief.got("call"))
    assert "you are leader" in desk.leader().got()[0].body


def test_orders_that_were_acknowledged_are_not_phoned_after_a_correction(desk):
    desk.send()
    acknowledge(desk)
    desk.coordinator.types("correct R1 staging Rose Bowl")
    desk.wait(minutes=4)
    (text,) = desk.bc("GLN").got()
    assert "Form-up point is now Rose Bowl" in text.body


@pytest.mark.parametrize(
    ("opened", "change", "restored"),
    [
        ("planned", "staging Rose Bowl", "Form-up point is now Burbank Station 11"),
        ("immediate", "staging Rose Bowl", "There is no form-up point now."),
        ("planned report 1800", "report 1600", "Report time is now 18:00. Leave by 17:05."),
        ("planned report 1800", "at Altadena", "Leave by 17:05."),
        ("planned", "report 1800", "Leave as soon as formed up."),
    ],
)
def test_an_undo_says_where_and_when_to_start(desk, opened, change, restored):
    need, _, options = opened.partition(" ")
    desk.send(f"{need} Canyon Fire at Malibu {options}")
    desk.coordinator.types(f"correct R1 {change}")
    desk.coordinator.types("undo R1")
    desk.leader().sees("Taken back", restored)


def test_a_second_correction_notifies_only_those_who_answered_the_first(desk):
    desk.send("planned Canyon Fire at Malibu report 1800")
    acknowledge(desk)
    desk.coordinator.types("correct R1 report 1700")
    quick, slow = desk.bc("GLN"), desk.bc("PAS")
    quick.clicks("Acknowledge")
    had = len(slow.messages())
    desk.coordinator.types("correct R1 report 1600")
    assert "16:00" in quick.messages()[-1].shown
    assert quick.messages()[-1].edits == 0
    assert len(slow.messages()) == had
    assert "16:00" in slow.messages()[-1].shown


@pytest.mark.parametrize("steps", [["correct R1 report 1700"], ["note R1 x", "cancel R1"]])
def test_a_change_leaves_the_desks_alert_open_and_does_not_put_off_its_escalation(desk, steps):
    desk.send("planned Canyon Fire at Malibu report 1800")
    desk.wait(minutes=12)
    for words in steps:
        desk.coordinator.types(words)
    assert desk.coordinator.count("no longer open") == 0
    desk.coordinator.sees("no acknowledgment", buttons=["Reached Glendale"])
    desk.wait(minutes=3)
    desk.member("UDISP2").sees("no acknowledgment")


def test_a_stream_of_corrections_does_not_put_off_the_first_alert(desk):
    desk.send("planned Canyon Fire at Malibu report 1800")
    for hhmm in ("1700", "1730"):
        desk.wait(minutes=2)
        desk.coordinator.types(f"correct R1 report {hhmm}")
    desk.wait(minutes=1)
    desk.coordinator.sees("no acknowledgment", "Tell them", "Report time: 17:30", "Form up at")
    desk.wait(minutes=4)
    assert desk.coordinator.count("no acknowledgment") == 1


def test_a_stand_down_gets_its_own_alert_long_after_the_first(desk):
    desk.send()
    desk.wait(minutes=6)
    desk.coordinator.types("cancel R1")
    had = desk.coordinator.count("no acknowledgment")
    desk.wait(minutes=5)
    assert desk.coordinator.count("no acknowledgment") > had
    desk.coordinator.sees("of its cancellation", "Stand down: BRK")


def test_an_undo_does_not_bring_back_a_silence_that_has_been_answered(desk):
    desk.send("planned Canyon Fire at Malibu report 1800")
    desk.coordinator.types("correct R1 report 1700")
    desk.wait(minutes=2)
    for member in (desk.leader(), desk.bc("GLN"), desk.bc("PAS")):
        member.clicks("Acknowledge")
    desk.wait(minutes=10)
    desk.coordinator.types("undo R1")
    desk.wait(minutes=1)
    assert desk.coordinator.count("no acknowledgment") == 0


def test_a_reassignment_says_that_the_report_time_is_off(desk):
    desk.send("planned Canyon Fire at Malibu report 2200")
    acknowledge(desk)
    desk.skip(hours=2)
    desk.coordinator.types("reassign R1 Line Fire at Pasadena")
    desk.approve_all()
    desk.wait(minutes=1)
    text = desk.bc("GLN").got()[-1].body
    assert "The 22:00 report time no longer applies." in text
    assert "Leave as soon as formed up." in text
    assert "by 16:30" in desk.bc("GLN").sees("Dispatch:", "Form up at Pasadena").shown


def test_an_open_alert_names_nobody_who_has_only_just_been_told(desk):
    desk.send()
    desk.enter("ack R1 leader")
    desk.enter("ack R1 GLN")
    desk.wait(minutes=6)
    desk.coordinator.types("cancel R1")
    assert list(desk.coordinator.sees("no acknowledgment").buttons) == ["Reached Pasadena"]
    desk.wait(minutes=5)
    desk.coordinator.sees("no acknowledgment", buttons=["Reached Glendale", "Reached Pasadena"])


def test_two_changes_for_one_agency_are_one_alert(desk):
    desk.send()
    acknowledge(desk)
    desk.coordinator.types("swap R1 E22 E26")
    desk.wait(minutes=1)
    desk.coordinator.types("undo R1")
    desk.wait(minutes=6)
    assert desk.coordinator.count("no acknowledgment") == 1


@pytest.mark.parametrize(
    ("before", "after", "point"),
    [
        ("staging Rose Bowl", "", "Burbank Station 11"),
        ("", "staging Castaic Lake", "Castaic Lake"),
        ("staging Rose Bowl", "staging Castaic Lake", "Castaic Lake"),
    ],
)
def test_a_reassignment_gives_the_form_up_point_however_it_changed(desk, before, after, point):
    desk.send(f"planned Canyon Fire at Malibu {before}")
    desk.coordinator.types(f"reassign R1 Line Fire at Castaic {after}")
    desk.approve_all()
    desk.bc("GLN").sees("is reassigned", f"Form-up point is now {point}")


def test_a_reassignment_does_not_pass_over_a_change_of_need(desk):
    desk.send()
    assert "nothing was done" in desk.coordinator.types(
        "reassign R1 immediate Line Fire at Castaic"
    )
    assert "asks to move" not in desk.card().shown
    assert "Line Fire" in desk.coordinator.types("reassign R1 planned Line Fire at Castaic")
