"""A "home" that may be about another trip, and a texted status when units are apart."""

import pytest

from tests.stories.slips.kit import code_of, say

MOVE = ("reassign R1 Line Fire at Chico", "approve R1", "approve R1 BRK")


@pytest.mark.parametrize("words", ["E21 home", "E21 in quarters", "home E21 E22"])
@pytest.mark.parametrize("how", ["texts", "writes"])
def test_home_does_not_free_an_engine_that_was_just_sent(sent, how, words):
    said = getattr(sent.bc("GLN"), how)(words)
    assert "has orders for Big Fire" in said
    assert sent.statuses()["E21"] == "out"


@pytest.mark.parametrize("steps", [(), ("enroute R2",), ("enroute R2", "arrived R2")])
def test_home_from_the_last_trip_does_not_end_the_next(there, steps):
    say(there, "release R1")
    there.skip(hours=6)
    say(there, "home R1 E21", "request planned Oak Fire at Malibu units E21", "fill R2", *steps)
    said = there.bc("GLN").texts("E21 home")
    assert "Already recorded home, and sent again: E21" in said
    assert "has orders for Oak Fire" in said
    assert there.statuses()["E21"] == "out"
    assert "E21" in there.request("R2").units


def test_home_on_a_first_trip_is_taken_at_its_word(there):
    assert "That takes it off 1201A" in there.leader().types("home E21")
    assert there.statuses()["E21"] != "out"


def test_the_text_that_is_offered_takes_it_off_and_says_so(sent):
    chief = sent.bc("GLN")
    command = chief.texts("E21 home").partition("reply: ")[2].partition(".")[0]
    assert "That takes it off 1201A" in chief.texts(command)
    assert sent.statuses()["E21"] != "out"


def test_home_does_not_free_a_replacement_on_its_way(there):
    say(there, "swap R1 E21 E23 because closer", "approve R1 GLN")
    assert "has orders for Big Fire" in there.bc("GLN").texts("E23 home")
    assert there.statuses()["E23"] == "out"


@pytest.mark.parametrize("steps", [(), ("home R1 E21",)])
def test_a_bare_home_after_one_release_asks_who(there, steps):
    say(there, "release R1 E21", *steps)
    assert "Who is home?" in there.leader().texts("home")
    assert there.statuses()["E22"] == "out"


def test_a_chief_who_names_nobody_is_offered_the_agencys_own(there):
    say(there, "release R1")
    chief = there.bc("GLN")
    command = chief.texts("home").partition("reply: ")[2].partition(".")[0]
    assert "GLN E28 is home" in chief.texts(command)


@pytest.mark.parametrize(
    ("steps", "expected"),
    [
        ((*MOVE, "deny R1 GLN"), "E21, E22, E26 and E28: returning from Big Fire"),
        ((*MOVE, "approve R1 GLN but not E28"), "E28: returning from Big Fire"),
        ((*MOVE, "approve R1 GLN but not E28"), "E21, E22 and E26: 1201A, Line Fire"),
        (("release R1 E21",), "E21: returning from Big Fire"),
        (("drop R1 E21",), "E22, E26 and E28: 1201A, Big Fire, at the incident"),
        (("release R1 E21", *MOVE, "approve R1 GLN"), "E21: returning from Big Fire"),
        (("swap R1 E21 E23 because closer", "approve R1 GLN"), "E23: dispatched to join 1201A"),
    ],
)
def test_status_says_where_each_engine_is(there, steps, expected):
    say(there, *steps)
    assert expected in there.fire_chief("GLN").texts("status")
    assert expected in there.bc("GLN").texts("status")


def test_status_tells_an_officer_who_was_released_alone(there):
    leader = there.leader()
    say(there, "release R1 leader")
    assert "You are returning from Big Fire" in leader.texts("status")


def test_status_shows_a_yes_and_the_engines_held_on_it(chief_of_four):
    chief_of_four.texts(f"APPROVE {code_of(chief_of_four.desk)}")
    said = chief_of_four.texts("status")
    assert "E21, E22, E26 and E28: held for Big Fire" in said
    assert "Approved: May Glendale send" in said


def test_status_shows_a_no(chief_of_four):
    chief_of_four.texts(f"DENY {code_of(chief_of_four.desk)}")
    assert "Denied: May Glendale send" in chief_of_four.texts("status")


def test_status_shows_an_objection(there):
    chief = there.fire_chief("GLN")
    chief.texts(f"DENY {code_of(there)}")
    assert "Your objection stands" in chief.texts("status")


def test_status_is_not_cut_short(there):
    say(there, "request planned Oak Fire at Chico units E23", "reassign R1 Line Fire at Redding")
    say(there, "approve R1")
    said = there.fire_chief("GLN").texts("status")
    assert len(said) > 306
    assert said.endswith("AVAILABLE, BACKFILL or OOS.")


def test_withdrawing_an_objection_says_that_a_no_to_the_move_stands(there):
    chief = there.fire_chief("GLN")
    chief.texts(f"DENY {code_of(there)}")
    say(there, "reassign R1 Line Fire at Chico", "approve R1", "deny R1 GLN")
    assert "Its no to Line Fire stands too" in chief.writes("withdraw objection")


def test_an_objection_after_the_release_speaks_of_no_recall(there):
    code = code_of(there)
    say(there, "release R1")
    said = there.fire_chief("GLN").texts(f"DENY {code}")
    assert "Your objection has gone" in said
    assert "called back" not in said


@pytest.mark.parametrize("greeting", ["hi", "Hello", "hey", "Hi there"])
def test_a_greeting_holds_nothing(sent, greeting):
    chief = sent.fire_chief("GLN")
    assert chief.texts(greeting).startswith("Hello.")
    assert "Nothing more goes" not in chief.texts("status")


@pytest.mark.parametrize(
    ("then", "expected"),
    [("nothing", "May Glendale send"), ("no", "Denied:"), ("silence", "counts as no")],
)
def test_a_yes_that_was_asked_for_afresh_is_not_said_to_stand(chief_of_four, then, expected):
    chief, desk = chief_of_four, chief_of_four.desk
    chief.writes("yes")
    say(desk, "correct R1 severity extreme")
    if then == "no":
        chief.texts(f"DENY {code_of(desk)}")
    if then == "silence":
        desk.wait(minutes=32)
    said = chief.texts("status")
    assert expected in said
    assert "Approved" not in said
    assert "Big Fire stands" not in said + chief.texts("APPROVE")


def test_status_names_the_engines_and_the_fire_that_an_answer_was_for(there):
    chief = there.fire_chief("GLN")
    say(there, "reassign R1 Oak Fire at Malibu", "approve R1")
    assert "Big Fire" in chief.texts("status").partition("Approved:")[2]
    assert "yes for Oak Fire" not in chief.texts("APPROVE")
    say(there, "reassign R1 Camp Fire at Chico", "approve R1")
    chief.texts(f"APPROVE {code_of(there)} only E22")
    assert "Approved except GLN E21, GLN E26 and GLN E28" in chief.texts("status")


def test_status_names_what_is_out_of_service(there):
    say(there, "oos E23 pump failed")
    assert "Out of service: E23." in there.bc("GLN").texts("status")


def test_an_old_button_does_not_end_a_second_trip_on_the_same_team(there):
    chief = there.bc("GLN")
    say(there, "release R1 E21")
    there.skip(hours=6)
    chief.types("home")
    offer = chief.answer
    say(there, "home R1 E21", "add R1 E21 because needed", "approve R1 GLN")
    there.skip(minutes=20)
    assert "has been sent back to 1201A" in chief.clicks("Home: E21", offer)
    assert "has been sent back to 1201A" in chief.texts("home R1 E21")
    assert there.statuses()["E21"] == "out"
    assert "GLN E21 is home" in say(there, "release R1 E21", "home R1 E21")


def test_a_bare_home_does_not_free_a_team_on_its_second_trip(there):
    say(there, "release R1")
    there.skip(hours=6)
    say(there, "home R1 E21", "request immediate Hill Fire at Malibu units E21", "fill R2")
    say(there, "enroute R2", "arrived R2")
    leader = there.leader("R2")
    said = leader.texts("home")
    assert "Who is home?" in said
    assert there.statuses()["E21"] == "out"
    leader.texts(said.rpartition("reply: ")[2].partition(".")[0])
    assert there.request("R2").state == "home"


def test_status_says_when_engines_are_to_leave(chief_of_four):
    desk = chief_of_four.desk
    say(desk, "correct R1 report tomorrow 1800")
    desk.approve_all()
    say(desk, "fill R1")
    assert "E28: to leave for Big Fire (1201A) at" in chief_of_four.texts("status")


def test_a_late_home_for_a_held_engine_does_not_advise_dropping_it(chief_of_four):
    said = chief_of_four.desk.coordinator.types("home E21")
    assert "is held for 1201A" in said
    assert "drop" not in said


@pytest.fixture
def two_teams(there):
    say(there, "request planned Oak Fire at Malibu units E23")
    there.approve_all()
    say(there, "fill R2", "enroute R2")
    there.skip(hours=2)
    say(there, "arrived R2")
    return there


@pytest.mark.parametrize(("verb", "status"), [("release", "returning"), ("home", "quarters")])
def test_engines_of_two_teams_get_a_button_for_each_team(two_teams, verb, status):
    coordinator = two_teams.coordinator
    assert "on different teams" in coordinator.types(f"{verb} E21 E23 E22")
    asked = coordinator.answer
    first, second = asked.buttons
    assert first == f"{verb.capitalize()} 1201A E21 E22"
    coordinator.clicks(first, asked)
    assert [two_teams.statuses()[unit] for unit in ("E21", "E22", "E23")] == [status, status, "out"]
    coordinator.clicks(second, asked)
    assert two_teams.statuses()["E23"] == status


@pytest.mark.parametrize("command", ["home R1 E23", "release R1 E23", "drop R1 E23"])
def test_an_engine_of_another_team_is_not_taken_for_a_misspelling(two_teams, command):
    said = two_teams.coordinator.types(command)
    assert "GLN E23 is out with" in said
    assert "Did you mean" not in said


def test_an_engine_on_neither_team_is_left_out_of_both_buttons(two_teams):
    coordinator = two_teams.coordinator
    assert "GLN E24 is in quarters" in coordinator.types("release E21 E24 E23")
    asked = coordinator.answer
    for label in asked.buttons:
        assert "is released" in coordinator.clicks(label, asked)
    assert [two_teams.statuses()[unit] for unit in ("E21", "E23")] == ["returning", "returning"]


def test_a_button_for_one_of_two_teams_says_what_goes_out_of_service(two_teams):
    coordinator = two_teams.coordinator
    coordinator.types("release E21 E23 because pump failed")
    asked = coordinator.answer
    coordinator.clicks("Release 1201A E21, out of service", asked)
    coordinator.clicks("Release 1204A E23", asked)
    say(two_teams, "home E21", "home E23")
    assert "out of service" in coordinator.types("status E21")
    assert "out of service" not in coordinator.types("status E23")


def test_backfill_with_the_wrong_team_says_which_it_is_on(two_teams):
    said = two_teams.coordinator.types("backfill R2 E21 done")
    assert "not a unit that is away with 1204A" in said
    assert "GLN E21 is out with 1201A" in said


@pytest.mark.parametrize("verb", ["home", "release"])
def test_a_breakdown_in_a_separate_remark_has_its_own_button(there, verb):
    coordinator = there.coordinator
    coordinator.types(f"{verb} E21, E22 broke down in Bakersfield")
    asked = coordinator.answer
    coordinator.clicks(f"{verb.capitalize()} 1201A E21", asked)
    coordinator.clicks("E22 is out of service", asked)
    say(there, "release R1", "home R1")
    assert "out of service" in coordinator.types("status E22")


def test_the_last_unit_home_names_the_officers_with_it(there):
    say(there, "release R1")
    said = say(there, f"home R1 {' '.join(there.request().units)}")
    assert "That includes Burbank BC A" in said
