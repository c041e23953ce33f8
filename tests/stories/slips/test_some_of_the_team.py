"""Those who are released, or home, when the words do not list them."""

import pytest


@pytest.fixture
def leader(desk):
    """Of E14, E22, E26, E38 and E39, at the incident."""
    desk.send(then=["arrived"])
    return desk.leader()


def those(desk, status):
    return sorted(unit for unit, its in desk.statuses().items() if its == status)


@pytest.mark.parametrize(
    "words",
    [
        "released except 38 and 39",
        "released, 38 and 39 on night shift",
        "release 1201A except Pasadena",
        "released, 38 and 39 are staying",
        "38 and 39 stay, the rest are released",
        "everyone is released except 38 and 39",
    ],
)
def test_the_rest_are_released_with_one_tap(desk, leader, words):
    assert "nothing was done" in leader.types(words)
    leader.picks("Release only E14, E22 and E26")
    assert those(desk, "out") == ["E38", "E39"]


@pytest.mark.parametrize(
    "words", ["all home but 38 and 39", "we're home. 38 and 39 stopped for fuel"]
)
def test_no_button_puts_home_the_engines_that_are_said_not_to_be(desk, leader, words):
    leader.types("released")
    leader.types(words)
    label, *others = leader.answer.buttons
    assert others == ["Only add it as a note", "Show 1201A"]
    leader.picks(label)
    assert those(desk, "returning") == ["E38", "E39"]


def test_the_button_says_when_it_leaves_a_time_out(leader):
    leader.types("released")
    leader.types("all home but 38 at 1400")
    assert "Home: only E14, E22, E26 and E39, now" in leader.answer.buttons


@pytest.mark.parametrize("words", ["release only E22, E26 stays", "released, 38 going 39 stays"])
def test_the_rest_are_not_offered_when_some_of_those_named_are_meant(leader, words):
    assert "nothing was done" in leader.types(words)
    assert not any("E14" in label for label in leader.answer.buttons)


def test_an_agency_stands_for_its_engines_on_the_first_button(desk, leader):
    assert "name each" in desk.coordinator.types("release 1201A Pasadena")
    desk.coordinator.picks(next(iter(desk.coordinator.answer.buttons)))
    assert those(desk, "returning") == ["E38", "E39"]


def test_sending_engines_home_releases_them(desk, leader):
    leader.writes("sending 22 and 26 home")
    assert those(desk, "returning") == ["E22", "E26"]


@pytest.mark.parametrize("words", ["14 and I are home", "home 14 and I"])
def test_an_i_at_the_end_of_a_list_is_the_writer(leader, words):
    leader.types("released")
    said = leader.writes(words)
    assert "BRK E14 is home" in said
    assert "Burbank BC A is home" in said


@pytest.mark.parametrize(("label", "left"), [("Only I am home", 5), ("All of 1201A is home", 0)])
def test_a_leader_who_is_home_is_asked_about_the_engines(desk, leader, label, left):
    leader.types("released")
    assert "only you, or all of 1201A?" in leader.types("I'm home")
    assert "is home" in leader.picks(label)
    assert len(those(desk, "returning")) == left


@pytest.mark.parametrize(
    "words",
    [
        "oos 21 and the water tender",
        "oos E21 & truck",
        "release 1201A E22 and partner",
        "release 1201A E22 because pump failed and the other Glendale engine",
    ],
)
def test_a_second_unit_in_words_is_not_passed_off_as_a_reason(desk, leader, words):
    before = desk.statuses()
    assert "nothing was done" in desk.coordinator.types(words)
    assert desk.statuses() == before


@pytest.mark.parametrize(
    "words", ["I am released", "only I am released", "I'm released, the engines are staying"]
)
def test_a_leader_who_is_released_does_not_release_the_engines(desk, leader, words):
    leader.types(words)
    assert next(iter(leader.answer.buttons)) == "Only I am released"
    assert "Burbank BC A is released" in leader.picks("Only I am released")
    assert len(those(desk, "out")) == 5


@pytest.mark.parametrize(
    ("label", "left"), [("Home: only E14, E26, E38 and E39", ["E22"]), ("All of 1201A is home", [])]
)
def test_home_does_not_take_in_the_engine_that_stayed(desk, leader, label, left):
    leader.types("release E14 E26 E38 E39")
    assert "No release is recorded for E22" in leader.types("we're home")
    leader.picks(label)
    assert (those(desk, "out"), those(desk, "returning")) == (left, [])
