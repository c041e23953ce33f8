"""What a chief is told of a question, and how their code is read."""

import pytest

from tests.stories.slips.kit import code_of, say, swap


@pytest.mark.parametrize(("word", "outcome"), [("yes", "Approved"), ("DENY", "Denied")])
def test_a_code_may_run_into_the_word_after_it(chief_of_four, word, outcome):
    assert outcome in chief_of_four.texts(f"{code_of(chief_of_four.desk)}{word}")


@pytest.mark.parametrize("change", ["swap", "place"])
def test_a_yes_with_an_answered_code_is_told_of_the_open_question(chief_of_four, change):
    chief, desk = chief_of_four, chief_of_four.desk
    old = code_of(desk)
    chief.texts(f"approve {old}")
    if change == "swap":
        swap(chief, None, "E23")
    else:
        say(desk, "correct R1 place Chico")
    new = code_of(desk)
    assert new != old
    assert chief.texts(f"approve {old}").count(f"DENY {new}") == 1
    assert "Approved" in chief.texts(f"approve {new}")


def test_a_question_gives_its_reason_without_a_clause_number(chief_of_four):
    shown = chief_of_four.messages()[-1].shown
    assert "You are asked because" in shown
    assert "(I.B)" not in shown


def test_an_answered_code_names_the_fire_that_it_was_for(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    chief.texts(f"approve {code_of(desk)}")
    say(desk, "request planned Oak Fire at Chico units E23")
    decided, _, still_open = chief.texts(f"approve {code_of(desk)}").partition("Still open:")
    assert "for Big Fire" in decided
    assert "Oak Fire" in still_open


def test_an_old_yes_is_not_said_to_be_for_the_fire_that_the_team_moved_to(there):
    code = code_of(there)
    say(there, "reassign R1 Oak Fire at Malibu", "approve R1")
    assert "for 1201A" in there.fire_chief("GLN").texts(f"approve {code}").partition(".")[0]


@pytest.mark.parametrize(
    ("words", "is_held"),
    [("APPROVE 111", False), ("DENY 111", True), ("APPROVE 111 only E21", True)],
)
def test_a_wrong_code_holds_a_yes_only_if_it_may_take_it_back(chief_of_four, words, is_held):
    chief_of_four.texts(f"approve {code_of(chief_of_four.desk)}")
    said = chief_of_four.texts(words)
    assert "That code is wrong" in said
    assert ("Nothing more goes to Big Fire" in said) == is_held


@pytest.mark.parametrize("words", ["DENY {}", "APPROVE {} but not E23", "APPROVE {} only 1"])
def test_a_no_with_a_canceled_teams_code_holds_the_other_yes(chief_of_four, words):
    chief, desk = chief_of_four, chief_of_four.desk
    say(desk, "request planned Oak Fire at Chico units E23")
    for request in ("R1", "R2"):
        assert "Approved" in chief.texts(f"approve {code_of(desk, request)}")
    say(desk, "cancel R1")
    said = chief.texts(words.format(code_of(desk)))
    assert "That code was for Big Fire" in said
    assert "Nothing more goes to Oak Fire" in said


def test_an_old_code_is_told_the_corrected_place(chief_of_four):
    old = code_of(chief_of_four.desk)
    say(chief_of_four.desk, "correct R1 place Redding")
    assert "Big Fire is at Redding" in chief_of_four.texts(f"APPROVE {old}")


def test_a_yes_with_an_old_places_code_is_told_of_the_no_since(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    old = code_of(desk)
    chief.texts(f"APPROVE {old}")
    say(desk, "correct R1 place Redding")
    chief.texts(f"DENY {code_of(desk)}")
    said = chief.texts(f"APPROVE {old}")
    assert "Glendale denied" in said
    assert "passed to the desk" in said


def test_an_objection_is_not_quoted_as_words_that_nobody_wrote(there):
    chief, old = there.fire_chief("GLN"), code_of(there)
    say(there, "reassign R1 Line Fire at Redding", "approve R1")
    chief.texts(f"APPROVE {code_of(there)}")
    chief.texts(f"DENY {old}")
    say(there, "approve R1 BRK")
    shown = there.card().shown
    assert "had objected" in shown
    assert "I object" not in shown


def test_a_limit_with_an_old_places_code_is_sent_to_the_open_question(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    old = code_of(desk)
    chief.texts(f"APPROVE {old}")
    say(desk, "correct R1 place Redding")
    said = chief.texts(f"APPROVE {old} but not E28")
    assert said.startswith("Not recorded")
    assert "Big Fire is at Redding" in said
    assert f"DENY {code_of(desk)}" in said


@pytest.mark.parametrize("words", ["DENY {}", "APPROVE {} but not E28"])
def test_a_no_to_a_withdrawn_question_is_told_who_still_goes(chief_of_four, words):
    desk, code = chief_of_four.desk, code_of(chief_of_four.desk)
    say(desk, "correct R1 place Malibu")
    assert "still has E21, E22, E26 and E28" in chief_of_four.texts(words.format(code))
    desk.coordinator.sees(f'texted: "{words.format(code)}"')


def test_a_yes_for_the_old_place_is_told_the_new_one(chief_of_four):
    say(chief_of_four.desk, "correct R1 place Redding")
    assert "Big Fire is at Redding" in chief_of_four.types("approve R1 for Fresno")
