"""A Fire Chief who sets a limit in one message, and says yes in the next."""

import pytest

from tests.stories.slips.kit import FOUR, code_of, going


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
    assert "Nothing goes until that is confirmed" in said
    assert "Nothing was sent" in fill(chief)


def test_an_answer_that_keeps_the_limit_needs_no_more(chief):
    chief.writes("I need 28 here")
    chief.writes("approve but not E28")
    assert "is dispatched" in fill(chief)
    assert going(chief) == FOUR - {"E28"}


def test_nor_does_one_that_the_desk_took_by_phone(chief):
    chief.writes("I need 28 here")
    assert "is dispatched" in fill(chief)


def test_words_that_name_no_engine_hold_nothing(chief):
    chief.writes("how long will they be gone?")
    chief.writes("yes")
    assert "is dispatched" in fill(chief)
