"""A chief who offers more units does not withdraw the others without knowing it."""

import pytest

ALL_SIX = "Glendale can send: E21, E22, E23, E24, E26, E28"


@pytest.fixture
def chief(desk):
    desk.bc("GLN").types("available E21 E22 E26 E28 leader me")
    return desk.bc("GLN")


@pytest.mark.parametrize(
    "words",
    [
        "also available 23 24",
        "23 and 24 also available",
        "also can send 23 and 24",
        "we can also send 23 and 24",
        "add 23 and 24",
        "also E23 E24",
        "23 and 24 available in addition",
        "23 and 24 back available",
    ],
)
def test_also_adds_wherever_it_stands(chief, words):
    assert f"{ALL_SIX}; leader" in chief.writes(words)


@pytest.mark.parametrize("words", ["23 and 24 are now available", "we can send 23 and 24"])
def test_units_that_are_new_to_the_days_offer_are_asked_about(chief, words):
    assert "added to the offer, or all of it?" in chief.types(words)
    assert ALL_SIX in chief.picks("Add E23 E24")


def test_a_new_list_says_what_it_replaced_and_one_tap_puts_that_back(chief):
    said = chief.types("available 23 24")
    assert "No longer offered: E21, E22, E26, E28; leader Glendale BC A." in said
    assert f"{ALL_SIX}; leader Glendale BC A." in chief.picks("Offer those too")


def test_the_first_list_of_the_day_replaces_yesterdays_without_remark(desk, chief):
    desk.skip_to("0731")
    said = chief.types("23 and 24 available")
    assert "can send: E23, E24." in said
    assert "No longer" not in said


def test_pull_withdraws_only_while_it_can_mean_nothing_else(desk, chief):
    assert "E21 is withdrawn" in chief.writes("pull 21")
    desk.open()
    assert "withdrawn" not in chief.writes("pull 22")


def test_a_no_with_nothing_to_deny_offers_the_form_and_no_denial(desk, chief):
    desk.skip_to("0731")
    chief.writes("no 21 or 22 today")
    assert list(chief.reply.buttons) == ["Give GLN's availability"]


def test_the_answer_to_that_question_keeps_the_leader_who_was_named(chief):
    chief.types("we can send 23 leader me")
    assert "can send: E23; leader Glendale BC A." in chief.picks("Only E23")


@pytest.mark.parametrize(
    ("words", "offer"),
    [("E23 instead of E22", "E21, E23, E26, E28;"), ("we can't send 22 anymore", "E21, E26, E28;")],
)
def test_a_change_to_one_unit_leaves_the_others(chief, words, offer):
    assert offer in chief.writes(words)


@pytest.mark.parametrize("words", ["only E21 now", "E21 is still available"])
def test_no_button_withdraws_the_unit_that_is_being_offered(chief, words):
    chief.writes(words)
    assert not any(label.startswith("E21 is") for label in chief.reply.buttons)
