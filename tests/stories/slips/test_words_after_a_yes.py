"""A Fire Chief who writes again after a yes, in words that may take it back."""

import pytest

from tests.stories.slips.kit import FOUR, code_of, going, say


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
    assert "needs confirming" in chief.desk.card().shown
    assert f'had written: "{words}"' in coordinator.types("fill R1")
    assert chief.desk.request().state == "open"
    coordinator.picks("Take the yes back")
    assert going(chief) == set()


def test_the_desk_can_say_that_the_yes_stands(chief, coordinator):
    chief.writes("call me in the morning")
    coordinator.types("fill R1")
    coordinator.picks("The yes stands")
    coordinator.picks("Fill")
    assert (chief.desk.request().state, going(chief)) == ("dispatched", FOUR)


def test_so_can_the_chief_but_no_other(chief, coordinator):
    chief.writes("call me in the morning")
    assert "Only" in chief.desk.fire_chief("PAS").types("approve R1 GLN reinstated")
    chief.clicks("The yes stands: Big Fire")
    coordinator.sees("The yes from Glendale for 1201A (R1) stands")
    assert "is dispatched" in coordinator.types("fill R1")


def test_an_old_button_does_not_settle_newer_words(chief, coordinator):
    chief.writes("call me in the morning")
    coordinator.types("fill R1")
    chief.writes("do not send them")
    assert "do not send them" in coordinator.picks("The yes stands")
    assert '"call me in the morning", "do not send them"' in coordinator.types("fill R1")


def test_a_team_already_sent_by_radio_is_still_recorded(chief, coordinator):
    chief.desk.wait(minutes=4)
    chief.writes("do not send them")
    assert "is dispatched" in coordinator.types("fill R1 1402")


@pytest.mark.parametrize(
    "words", ["thanks", "ok", "yes", "approved", "status", "my yes stands", "thank you, be safe"]
)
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
        ("writes", "and 26"),
        ("writes", "sorry 26"),
        ("texts", "E26"),
        ("writes", "only 21 and 26"),
        ("writes", "21 and 26"),
        ("texts", "just 21"),
        ("texts", "Help, wrong button, do NOT send"),
        ("texts", "status changed, hold all engines"),
        ("writes", "good luck finding other engines"),
        ("types", "deny"),
        ("types", "hold on do not send them"),
        ("types", "withdraw approval"),
    ],
)
def test_any_refused_words_hold_the_team(chief, coordinator, how, words):
    getattr(chief, how)(words)
    coordinator.sees(words, "Please phone")
    assert "Nothing was sent" in coordinator.types("fill R1")


@pytest.mark.parametrize(
    "words",
    [
        "hold everything, nobody leaves",
        "no to both",
        "no I changed my mind",
        "no, and pull Big Fire",
        "deny R2 and keep everybody home",
    ],
)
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


def test_a_no_by_text_that_reaches_another_team_holds_it(chief, coordinator):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.texts(f"DENY {code_of(chief.desk, 'R2')} and pull Big Fire")
    assert "Nothing was sent" in coordinator.types("fill R1")


def test_a_no_with_a_reason_of_its_own_holds_no_other_team(chief, coordinator):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    assert "Denied" in chief.types("deny R2 short staffed")
    assert "is dispatched" in coordinator.types("fill R1")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        (["fill R1", "drop R1 E22"], []),
        (["fill R1", "swap R1 E22 E23"], []),
        (["fill R1"], ["cancel R1"]),
        (["fill R1", "cancel R1"], []),
        (["fill R1", "enroute R1"], ["release R1"]),
        (["fill R1", "reassign R1 Oak Fire at Malibu", "approve R1"], []),
    ],
)
def test_an_undo_sends_nobody_on_a_yes_in_doubt(chief, coordinator, before, after):
    say(chief.desk, *before)
    chief.writes("good, do not send them there")
    for step in after:
        coordinator.types(step)
    stood = chief.desk.statuses(), chief.desk.request().incident
    assert "Nothing was sent" in coordinator.types("undo R1")
    assert (chief.desk.statuses(), chief.desk.request().incident) == stood
    coordinator.picks("The yes stands")
    coordinator.types("undo R1")
    coordinator.picks(next(b for b in coordinator.answer.buttons if b.startswith("Take back")))
    assert (chief.desk.statuses()["E22"], chief.desk.request().incident) == ("out", "Big Fire")


def test_words_after_a_cancellation_hold_the_team_if_it_is_undone(chief, coordinator):
    coordinator.types("cancel R1")
    chief.writes("good, I needed them")
    coordinator.types("undo R1")
    assert "Nothing was sent" in coordinator.types("fill R1")


def test_an_objection_with_an_older_code_holds_a_move(chief, coordinator):
    desk, first = chief.desk, code_of(chief.desk)
    say(desk, "fill R1", "reassign R1 Oak Fire at Chico", "approve R1")
    chief.texts(f"APPROVE {code_of(desk)}")
    chief.texts(f"DENY {first}")
    desk.approve_all()
    assert desk.request().incident == "Big Fire"
    coordinator.sees("Please decide", "had objected")


def test_whoever_gave_the_yes_while_acting_can_still_hold_it(chief_of_four):
    desk = chief_of_four.desk
    acting = desk.bc("GLN", "B")
    chief_of_four.types("acting Glendale BC B")
    acting.types("approve R1")
    desk.approve_all()
    chief_of_four.types("acting none")
    acting.writes("wait don't send")
    assert "wait don't send" in desk.coordinator.types("fill R1")


@pytest.mark.parametrize("how", ["writes", "texts"])
def test_a_chief_is_told_of_the_hold_and_can_lift_it_the_same_way(chief, coordinator, how):
    said, code = getattr(chief, how)("wait"), code_of(chief.desk)
    assert "Nothing more goes" in said
    assert how == "writes" or f"If your yes stands, reply APPROVE {code}" in said
    coordinator.sees("Nothing more goes until you or they confirm")
    getattr(chief, how)("my yes stands" if how == "writes" else f"APPROVE {code}")
    assert "is dispatched" in coordinator.types("fill R1")


@pytest.mark.parametrize("words", ["wait don't send", "no wait", "ok wait", "send none of them"])
def test_the_first_button_takes_the_yes_back(chief, words):
    chief.writes(words)
    buttons = list(chief.reply.buttons)
    assert (buttons[0], buttons[-1]) == ("Take the yes back: Big Fire", "The yes stands: Big Fire")
    assert "Fill" not in buttons


def test_a_buttons_words_do_what_it_does(chief):
    assert "The yes is taken back" in chief.writes("take my yes back")


def test_taking_a_yes_back_is_no_answer_to_another_question(chief, coordinator):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(minutes=1)
    chief.writes("take my yes back")
    assert "E23" in chief.desk.request("R2").units
    assert "Nothing was sent" in coordinator.types("fill R1")


def test_the_card_of_a_team_that_has_gone_quotes_the_chief(chief, coordinator):
    coordinator.types("fill R1")
    assert "This calls nobody back" in chief.writes("no more of mine")
    assert 'had written: "no more of mine"' in chief.desk.card().shown


def test_a_text_after_the_dispatch_is_not_told_that_the_team_has_stopped(chief, coordinator):
    coordinator.types("fill R1")
    assert "nobody is called back" in chief.texts("wait")


def test_good_luck_to_an_open_question_is_asked_about(chief_of_four):
    chief_of_four.writes("good luck")
    assert "Deny: Big Fire" in chief_of_four.reply.buttons


@pytest.mark.parametrize("before", ["thanks", "wait"])
@pytest.mark.parametrize(
    "words", ["the yes stands but not E22", "yes stands for E21 only", "my yes stands only 2"]
)
def test_a_yes_that_stands_for_only_some_sends_nobody_yet(chief, coordinator, before, words):
    chief.writes(before)
    chief.writes(words)
    assert "Send fewer: Big Fire" in chief.reply.buttons
    assert words in coordinator.types("fill R1")
    assert chief.desk.request().state == "open"


def test_an_urgent_report_from_a_chief_holds_the_team_too(chief, coordinator):
    chief.writes("emergency here, keep my engines home")
    assert "keep my engines home" in coordinator.types("fill R1")
    assert chief.desk.request().state == "open"


@pytest.mark.parametrize("words", ["no wait", "DENY 123", "approve only E21"])
def test_a_text_says_once_how_the_yes_stands(chief, words):
    said = chief.texts(words)
    assert said.count(f"DENY {code_of(chief.desk)}") == 1
    assert "Big Fire stands" not in said


def test_a_text_about_a_move_names_where_it_is_to(chief):
    say(chief.desk, "fill R1", "reassign R1 Oak Fire at Chico", "approve R1")
    chief.texts(f"APPROVE {code_of(chief.desk)}")
    assert "Nothing more goes to Oak Fire" in chief.texts("wait")


def test_keeping_a_second_engine_back_does_not_send_the_first(chief, coordinator):
    chief.writes("keep E22 home")
    assert "Nothing goes until that is confirmed" in chief.writes("approve but not E28")
    chief.desk.approve_all()
    assert 'had written: "keep E22 home"' in coordinator.types("fill R1")


@pytest.mark.parametrize("words", ["approve but not E22", "approve only E21 E26 E28"])
def test_a_smaller_yes_that_answers_the_doubt_lifts_the_hold(chief, coordinator, words):
    chief.writes("keep E22 home")
    chief.writes(words)
    chief.desk.approve_all()
    assert "is dispatched" in coordinator.types("fill R1")


def test_the_desk_sees_all_the_words_or_that_some_are_left_out(chief, coordinator):
    for words in ("hang on", "keep E22 home", "driving", "call me", "hmm"):
        chief.writes(words)
    assert '"hang on", "keep E22 home", "driving"' in coordinator.types("fill R1")
    for _ in range(5):
        chief.writes("hmm")
    assert '"hang on", "…", "hmm"' in coordinator.types("fill R1")


def test_a_no_written_before_the_next_question_came_holds_the_first_team(chief, coordinator):
    chief.writes("actually no", held=True)
    delayed = chief.written
    chief.desk.wait(seconds=2)
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.is_heard(delayed)
    assert "Nothing was sent" in coordinator.types("fill R1")


def test_a_no_to_the_next_team_offers_to_take_back_the_first(chief):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(minutes=3)
    assert "Denied" in chief.writes("sorry no")
    chief.clicks("Also take back: Big Fire", chief.reply)
    assert going(chief) == set()


def test_a_late_answer_about_another_team_holds_nothing(chief, coordinator):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    code = code_of(chief.desk, "R2")
    chief.desk.wait(minutes=31)
    chief.texts(f"APPROVE {code}")
    coordinator.sees("Oak Fire", f"APPROVE {code}", "too late to count")
    assert "needs confirming" not in chief.desk.card().shown


def test_both_the_chief_and_the_desk_are_shown_how_to_send_fewer(chief, coordinator):
    assert f"APPROVE {code_of(chief.desk)} only UNITS" in chief.texts("yes but not 28")
    coordinator.types("fill R1")
    coordinator.picks("Send fewer")
    coordinator.submits({"Check those that may go": ["GLN E21", "GLN E22", "GLN E26"]})
    chief.desk.approve_all()
    assert "is dispatched" in coordinator.types("fill R1")
    assert going(chief) == FOUR - {"E28"}


@pytest.mark.parametrize("words", ["but only 2", "actually no", "no"])
def test_a_correction_just_after_a_yes_is_not_put_on_another_team(chief, coordinator, words):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(seconds=30)
    assert "Which teams is that for?" in chief.writes(words)
    assert "waiting for approval from" in chief.desk.card("R2").shown
    assert "to Big Fire?" in coordinator.types("fill R1")
    assert chief.desk.request().state == "open"


@pytest.mark.parametrize("words", ["deny R2", "approve only E23"])
def test_an_answer_that_says_which_team_is_recorded_at_once(chief, coordinator, words):
    chief.desk.open("planned Oak Fire at Chico units E23 E24")
    chief.desk.wait(seconds=30)
    chief.writes(words)
    assert "E24" not in chief.desk.request("R2").units
    assert "is dispatched" in coordinator.types("fill R1")


def test_with_two_teams_every_answer_button_names_its_fire(chief_of_four):
    chief_of_four.desk.open("planned Oak Fire at Chico units E23 E24")
    chief_of_four.writes("yes to Big Fire, no to Oak Fire")
    buttons = list(chief_of_four.reply.buttons)
    assert "Deny: Big Fire" in buttons
    assert "Show what I am asked" in buttons
    assert all("Fire" in label for label in buttons if label.startswith(("Approve", "Deny")))


def test_two_teams_for_one_fire_get_a_button_each(chief):
    chief.desk.open("planned Big Fire at Fresno units E23 E24")
    chief.desk.approve_all("R2")
    chief.writes("wait")
    for start in ("Take the yes back", "The yes stands"):
        assert sum(label.startswith(start) for label in chief.reply.buttons) == 2
