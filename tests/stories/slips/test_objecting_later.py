"""An objection is about the agency's engines wherever they now are."""

import pytest

from tests.stories.slips.kit import code_of, say, swap

NEARBY = ("reassign R1 Sea Fire at Malibu", "approve R1")
ONWARD = ("reassign R1 Elm Fire at Pasadena", "approve R1")
WHEREVER = {
    "reassigned nearby": NEARBY,
    "corrected to nearby": ("correct R1 place Malibu",),
    "reassigned afar": (
        "reassign R1 Oak Fire at Chico",
        "approve R1",
        "approve R1 GLN",
        "approve R1 BRK",
    ),
    "arrived": ("enroute R1", "arrived R1"),
}


@pytest.fixture(params=["in words", "with the first code"])
def objector(request, chief_of_four, steps):
    chief, desk = chief_of_four, chief_of_four.desk
    desk.approve_all()
    first = code_of(desk)
    say(desk, "fill R1", *steps)
    if request.param == "in words":
        chief.writes("no")
        chief.clicks(next(b for b in chief.reply.buttons if b.startswith("Object")), chief.reply)
    else:
        chief.texts(f"DENY {first}")
    return chief


@pytest.fixture(params=WHEREVER)
def steps(request):
    return WHEREVER[request.param]


def test_the_card_shows_it_and_nothing_more_goes_unasked(objector):
    desk = objector.desk
    assert "has since objected" in desk.card().shown
    swap(objector, "E21", "E29")
    assert desk.statuses()["E29"] == "held"
    objector.types("approve R1")
    assert desk.statuses()["E29"] == "out"
    swap(objector, "E22", "E27")
    assert desk.statuses()["E27"] == "held"
    assert "Now dispatched: GLN E27" in objector.writes("withdraw objection")
    assert "objected" not in desk.card().shown


def test_the_team_is_not_reassigned_until_the_chief_agrees(objector):
    desk = objector.desk
    say(desk, *ONWARD)
    assert desk.request().incident != "Elm Fire"
    objector.types("approve R1")
    assert desk.request().incident == "Elm Fire"
    assert "objected" not in desk.card().shown


def test_recording_it_does_not_release_a_second_move(chief_of_four):
    chief, desk = chief_of_four, chief_of_four.desk
    desk.approve_all()
    say(desk, "fill R1", *NEARBY)
    chief.writes("no")
    say(desk, *ONWARD)
    desk.coordinator.clicks("Record the objection: Glendale", desk.card())
    assert desk.request().incident == "Sea Fire"


def test_it_stays_on_the_card_when_the_place_is_corrected(chief_of_four):
    desk = chief_of_four.desk
    desk.approve_all()
    say(desk, "fill R1", "deny R1 GLN instead", "correct R1 place Malibu")
    assert "has since objected" in desk.card().shown


def test_withdrawing_it_lifts_no_later_no(chief_of_four):
    desk = chief_of_four.desk
    desk.approve_all()
    say(desk, "fill R1", "deny R1 GLN instead", *NEARBY, "deny R1 GLN")
    assert "The no to this still counts" in chief_of_four.writes("withdraw objection")
    assert desk.statuses()["E21"] != "out"


@pytest.fixture
def chief(chief_of_four):
    """Whose four engines are at the fire."""
    chief_of_four.desk.approve_all()
    say(chief_of_four.desk, "fill R1", "enroute R1", "arrived R1")
    return chief_of_four


@pytest.mark.parametrize("how", ["writes", "texts"])
@pytest.mark.parametrize("words", ["I object", "no", "no other fire, I need them home"])
def test_words_after_a_release_hold_a_reassignment(chief, how, words):
    say(chief.desk, "release R1")
    assert "Nothing more goes" in getattr(chief, how)(words)
    say(chief.desk, *NEARBY)
    assert chief.desk.statuses()["E21"] == "returning"
    chief.desk.coordinator.sees("Please decide", words)


@pytest.mark.parametrize(
    ("words", "label"),
    [("yes", "Approve GLN to Oak Fire (1201A)"), ("approve", "1201A (R1), Oak Fire")],
)
def test_the_buttons_for_a_move_name_where_it_is_to(chief, words, label):
    say(chief.desk, "reassign R1 Oak Fire at Chico", "approve R1")
    chief.sees("May Glendale move", "they are released to come home")
    chief.desk.open("planned Pine Fire at Redding units E23 E24")
    chief.desk.wait(minutes=1)
    chief.writes(words)
    assert label in chief.reply.buttons


def test_a_yes_by_text_after_an_objection_holds_nothing_later(chief):
    desk, first = chief.desk, code_of(chief.desk)
    chief.texts(f"DENY {first}")
    say(desk, "reassign R1 Oak Fire at Chico", "approve R1")
    assert f"reply WITHDRAW OBJECTION {first}" in chief.texts(f"APPROVE {first}")
    chief.texts(f"WITHDRAW OBJECTION {first}")
    desk.approve_all()
    assert desk.request().incident == "Oak Fire"


@pytest.mark.parametrize("words", ["Good morning", "acting"])
def test_ordinary_words_hold_no_replacement(chief, words):
    chief.writes(words)
    swap(chief, "E21", "E29")
    assert chief.desk.statuses()["E29"] == "out"


def test_a_chief_is_not_offered_a_leaders_command(chief):
    chief.writes("when is E21 coming home")
    assert "Release E21" not in chief.reply.buttons
    chief.desk.coordinator.sees("when is E21 coming home")


def test_a_status_by_text_says_where_the_engines_are(chief):
    assert "E21, E22, E26 and E28: 1201A, Big Fire" in chief.texts("status")
