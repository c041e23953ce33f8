"""A Fire Chief who has said yes, and then wants to keep an engine."""

import re

import pytest

from tests.stories.slips.kit import FOUR, going, swap


@pytest.fixture
def chief(chief_of_four):
    return chief_of_four


@pytest.mark.parametrize("words", ["approve but not 28", "approve only E21 E22 E26"])
def test_the_engine_comes_off_and_the_desk_is_told(chief, words):
    chief.types("approve")
    assert "Not approved: GLN E28." in chief.types(words)
    assert going(chief) == FOUR - {"E28"}
    chief.desk.coordinator.sees("Glendale approved only GLN E21, GLN E22 and GLN E26")
    assert ("GLN", "pending") not in chief.desk.request().asked


def test_a_second_narrowing_does_not_bring_back_the_first(chief):
    chief.types("approve but not 28")
    chief.types("approve but not 26")
    assert going(chief) == {"E21", "E22"}


@pytest.mark.parametrize("words", ["approve only 21 22", "approve only 21 22 28", "approve"])
def test_a_yes_is_never_widened_and_a_repeat_changes_nothing(chief, words):
    chief.types("approve")
    chief.types("approve only 21 22")
    assert "Glendale approved only GLN E21 and GLN E22" in chief.types(words)
    assert going(chief) == {"E21", "E22"}


@pytest.mark.parametrize("words", ["actually only E21 and E22", "deny E28"])
def test_other_words_lead_to_the_form(chief, words):
    chief.types("approve")
    chief.writes(words)
    chief.clicks("Send fewer: Big Fire", chief.reply)
    chief.submits({"Check those that may go": ["GLN E21", "GLN E22"]})
    assert going(chief) == {"E21", "E22"}


def test_a_coordinator_enters_it_for_the_chief_and_no_other_chief_can(chief):
    desk = chief.desk
    chief.types("approve")
    desk.fire_chief("PAS").types("approve R1 GLN only E21")
    assert going(chief) == FOUR
    desk.coordinator.types("approve R1 GLN only E21")
    assert going(chief) == {"E21"}


def test_by_text_the_same_code_narrows_it_and_then_takes_it_back(chief):
    chief.desk.wait(minutes=3)
    code = re.search(r"APPROVE (\d+)", chief.got()[-1].body)[1]
    chief.texts(f"approve {code}")
    assert "Not approved: GLN E28" in chief.texts(f"approve {code} but not 28")
    assert "taken back" in chief.texts(f"deny {code}")
    assert "Glendale denied" in chief.texts(f"approve {code} only E21")
    assert going(chief) == set()


def test_after_dispatch_it_can_only_be_an_objection(chief):
    chief.types("approve")
    chief.desk.coordinator.types("approve R1 BRK")
    assert "is dispatched" in chief.desk.coordinator.types("fill R1 short")
    chief.types("approve but not 28")
    assert list(chief.answer.buttons) == ["Tell the center I object", "The yes stands: Big Fire"]
    assert going(chief) == FOUR


def test_an_engine_that_took_anothers_place_can_be_kept(chief):
    chief.types("approve")
    swap(chief, "E28", "E25")
    assert "Not approved: GLN E25." in chief.types("approve but not E25")
    assert going(chief) == FOUR - {"E28"}
    assert "E25" not in chief.desk.request().units


def test_a_form_that_was_open_across_a_swap_allows_only_those_checked(chief):
    chief.types("approve")
    chief.types("approve part")
    swap(chief, "E21", "E25")
    chief.submits({"Check those that may go": ["GLN E22", "GLN E28"]})
    assert {*FOUR, "E25"}.intersection(chief.desk.request().units) == {"E22", "E28"}


def test_it_is_cut_from_both_of_two_yeses(chief):
    chief.types("approve")
    swap(chief, None, "E25")
    chief.types("approve")
    assert "Not approved: GLN E21." in chief.types("approve but not E21")
    assert {*FOUR, "E25"}.difference(chief.desk.request().units) == {"E21"}


def test_taking_back_an_increase_says_that_it_takes_back_all(chief):
    chief.types("approve")
    swap(chief, None, "E25")
    chief.types("approve")
    chief.types("deny")
    assert "for all of them: GLN E2" in chief.picks("Take the yes back")


def test_a_question_about_more_does_not_stand_in_the_way(chief):
    chief.types("approve")
    swap(chief, None, "E25")
    assert "not in that question" in chief.types("approve but not E21")
    chief.picks("Change the earlier yes")
    chief.submits({"Check those that may go": ["GLN E22", "GLN E26", "GLN E28"]})
    assert going(chief) == FOUR - {"E21"}
    assert "E25" not in chief.desk.request().units


@pytest.mark.parametrize("first", ["approve only 3", "approve"])
def test_an_engine_that_is_off_the_team_is_kept_from_coming_back(chief, first):
    chief.types(first)
    chief.desk.coordinator.types("drop R1 E28 training")
    assert "Not approved: GLN E28." in chief.types("approve but not E28")
    swap(chief, "E26", "E28")
    assert "E28" not in going(chief)


def test_names_settle_a_yes_that_was_a_number(chief):
    chief.types("approve only 2")
    assert "only GLN E26 and GLN E28." in chief.types("approve only E26 E28")
    assert going(chief) <= {"E26", "E28"}


def test_more_names_than_the_number_do_not_send_more(chief):
    chief.types("approve only 2")
    assert "only GLN E22." in chief.types("approve but not E21")


def test_the_chief_hears_of_a_cut_that_the_desk_entered(chief):
    chief.types("approve")
    chief.desk.coordinator.types("approve R1 GLN only E21")
    chief.sees("Glendale approved only GLN E21 (by phone")


def test_the_desk_is_not_told_that_a_yes_in_part_stands_for_all(chief):
    chief.types("approve only E21 E22")
    chief.writes("actually only E21")
    chief.desk.coordinator.sees("confirm the yes for only GLN E21 and GLN E22")


def test_an_engine_that_was_kept_does_not_go_in_anothers_place_on_a_later_yes(chief):
    chief.types("approve but not 28")
    chief.desk.coordinator.types("ask R1 GLN")
    swap(chief, None, "E23")
    assert "Approved" in chief.types("approve")
    swap(chief, "E23", "E28")
    assert ("GLN", "pending") in chief.desk.request().asked
    assert "Approved" in chief.types("approve")
    assert going(chief) == FOUR
    assert ("GLN", "pending") not in chief.desk.request().asked


def test_an_undo_does_not_bring_back_one_that_was_kept_meanwhile(chief):
    chief.types("approve")
    swap(chief, "E28", "E23")
    assert "Not approved: GLN E28." in chief.types("approve but not E28")
    chief.desk.coordinator.types("undo R1")
    assert "E28" not in going(chief)


def test_naming_them_all_lets_no_other_take_a_place_unasked(chief):
    chief.types("approve")
    assert "Changed" in chief.types("approve only E21 E22 E26 E28")
    swap(chief, "E28", "E23")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_one_that_was_swapped_off_can_be_named_again(chief):
    chief.types("approve")
    swap(chief, "E28", "E23")
    assert "only GLN E21 and GLN E28." in chief.types("approve only E21 E28")


def test_a_refused_swap_puts_the_breakdown_down_to_the_engine_coming_off(chief):
    chief.types("approve but not E28")
    chief.desk.coordinator.types("swap R1 E26 E28 pump failed")
    assert list(chief.desk.coordinator.answer.buttons) == ["E26 is out of service"]


def test_a_no_to_one_engine_after_a_yes_leads_to_the_form(chief):
    chief.types("approve")
    chief.types("deny E22")
    chief.picks("Approve part")
    chief.submits({"Check those that may go": ["GLN E21", "GLN E26", "GLN E28"]})
    assert going(chief) == FOUR - {"E22"}


def test_a_chief_who_names_a_kept_engine_is_told_how_to_send_it(chief):
    chief.types("approve but not E22")
    assert "You were asked" in chief.types("approve E22")
    assert "To send more, phone" in chief.picks("Approve only E22")
    assert "To send more, phone" in chief.types("approve only E21 E22")


def test_the_desk_hears_of_every_engine_when_a_yes_to_an_increase_is_taken_back(chief):
    chief.types("approve")
    swap(chief, None, "E23")
    chief.types("approve")
    chief.types("deny")
    chief.picks("Take the yes back")
    chief.desk.coordinator.sees("Glendale denied", "GLN E21", "GLN E23")


def test_a_no_to_one_engine_after_a_yes_can_keep_just_that_one(chief):
    chief.types("approve")
    chief.types("deny E22")
    assert "Not approved: GLN E22" in chief.picks("Keep E22 back")
