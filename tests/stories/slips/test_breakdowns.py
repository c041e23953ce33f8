"""An engine that cannot run is not sent again, and one that can is not kept at home."""

import pytest

from tests.stories.slips.kit import say

BROKEN = ", with E22 out of service"


@pytest.fixture
def desk(at_work):
    return at_work


def broken(desk):
    """Once everyone is home."""
    say(desk, "release R1", "home R1")
    return sorted(name for name, status in desk.statuses().items() if status == "out_of_service")


@pytest.mark.parametrize(
    ("commands", "engines"),
    [
        (["release E22 and E27 because pump failed on E27"], ["E27"]),
        (["release E22 and E27, E27 has a blown tire"], ["E27"]),
        (['release E22 E27 E38 because "38 is limping, brakes"'], ["E38"]),
        (['release E22 because "pump failed, E27 covering"'], ["E22"]),
        (['drop R1 E22 because "E27 broke down"'], []),
        (['release E22 because "E21 broke down, needed in Glendale"'], []),
        (["release E22 1600", "release E22 pump failed"], ["E22"]),
        (["release E22 1600", 'release E22 E27 because "E22 pump failed"'], ["E22"]),
        (["release E22 1600", "release E22 pump failed", "undo R1"], []),
        (['release E22 because "not broken down, crew timed out"'], []),
        (['drop R1 E22 because "no mechanical issues"', "release E27 no brakes"], ["E27"]),
    ],
)
def test_a_breakdown_is_put_down_to_the_engine_that_had_it(desk, commands, engines):
    say(desk, *commands)
    assert broken(desk) == engines


def test_the_last_engines_breakdown_is_kept_though_it_is_not_released_alone(desk):
    said = say(desk, "release E12 E22 E27 E38 1600", "release E39 1630 pump failed")
    assert said.startswith("Not released yet.\nPAS E39 is the last unit")
    assert "/strike release R1 Tue Sep 8 16:30" in said
    assert desk.statuses()["E39"] == "out"
    assert broken(desk) == ["E39"]


def test_an_open_breakdown_is_put_to_the_next_duty_chief_once(desk):
    say(desk, "release E22 pump failed")
    deputy = desk.member("UGLNDC")
    desk.bc("GLN").types(f"handover {deputy.mention}")
    desk.restart()
    assert deputy.count("Is GLN E22 out of service?") == 1
    assert desk.bc("GLN").count("Is GLN E22 out of service?") == 1
    deputy.sees("Backfill overdue", "Now returning: E22.")


def test_an_engine_released_for_a_breakdown_is_not_sent_again(desk):
    assert "is not picked for anything" in say(desk, "release E22 and out of service")
    assert "is not picked" not in say(desk, "release E27 needed at home")
    say(desk, "home E22 E27")
    assert (desk.statuses()["E22"], desk.statuses()["E27"]) == ("out_of_service", "quarters")
    assert "is out of service" in say(desk, "add R1 E22")


def test_undoing_that_release_puts_it_back_in_service(desk):
    assert "GLN E22 is in service again" in say(desk, "release E22 pump failed", "undo R1")
    assert broken(desk) == []


@pytest.mark.parametrize(
    ("words", "button"),
    [
        ("E22 broke down", "Release E22, out of service"),
        ("home R1 E22 pump failed", "Home 1201A E22, out of service"),
        ("home R1 E27 and E22, E22 broke down", f"Home 1201A E27 E22{BROKEN}"),
        ("home R1 E27 E22 1645, E22 pump failed", f"Home 1201A E27 E22 1645{BROKEN}"),
        ("home R1 E27, E22 broke down", f"Home 1201A E27 E22{BROKEN}"),
        ("release R1 E27, E22 broke down", f"Release 1201A E27 E22{BROKEN}"),
        ("release R1 E22 E27 pump failed on 22", "Release 1201A E22, out of service"),
        ("release R1 at 1745. E22 has a flat", "Release 1201A at 1745. E22, out of service"),
        ("home R1, E22 pump failed", "E22 is out of service"),
        ("release R1, E22 broke down", f"Release all of 1201A{BROKEN}"),
        ("release R1 pump failed on E22", f"Release all of 1201A{BROKEN}"),
        ("release R1 pump failed on E22", "Release only GLN E22, out of service"),
        ("release R1 E22 E27 E22 lost its brakes", f"Release 1201A E22 E27{BROKEN}"),
    ],
)
def test_the_button_that_is_offered_keeps_the_breakdown(desk, words, button):
    desk.coordinator.types(words)
    desk.coordinator.picks(button)
    assert broken(desk) == ["E22"]


@pytest.mark.parametrize(
    ("words", "button"),
    [
        ("clear A1 E21 pump failed", "Clear A1 E21, out of service"),
        ("clear A1 RA21 E21, E21 broke down", "Clear A1 RA21 E21, with E21 out of service"),
        ("clear A1 all, E21 broke down", "Clear A1 all, with E21 out of service"),
    ],
)
def test_an_engine_that_clears_an_alarm_broken_is_not_free(desk, words, button):
    say(desk, "alarm structure at 12 Main St, Glendale", "fill A1")
    desk.coordinator.types(words)
    said = desk.coordinator.picks(button)
    assert "Clear, but out of service: GLN E21." in said
    desk.bc("GLN").sees("Is GLN E21 out of service?")
    assert "not picked until put back: E21" in desk.bc("GLN").types("available E21 E26")


def test_a_corrected_time_leaves_the_chiefs_answer_alone(desk):
    say(desk, "release E22 pump failed", "inservice E22", "release E22 1745 pump failed")
    assert broken(desk) == []


def test_swapping_an_engine_that_has_left_offers_what_is_left_to_do(desk):
    say(desk, "release E22")
    assert "GLN E22 is already off 1201A" in desk.coordinator.types("swap R1 E22 E26 pump failed")
    assert list(desk.coordinator.answer.buttons) == ["Add E26", "E22 is out of service"]
    desk.coordinator.picks("E22 is out of service")
    assert broken(desk) == ["E22"]


def test_a_chiefs_loose_answer_leads_back_to_the_question(desk):
    say(desk, "release E22 pump failed")
    chief = desk.bc("GLN")
    assert "INSERVICE E22" in chief.texts("no its fine")
    chief.writes("fixed")
    assert "back in service" in chief.clicks("E22 in service", chief.reply)


def test_no_button_clears_the_unit_that_is_excepted(desk):
    say(desk, "alarm structure at 12 Main St, Glendale", "fill A1")
    assert "may be an exception" in desk.coordinator.types("clear A1 all except E21")
    assert "Clear A1 all" not in desk.coordinator.answer.buttons


def test_the_whole_team_is_never_assumed_from_a_breakdown(desk):
    before = desk.statuses()
    for words in (
        'release R1 because "E22 pump failed"',
        'release R1 whole team because "mechanical"',
        "release R1 E22 whole team",
        "release R1 whole team E22",
    ):
        assert "nothing was done" in desk.coordinator.types(words), words
    assert desk.statuses() == before


def test_the_team_may_be_named_with_the_engine_that_is_out_of_service(desk):
    say(desk, "1201A E22 is out of service", "oos R1 E27 pump failed")
    assert broken(desk) == ["E22", "E27"]


@pytest.mark.parametrize(
    ("then", "settled"), [("undo R1", "in"), ("inservice E22", "in"), ("oos E22", "out of")]
)
def test_the_chiefs_question_says_how_it_was_settled(desk, then, settled):
    say(desk, "release E22 pump failed")
    say(desk, then)
    assert desk.bc("GLN", "B").count(f"Settled: GLN E22 is {settled} service.") == 1
    assert desk.bc("GLN", "B").count("Is GLN E22 out of service?") == 0


@pytest.mark.parametrize(
    ("reason", "engines"), [("E22 blew a tire", ["E22"]), ("the IC's radio failed", [])]
)
def test_a_cancellation_keeps_the_breakdown_of_an_engine_that_it_names(
    open_centre, reason, engines
):
    for order, code in (
        ("request planned Canyon Fire at Malibu", "R1"),
        ("alarm structure at 12 Main St, Glendale", "A1"),
    ):
        desk = open_centre()
        say(desk, order, f"fill {code}", f'cancel {code} because "{reason}"')
        assert [n for n, status in desk.statuses().items() if status == "out_of_service"] == engines


def test_one_engine_back_and_another_out_is_never_offered_as_both_back(desk):
    say(desk, "release R1", "home R1", "oos E22 pump")
    desk.coordinator.types("E22 back in service, E27 out of service")
    assert list(desk.coordinator.answer.buttons) == ["In service: E22", "E27 is out of service"]


@pytest.mark.parametrize(
    ("words", "button"),
    [
        ("E22 broke down", "Release E22"),
        ("home R1 E22 pump was noisy", "Home 1201A E22"),
        ("release R1, E22 has worn brakes", "Release all of 1201A"),
        ("drop R1 E22 two engines broke down at home", "Drop 1201A E22"),
    ],
)
def test_a_button_that_does_not_say_so_takes_no_engine_out_of_service(desk, words, button):
    desk.coordinator.types(words)
    desk.coordinator.picks(button)
    assert broken(desk) == []


def test_a_leaders_report_of_another_agencys_engine_reaches_the_desk(desk):
    said = desk.leader().texts("E22 out of service, pump failed")
    assert "Only its own chief or the desk" in said
    assert "reply: release R1" in said
    desk.coordinator.sees("E22 out of service, pump failed")


@pytest.fixture
def captain(desk):
    """Has Glendale's duty, and no chief's role."""
    captain = desk.member("UGLNCAP")
    say(desk, f"handover GLN {captain.mention}")
    return captain


@pytest.mark.parametrize(
    ("words", "button"),
    [
        ("E21 broke down", "E21 is out of service"),
        ("home R1, E21 pump failed", "E21 is out of service"),
    ],
)
def test_whoever_has_the_duty_is_offered_what_a_chief_is(desk, captain, words, button):
    captain.types(words)
    captain.picks(button)
    assert broken(desk) == ["E21"]


def test_whoever_has_the_duty_speaks_for_their_engines_on_a_team(desk, captain):
    say(desk, "release E22 pump failed")
    captain.types("inservice")
    assert "back in service" in captain.picks("E22 in service")
    assert "GLN E22 is home" in captain.types("home E22")
    say(desk, f"swap R1 leader {captain.mention} because nobody else")
    assert "GLN E27 is out of service" in captain.types("oos E27 pump failed")
