"""A Fire Chief who writes again after a yes, in words that may take it back."""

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


@pytest.mark.parametrize(
    ("how", "words"),
    [
        ("writes", "approve only 2"),
        ("writes", "approve but not E32"),
        ("texts", "DENY 123 do not send them"),
        ("texts", "STOP"),
        ("types", "deny"),
        ("types", "hold on do not send them"),
        ("types", "withdraw approval"),
    ],
)
def test_any_refused_words_hold_the_team(chief, coordinator, how, words):
    getattr(chief, how)(words)
    coordinator.sees(words, "Please phone")
    assert "Nothing was sent" in coordinator.types("fill R1")


@pytest.mark.parametrize("words", ["hold everything, nobody leaves", "no to both"])
def test_another_open_question_does_not_lift_the_hold(chief, coordinator, words):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(minutes=2)
    chief.writes(words)
    assert {"Deny: Oak Fire", "Take the yes back: Big Fire"} <= set(chief.reply.buttons)
    assert "Nothing was sent" in coordinator.types("fill R1")


@pytest.mark.parametrize("steps", [["undo R1", "fill R1"], ["swap R1 E21 E23"]])
def test_words_after_the_dispatch_hold_whatever_would_go_next(chief, coordinator, steps):
    coordinator.types("fill R1")
    chief.writes("do not send any more of mine")
    said = [coordinator.types(step) for step in steps]
    assert "Nothing was sent" in said[-1]
    assert "E23" not in chief.desk.request().units
    coordinator.picks("The yes stands")
    assert "Nothing was sent" not in coordinator.types(steps[-1])


@pytest.mark.parametrize(
    ("button", "goes"), [("The yes stands", True), ("Take the yes back", False)]
)
def test_a_move_waits_too(chief, coordinator, button, goes):
    desk = chief.desk
    for step in ("fill R1", "reassign R1 Oak Fire at Chico", "approve R1"):
        coordinator.types(step)
    desk.wait(minutes=1)
    chief.types("approve")
    chief.writes("no")
    assert "Take the yes back: Oak Fire" in chief.reply.buttons
    desk.approve_all()
    assert "Nothing was sent" in coordinator.types("proceed R1")
    assert desk.request().incident == "Big Fire"
    coordinator.clicks(f"{button}: Glendale", coordinator.sees("Please decide", 'written: "no"'))
    assert desk.request().incident == "Oak Fire"
    assert desk.statuses()["E21"] == ("out" if goes else "quarters")


def test_a_reminder_quotes_the_chief_and_an_undo_does_not_cancel(chief, coordinator):
    chief.writes("wait")
    chief.desk.wait(minutes=6)
    coordinator.sees("is not dispatched", 'had written: "wait"')
    coordinator.types("fill R1")
    coordinator.picks("The yes stands")
    assert "Nothing changed yet" in coordinator.types("undo R1")


def test_a_battalion_chief_whose_engine_is_held_is_heard(chief, coordinator):
    chief.desk.bc("GLN").writes("chief says do not send E22")
    coordinator.sees("chief says do not send E22")
