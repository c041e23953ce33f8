"""Engines that leave their team apart, as a leader reports them through an evening."""

import pytest

from tests.stories.slips.kit import say


@pytest.fixture
def desk(at_work):
    return at_work


def home_at(desk, name):
    return next(seat["home_at"] for seat in desk.request().seats if seat["name"] == name)


def test_a_list_may_repeat_an_engine_which_keeps_its_time(desk):
    say(desk, "release R1 1500", "home E22 1700")
    first = home_at(desk, "E22")
    assert "GLN E22 is already home" in say(desk, "home E22 E27 1730")
    assert "GLN E27 is already home" in desk.leader().writes("22 27 38 home")
    assert home_at(desk, "E22") == first
    assert [desk.statuses()[name] for name in ("E27", "E38")] == ["quarters"] * 2
    assert desk.statuses()["E39"] == "returning"
    assert "Nothing changed" in say(desk, "home R1 E22 E27")
    say(desk, "home R1 E22 E27 1745")
    assert home_at(desk, "E22") != first


def test_one_undo_takes_back_the_whole_list(desk):
    before = desk.statuses()
    assert "GLN E22 and GLN E27 released" in say(desk, "release E22 E27", "undo R1")
    assert desk.statuses() == before


def test_a_second_order_is_not_taken_for_a_reason(desk):
    before = desk.statuses()
    for words in (
        "22 released and home",
        "release E22 pump failed, already home",
        "22 released and so is everyone else",
        "release E22 pump failed, others released too",
        "drop R1 E22 and the others",
        "oos E21 and twenty three",
        "oos E21 and twenty-three",
    ):
        assert "nothing was done" in desk.coordinator.types(words), words
    assert desk.statuses() == before


def test_a_time_with_a_space_in_it_is_asked_about(desk):
    desk.coordinator.types("release E22 17 30")
    assert "as of 17:30" in desk.coordinator.picks("It happened at 17:30")


def test_naming_every_engine_offers_the_team_at_the_same_time(desk):
    assert "That is every unit" in desk.coordinator.types("release E12 E22 E27 E38 E39 1730")
    assert "1201A is released, as of 17:30" in desk.coordinator.picks("Release all of 1201A")


def test_an_eta_for_some_engines_is_named_as_the_trouble(desk):
    assert "An ETA is kept only" in desk.coordinator.types("release E22 E27 1730 eta 1930")
    said = desk.coordinator.picks("Release E22 and E27, with no ETA")
    assert said.count("is released, as of 17:30") == 2


def test_undoing_a_corrected_time_does_not_say_that_the_release_is_off(desk):
    said = say(desk, "release E22 E38 1600", "release E22 1530", "undo R1")
    assert 'Taken back: the time of "GLN E22 released"' in said
    assert desk.bc("PAS").count("Taken back") == 0


def test_plain_ways_to_name_some_engines_need_no_question(desk):
    assert desk.leader().writes("engines 22 and 27 released").count("is released") == 2
    assert say(desk, "release 38 and 39 per IC").count("is released") == 2
    desk.skip(hours=1)
    assert say(desk, "home engines 22 and 27").count("is home") == 2
    assert "GLN E22 is home, as of 18:40" in say(desk, "home E22 1840")
