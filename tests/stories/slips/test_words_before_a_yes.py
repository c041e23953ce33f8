"""A Fire Chief who sets a limit in one message, and says yes in the next."""

import pytest

from tests.stories.slips.kit import FOUR, code_of, going, say


@pytest.fixture
def chief(chief_of_four):
    chief_of_four.desk.fire_chief("BRK").types("approve R1")
    return chief_of_four


def fill(chief):
    chief.desk.approve_all()
    return chief.desk.coordinator.types("fill R1")


@pytest.mark.parametrize(
    ("limit", "yes"), [("not 28", "yes"), ("I need 28 here", "yes"), ("keep 21", "approve only 3")]
)
def test_the_limit_holds_the_team_and_the_chief_is_told(chief, limit, yes):
    chief.writes(limit)
    assert "Nothing goes until that is confirmed" in chief.writes(yes)
    assert f'had written: "{limit}"' in fill(chief)
    assert chief.desk.request().state == "open"


@pytest.mark.parametrize("limit", ["yes but not 28", "only 21 and 22", "keep 28"])
def test_so_does_one_texted_without_the_code(chief, limit):
    chief.desk.wait(minutes=3)
    chief.texts(limit)
    said = chief.texts(f"APPROVE {code_of(chief.desk)}")
    assert f"If your yes stands, reply APPROVE {code_of(chief.desk)}" in said
    chief.desk.coordinator.sees(limit, "Nothing goes on that yes")
    assert "Nothing was sent" in fill(chief)


def test_an_answer_that_keeps_the_limit_needs_no_more(chief):
    chief.writes("I need 28 here")
    chief.writes("approve but not E28")
    assert "is dispatched" in fill(chief)
    assert going(chief) == FOUR - {"E28"}


def test_a_yes_taken_by_phone_is_held_too(chief):
    chief.writes("I need 28 here")
    assert 'had written: "I need 28 here"' in fill(chief)


def test_words_that_name_no_engine_hold_nothing(chief):
    chief.writes("how long will they be gone?")
    chief.writes("yes")
    assert "is dispatched" in fill(chief)


@pytest.fixture
def desk_with_e29_held(chief):
    desk = chief.desk
    fill(chief)
    say(desk, f"swap R1 {other_engine(desk)} E29")
    chief.writes("29 has no crew tonight")
    assert "Nothing goes until that is confirmed" in chief.types("approve R1")
    assert desk.statuses()["E29"] == "held"
    return desk


def other_engine(desk):
    return next(unit for unit in desk.request().units if unit not in FOUR)


@pytest.mark.parametrize(
    ("button", "status"), [("The yes stands, send E29", "out"), ("Record the objection", "held")]
)
def test_a_replacement_waits_too(desk_with_e29_held, button, status):
    desk = desk_with_e29_held
    desk.coordinator.clicks(f"{button}: Glendale", desk.card())
    assert desk.statuses()["E29"] == status


@pytest.mark.parametrize("is_by_phone", [False, True])
def test_a_yes_to_one_more_leaves_the_others_in_doubt(chief, is_by_phone):
    desk = chief.desk
    chief.writes("yes")
    chief.writes("no")
    say(desk, f"swap R1 {other_engine(desk)} E29")
    (desk.coordinator if is_by_phone else chief).types("approve R1 GLN")
    assert 'had written: "no"' in fill(chief)
    desk.coordinator.picks("The yes stands")
    assert "is dispatched" in fill(chief)


@pytest.mark.parametrize("first", ["thanks", "yes"])
@pytest.mark.parametrize("change", ["correct R1 severity high", "correct R1 place Chico"])
def test_the_limit_outlasts_a_new_question(chief, first, change):
    chief.writes(first)
    chief.writes("I need 22 here")
    say(chief.desk, change)
    chief.types("approve R1")
    assert 'had written: "I need 22 here"' in fill(chief)


def test_a_bare_yes_by_text_holds_no_other_team(chief):
    chief.writes("yes")
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(minutes=3)
    assert "needs its code" in chief.texts("yes")
    assert "is dispatched" in chief.desk.coordinator.types("fill R1")


@pytest.mark.parametrize("more", ["thanks", "send them"])
def test_a_courtesy_does_not_spoil_a_confirmation_by_text(chief, more):
    chief.writes("yes")
    chief.texts("wait")
    chief.texts(f"APPROVE {code_of(chief.desk)} {more}")
    assert "is dispatched" in fill(chief)


def test_swapping_the_held_replacement_out_does_not_send_it(desk_with_e29_held):
    desk = desk_with_e29_held
    assert "E27 does not go until" in desk.coordinator.types("swap R1 E29 E27")
    desk.coordinator.clicks("The yes stands, send E27: Glendale", desk.card())
    assert (desk.statuses()["E27"], desk.statuses()["E29"]) == ("out", "quarters")


def test_the_desk_is_reminded_of_a_held_replacement(desk_with_e29_held):
    desk = desk_with_e29_held
    desk.wait(hours=1)
    asking = [each for each in desk.coordinator.messages() if "cannot join 1201A" in each.shown]
    assert len(asking) > 1
    assert "29 has no crew tonight" in asking[-1].shown


@pytest.mark.parametrize(("place", "does"), [("Chico", ""), ("Malibu", ", move to Oak Fire")])
def test_words_that_name_no_engine_still_hold_a_move(chief, place, does):
    desk = chief.desk
    fill(chief)
    chief.writes("they cannot go any farther")
    say(desk, f"reassign R1 Oak Fire at {place}", "approve R1")
    desk.approve_all()
    assert desk.request().incident == "Big Fire"
    asked = desk.coordinator.sees("Please decide", "cannot go any farther")
    desk.coordinator.clicks(f"The yes stands{does}: Glendale", asked)
    assert desk.request().incident == "Oak Fire"
    assert "Nothing more goes" not in chief.texts("status")


def test_a_corrected_place_does_not_send_a_held_replacement(desk_with_e29_held):
    say(desk_with_e29_held, "correct R1 place Malibu")
    assert desk_with_e29_held.statuses()["E29"] == "held"
