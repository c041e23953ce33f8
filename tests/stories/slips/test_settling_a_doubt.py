"""Whatever settles a doubt or an objection sends only what it names."""

from copy import copy

import pytest

from tests.stories.slips.kit import FOUR, code_of, say, swap

SEND_E29 = "The yes stands, send E29: Glendale"


@pytest.fixture
def chief(chief_of_four):
    """Whose four engines have been dispatched to Big Fire."""
    chief_of_four.desk.approve_all()
    say(chief_of_four.desk, "fill R1")
    return chief_of_four


@pytest.fixture
def desk(chief):
    return chief.desk


@pytest.fixture
def first_code(desk):
    return code_of(desk)


@pytest.fixture
def held_move(chief, desk, first_code):
    """The chief's reply, which offers to confirm either fire."""
    say(desk, "reassign R1 Oak Fire at Chico", "approve R1")
    chief.types("approve R1")
    chief.writes("that is too far, keep them where they are")
    desk.approve_all()
    return copy(chief.reply)


@pytest.fixture
def held_e29(chief, desk):
    """The desk's alert, as it was first drawn."""
    swap(chief, None, "E29")
    chief.writes("29 has no crew tonight")
    chief.types("approve R1")
    return copy(desk.coordinator.sees("cannot join", "Please decide"))


@pytest.mark.parametrize("is_by_text", [False, True])
def test_a_yes_to_staying_is_no_yes_to_the_move(chief, desk, held_move, first_code, is_by_text):
    if is_by_text:
        said = chief.texts(f"APPROVE {first_code}")
    else:
        said = chief.clicks("The yes stands: Big Fire", held_move)
    assert "Nothing more goes to Oak Fire" in said
    assert desk.request().incident == "Big Fire"
    chief.clicks("The yes stands: Oak Fire", held_move)
    assert desk.request().incident == "Oak Fire"


@pytest.mark.parametrize("words", ["my yes stands", "withdraw objection"])
def test_words_that_fit_either_place_move_nobody(chief, desk, held_move, words):
    assert "Which place is that for?" in chief.writes(words)
    assert desk.request().incident == "Big Fire"
    chief.clicks("The yes stands: Oak Fire", chief.reply)
    assert desk.request().incident == "Oak Fire"


def test_the_board_and_the_card_show_a_held_move(desk, held_move):
    assert "move to Oak Fire waits for a coordinator" in desk.coordinator.types("status")
    assert "keep them where they are" in desk.card().shown


def test_the_board_shows_a_held_replacement(desk, held_e29):
    assert "GLN E29 cannot join it yet" in desk.coordinator.types("status")


@pytest.mark.parametrize(("answer", "incident"), [("approve", "Oak Fire"), ("stay", "Big Fire")])
def test_a_chief_who_objects_is_asked_even_about_a_move_nearby(chief, desk, answer, incident):
    chief.writes("hmm hang on")
    say(desk, "reassign R1 Oak Fire at Malibu", "approve R1")
    chief.clicks("Object: Big Fire", chief.reply)
    assert desk.request().incident == "Big Fire"
    chief.sees("May Glendale move", "You are asked because your objection stands")
    desk.coordinator.types(f"{answer} R1")
    assert desk.request().incident == incident


def test_withdrawing_that_objection_says_that_the_team_moves(chief, desk):
    chief.types("deny R1 instead")
    say(desk, "reassign R1 Oak Fire at Malibu", "approve R1")
    assert "The team now goes to Oak Fire" in chief.writes("withdraw objection")


def test_a_button_from_before_a_move_does_not_make_it(chief, desk):
    chief.writes("hmm hang on")
    earlier = copy(chief.reply)
    say(desk, "reassign R1 Oak Fire at Malibu", "approve R1")
    assert "nothing was done" in chief.clicks("The yes stands: Big Fire", earlier)
    assert desk.request().incident == "Big Fire"
    chief.picks("The yes stands, move to Oak Fire: Big Fire")
    assert desk.request().incident == "Oak Fire"


def test_a_button_for_one_engine_does_not_send_another(chief, desk, held_e29):
    swap(chief, "E29", "E27")
    chief.sees("would now send E27", "Nothing more goes until the yes is confirmed")
    assert "nothing was done" in desk.coordinator.clicks(SEND_E29, held_e29)
    assert desk.statuses()["E27"] == "held"
    desk.coordinator.picks("The yes stands, send E27: Big Fire")
    assert desk.statuses()["E27"] == "out"


@pytest.mark.parametrize("step", ["drop R1 E29", "cancel R1"])
def test_nor_does_it_seem_to_send_one_that_is_off(desk, held_e29, step):
    say(desk, step)
    assert "nothing was done" in desk.coordinator.clicks(SEND_E29, held_e29)


@pytest.mark.parametrize("words", ["not E29, it has no crew", "hold on a moment"])
def test_a_withdrawn_objection_does_not_pass_over_later_words(chief, desk, words):
    chief.types("deny R1 instead")
    swap(chief, "E21", "E29")
    chief.writes(words)
    assert "Nothing more goes to Big Fire" in chief.writes("withdraw objection")
    assert desk.statuses()["E29"] == "held"
    desk.coordinator.sees("cannot join", words)


def test_a_button_calls_off_only_its_own_move(desk, held_move):
    earlier = copy(desk.coordinator.sees("cannot go to Oak Fire", "Please decide"))
    say(desk, "reassign R1 Elm Fire at Redding")
    assert "for an earlier move" in desk.coordinator.clicks("Call the move off", earlier)
    assert "Asked to move to Elm Fire" in desk.card().shown


def test_after_a_move_is_called_off_the_buttons_are_for_where_the_team_is(chief, desk, held_move):
    say(desk, "stay R1")
    assert "for another place" in chief.clicks("The yes stands: Oak Fire", held_move)
    chief.writes("wait")
    chief.clicks("Object: Big Fire", chief.reply)
    assert "has since objected" in desk.card().shown


def test_two_places_of_one_fire_are_told_apart(chief, desk):
    say(desk, "correct R1 place Chico")
    chief.types("approve R1")
    chief.writes("hmm hang on")
    labels = {"Object: Big Fire at Fresno", "Take the yes back: Big Fire at Chico"}
    assert labels <= set(chief.reply.buttons)


def test_a_button_for_the_old_place_points_to_the_open_question(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    desk.approve_all()
    chief.writes("hmm hang on")
    say(desk, "correct R1 place Chico")
    assert "Not yet answered, about Chico" in chief.clicks("The yes stands: Big Fire")


def test_a_yes_that_was_taken_back_is_not_confirmed(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    desk.approve_all()
    chief.writes("hmm hang on")
    offer = copy(chief.reply)
    chief.clicks("Take the yes back: Big Fire", offer)
    assert "That yes was taken back" in chief.clicks("The yes stands: Big Fire", offer)
    assert not FOUR.intersection(desk.request().units)
