"""A remark about one engine, after a list of others, does not put it on that list."""

import pytest

from tests.stories.slips.kit import say


@pytest.fixture
def chief(open_centre):
    """Is asked about E28 and E29."""
    desk = open_centre()
    desk.open("planned Big Fire at Fresno")
    return desk.fire_chief("GLN")


@pytest.mark.parametrize(
    "words",
    [
        "only E29, E28 broke down",
        "only E29. E28 pump failed",
        "only E29 E28 is out of service",
        "only E29, E28 - pump failed",
        "only E29, E28 no crew",
        "only E29, E28 stays home",
        "only E29 and E28 is needed here",
        "only E29, E28 can't go",
        "only E29, E28 for us",
        "only E29, E28 is fine",
        "only E29 -E28",
        "but not E28, E29 ok",
        "without E28, send E29",
    ],
)
def test_the_engine_that_a_chief_is_keeping_is_not_approved(chief, words):
    assert "may be a separate remark" in chief.types(f"approve {words}")
    assert ("GLN", "pending") in chief.desk.request().asked
    chief.picks(next(iter(chief.answer.buttons)))
    assert {"E28", "E29"}.intersection(chief.desk.request().units) == {"E29"}


@pytest.mark.parametrize("words", ["E29, E28 is out of service", "but not E28, E29 can go"])
def test_nothing_is_recorded_of_any_list_that_runs_into_a_remark(chief, words):
    assert "may be a separate remark" in chief.types(f"approve {words}")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_the_whole_list_is_one_tap_away(chief):
    chief.types("approve only E28, E29 crews are ready")
    assert "may send E28 and E29" in chief.picks(list(chief.answer.buttons)[1])


@pytest.mark.parametrize(
    "words", ["only E28, E29", "only E28, E29 please", "only E28 and E29, good luck"]
)
def test_a_plain_list_is_not_asked_about(chief, words):
    assert "may send E28 and E29" in chief.types(f"approve {words}")


@pytest.mark.parametrize("words", ["approve but not E28, pump failed", 'deny because "E28 broke"'])
def test_an_answer_that_speaks_of_a_breakdown_offers_to_record_it(chief, words):
    chief.types(words)
    assert ("GLN", "pending") not in chief.desk.request().asked
    assert list(chief.answer.buttons)[-1:] == ["E28 is out of service"]
    chief.picks("E28 is out of service")
    assert chief.desk.statuses()["E28"] == "out_of_service"


def test_only_the_engine_after_because_is_offered_as_broken(chief):
    chief.types("approve only E29 because E28 broke down")
    assert [each for each in chief.answer.buttons if "service" in each] == ["E28 is out of service"]


@pytest.mark.parametrize(
    "words",
    ["yes 28, 29 stays", "yes 28, 29 no", "only 28. 29 good", "send 28 and 29 stay", "only 28 -29"],
)
def test_a_short_reply_is_not_split_against_its_commas(chief, words):
    assert "leaves nothing" not in chief.writes(words)
    assert ("GLN", "pending") in chief.desk.request().asked


def test_a_yes_that_names_the_broken_engine_offers_to_leave_it_out(chief):
    chief.types("approve, E29 is broken")
    assert "only GLN E28" in chief.picks("Approve all but E29")


@pytest.mark.parametrize(
    "remark",
    [", E26 is ready", ", send E26, IC agrees", " E26 goes", " - E26 goes", " (E26 going)"],
)
def test_a_team_is_not_sent_without_the_engine_that_is_said_to_go(desk, remark):
    desk.open()
    assert "may be a separate remark" in say(desk, f"fill R1 without E22{remark}")
    assert desk.request().state == "open"
    assert "is dispatched" in desk.coordinator.picks("Fill 1201A without E22")
    assert desk.request().units == ["E14", "E26", "E38", "E39"]


@pytest.mark.parametrize(
    "words",
    [
        "all but E23. E21 is available",
        "all but E23, we can send E21",
        "all but E23, plus E21",
        "E21 not E23, E24 available",
    ],
)
def test_an_engine_that_is_said_to_be_available_is_not_left_out(desk, words):
    assert "may be a separate remark" in desk.bc("GLN").types(f"available {words}")


@pytest.mark.parametrize(
    "words",
    ["all but E23, E24 today", "same not 23 leader me not 24", "all but E23 and E24 are available"],
)
def test_a_plain_list_of_exceptions_is_taken_at_once(desk, words):
    assert "can send" in desk.bc("GLN").types(f"available {words}")


def test_a_unit_with_a_minus_is_not_requested(desk):
    assert "may be an exception" in say(desk, "request planned Oak Fire at Malibu units E21 -E22")


@pytest.mark.parametrize("words", ["E28 -E29", "all -E28"])
def test_no_button_approves_a_unit_with_a_minus(chief, words):
    assert "may be an exception" in chief.types(f"approve {words}")
    assert list(chief.answer.buttons) == ["Show 1201A"]


@pytest.mark.parametrize(
    "words", ["only E21; E22, E26, E28 are needed here", "E21. E22, E26 and E28 stay."]
)
def test_a_list_is_split_at_its_period_and_one_tap_answers(open_centre, words):
    desk = open_centre()
    desk.open("planned Big Fire at Fresno units E21 E22 E26 E28")
    chief = desk.fire_chief("GLN")
    chief.types(f"approve {words}")
    assert "Approved in part: only GLN E21." in chief.picks("Approve 1201A only E21")


def test_none_except_one_engine_is_not_taken_for_none(desk):
    desk.bc("GLN").types("available none except E21")
    assert "Glendale can send: E21." in desk.bc("GLN").picks("Only E21")


def test_the_button_for_the_whole_list_is_not_asked_about_again(desk):
    desk.bc("GLN").types("available all but E21 and also E22")
    assert "Glendale can send: E23" in desk.bc("GLN").picks("Available all but E21 E22")
