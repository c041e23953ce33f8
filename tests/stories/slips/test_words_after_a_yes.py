"""A Fire Chief who writes again between the yes and the dispatch."""

import pytest

from tests.stories.slips.kit import FOUR, going


@pytest.fixture
def chief(chief_of_four):
    chief_of_four.desk.approve_all()
    return chief_of_four


@pytest.fixture
def coordinator(chief):
    return chief.desk.coordinator


@pytest.mark.parametrize("how", ["writes", "texts"])
@pytest.mark.parametrize("words", ["do not send them", "no", "I withdraw my approval", "cancel"])
def test_the_team_does_not_go_until_someone_has_read_it(chief, coordinator, how, words):
    getattr(chief, how)(words)
    chief.desk.restart()
    assert "has since written" in chief.desk.card().shown
    assert f'had written: "{words}"' in coordinator.types("fill R1")
    assert chief.desk.request().state == "open"
    coordinator.picks("Take the yes back")
    assert going(chief) == set()


def test_the_desk_can_say_that_the_yes_stands(chief, coordinator):
    chief.writes("have a good night")
    coordinator.types("fill R1")
    coordinator.picks("The yes stands")
    coordinator.picks("Fill")
    assert (chief.desk.request().state, going(chief)) == ("dispatched", FOUR)


def test_so_can_the_chief_but_no_other(chief, coordinator):
    chief.writes("have a good night")
    assert "Only" in chief.desk.fire_chief("PAS").types("approve R1 GLN reinstated")
    chief.clicks("The yes stands: Big Fire")
    coordinator.sees("The yes from Glendale for 1201A (R1) stands")
    assert "is dispatched" in coordinator.types("fill R1")


def test_an_old_button_does_not_settle_newer_words(chief, coordinator):
    chief.writes("have a good night")
    coordinator.types("fill R1")
    chief.writes("do not send them")
    assert "do not send them" in coordinator.picks("The yes stands")
    assert '"have a good night", "do not send them"' in coordinator.types("fill R1")


def test_a_team_already_sent_by_radio_is_still_recorded(chief, coordinator):
    chief.desk.wait(minutes=4)
    chief.writes("do not send them")
    assert "is dispatched" in coordinator.types("fill R1 1402")


@pytest.mark.parametrize("words", ["thanks", "ok", "yes", "approved", "status"])
def test_a_courtesy_or_a_second_yes_holds_nothing_up(chief, coordinator, words):
    chief.writes(words)
    assert "is dispatched" in coordinator.types("fill R1")
