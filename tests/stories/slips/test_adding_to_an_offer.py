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
        "23 and 24 back available",
    ],
)
def test_also_adds_wherever_it_stands(chief, words):
    assert f"{ALL_SIX}; leader" in chief.writes(words)


def test_units_that_are_new_to_the_days_offer_are_asked_about(chief):
    assert "added to the offer, or all of it?" in chief.types("23 and 24 are now available")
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
