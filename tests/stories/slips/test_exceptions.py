"""A unit that is named as the exception is never the one that is acted on."""

import pytest

ONLY_LOOK = {"Only add it as a note", "Show 1201A"}
HOME_BUT_E22 = "Home: only E14, E26, E38 and E39"


@pytest.fixture
def desk(desk):
    desk.send(then=["arrived"])
    return desk


def test_a_unit_that_stays_is_neither_taken_off_nor_offered(desk):
    before = desk.statuses()
    for words in (
        "release R1 E22 stays",
        "release R1 E22 stasy",
        "release R1 E22 remains",
        "release R1 -E22",
        "release R1 E22, E26 stays",
        "release R1 E22, E26 not yet",
        "1201A released E39 still on the line",
        "drop R1 E22 stays",
    ):
        assert "may be an exception" in desk.coordinator.types(words), words
        assert set(desk.coordinator.answer.buttons) <= ONLY_LOOK, words
    assert "may be an exception" in desk.coordinator.types("E22 oos, E26 stays")
    assert list(desk.coordinator.answer.buttons) == ["E22 is out of service"]
    assert desk.statuses() == before


def test_only_the_rest_are_offered_when_one_stays(desk):
    assert "may be an exception" in desk.coordinator.types("1201A released, E38 staying")
    offered = set(desk.coordinator.answer.buttons) - ONLY_LOOK
    assert offered == {"Release only E14, E22, E26 and E39"}


def test_a_leaders_exception_reaches_the_desk(desk):
    assert "passed to the desk" in desk.leader().writes("released, E22 held over")
    desk.coordinator.sees("released, E22 held over")
    assert desk.statuses()["E22"] == "out"


def test_a_unit_that_is_not_home_is_not_offered_as_home(desk):
    desk.coordinator.types("release R1")
    for words in ("home, E22 still out", "home, 22 is behind us", "E26 home E22 not"):
        assert "may be an exception" in desk.leader().types(words), words
        assert set(desk.leader().answer.buttons) <= {*ONLY_LOOK, HOME_BUT_E22}, words


def test_of_two_units_only_the_one_to_drop_is_offered(desk):
    desk.coordinator.types("drop R1 E22, E26 stays")
    assert set(desk.coordinator.answer.buttons) - ONLY_LOOK == {"Drop 1201A E22"}


@pytest.mark.parametrize(
    ("words", "label", "others"),
    [
        ("released, E22 is mopping up", "Release 1201A E22", "out"),
        ("released from Canyon Fire, E22 has a flat", "Release all of 1201A", "returning"),
    ],
)
def test_news_of_a_unit_after_a_comma_may_not_be_what_was_released(desk, words, label, others):
    assert "all of 1201A, or only for E22" in desk.leader().types(words)
    assert desk.statuses()["E22"] == "out"
    desk.leader().picks(label)
    assert (desk.statuses()["E22"], desk.statuses()["E26"]) == ("returning", others)


@pytest.mark.parametrize(
    "words",
    [
        "E22 released, flat tire",
        "release R1 E22, E26 not needed",
        "drop R1 E22 keeps overheating",
        "drop R1 E22 staying home",
        'drop R1 E22 because "still leaking"',
    ],
)
def test_a_plain_reason_is_still_a_reason(desk, words):
    desk.coordinator.types(words)
    assert desk.statuses()["E22"] == "returning"


@pytest.mark.parametrize(
    "words",
    [
        "release R1 E22, E26 needed on Division A",
        "release R1 E22 E26 mopping up",
        "release R1 E22, E26 and E38 on structure protection",
        "release R1 E22. E26, Division A",
        "E22 released and E26 working",
    ],
)
def test_a_unit_with_words_of_its_own_may_not_be_part_of_the_list(desk, words):
    before = desk.statuses()
    assert "Is this only for E22, or for E26" in desk.coordinator.types(words)
    assert desk.statuses() == before
    desk.coordinator.picks("Release 1201A E22")
    assert desk.statuses() == before | {"E22": "returning"}


@pytest.mark.parametrize(
    ("words", "buttons"),
    [
        ("release R1 E22, E26 tomorrow", {"Release 1201A E22"}),
        ("home R1 E22 1400, E26 1355", {"Home 1201A E22 1400"}),
        ("E21 oos, E25 back in service", {"Out of service: E21"}),
        ("E21 out of service E25 in service", {"Out of service: E21"}),
        ("release R1 E22 1400 and E26 tomorrow", {"Release 1201A E22 1400"}),
        ("backfill E22 1700 E26 1800", {"Backfill E22 1700"}),
        ("E22 home, E26 at 1600", {"Home 1201A E22 now", "Home 1201A E22 E26 now"}),
    ],
)
def test_the_first_unit_alone_is_offered_when_the_second_differs(desk, words, buttons):
    desk.coordinator.types(words)
    assert set(desk.coordinator.answer.buttons) - ONLY_LOOK == buttons


@pytest.mark.parametrize(
    "words", ["release 22 now, 26 at 1400", "home 22 at 1400 and 26 now", "backfill 22 now 26 1800"]
)
def test_now_for_one_unit_is_not_replaced_by_the_time_of_another(desk, words):
    before = desk.events()
    assert "Give each time in a separate command" in desk.coordinator.types(words)
    assert desk.events() == before


@pytest.mark.parametrize("words", ["oos 21 pump and 24 brakes", "unavailable 21 flat, 24 same"])
def test_a_second_unit_is_not_lost_in_the_reason(desk, words):
    assert '"24" may be a unit' in desk.bc("GLN").types(words)
    assert "out of service" in desk.bc("GLN").types("oos 21 broke down 24 miles out")


def test_every_command_that_takes_a_list_asks_about_its_end(desk):
    before = desk.statuses()
    for words in (
        "home R1 E22, E26 getting fuel",
        "oos E21, E25 covering",
        "unavailable E21, E25 can take it",
        "relief R1 E22, E26 is fine",
        "backfill E22 done, E26 working on it",
    ):
        assert "may be a separate remark" in desk.coordinator.types(words), words
    assert desk.statuses() == before


@pytest.mark.parametrize(
    "words", ["release R1 E22, E26, reduced need", "release R1 E22 and E26 due to reduced need"]
)
def test_a_reason_that_is_set_off_is_for_the_whole_list(desk, words):
    desk.coordinator.types(words)
    assert (desk.statuses()["E22"], desk.statuses()["E26"]) == ("returning", "returning")


def test_no_button_includes_the_exception_to_a_whole_team(desk):
    desk.coordinator.types("release R1")
    for words in (
        "home, 22 broke down in Calabasas",
        "we are all home, 22 went to the shop",
        "home R1 all but E22",
        "release R1 everyone except E22",
    ):
        assert "may be an exception" in desk.leader().types(words), words
        offered = set(desk.leader().answer.buttons) - ONLY_LOOK
        assert offered <= {HOME_BUT_E22, "E22 is out of service"}, words
