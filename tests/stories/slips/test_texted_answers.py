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
