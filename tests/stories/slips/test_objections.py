"""A Fire Chief who objects after the team has gone."""

import pytest

from tests.stories.slips.kit import FOUR, going, swap


@pytest.fixture
def chief(chief_of_four):
    return chief_of_four


def object_after_dispatch(chief):
    chief.types("approve")
    chief.desk.coordinator.types("approve R1 BRK")
    assert "is dispatched" in chief.desk.coordinator.types("fill R1 short")
    chief.types("approve but not E22")
    chief.picks("Tell the center I object")


def test_an_objection_names_the_engine(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.sees("Glendale now objects", "E22 should not go")
    assert "has since objected" in chief.desk.card().shown


def test_the_export_marks_a_yes_for_as_long_as_it_is_objected_to(chief):
    def objected():
        (request,) = chief.desk.export()["requests"]
        return [each["agency"] for each in request["approvals"] if each["objected_at"]]

    object_after_dispatch(chief)
    assert objected() == ["GLN"]
    chief.types("approve")
    chief.picks("Withdraw the objection")
    assert objected() == []


def test_a_yes_that_was_objected_to_is_asked_for_again_if_the_dispatch_is_undone(chief):
    desk = chief.desk
    object_after_dispatch(chief)
    desk.wait(minutes=1)
    desk.coordinator.types("undo R1")
    chief.sees("You are asked again because you objected")
    assert ("GLN", "pending") in desk.request().asked
    assert "is dispatched" not in desk.coordinator.types("fill R1 short")
    chief.types("approve")
    assert "is dispatched" in desk.coordinator.types("fill R1 short")
    assert "objected" not in desk.card().shown


@pytest.mark.parametrize("step", ["cancel R1", "drop R1 E22"])
def test_an_undo_sends_nothing_again_over_an_objection(chief, step):
    object_after_dispatch(chief)
    chief.desk.coordinator.types(step)
    coordinator = chief.desk.coordinator
    assert "Glendale has objected" in coordinator.types("undo R1")
    assert "no longer objects" in coordinator.picks("Withdraw the objection")
    coordinator.types("undo R1")
    assert "Taken back" in coordinator.picks(coordinator.answer.buttons[-1])
    assert going(chief) == FOUR


def test_only_its_own_chief_or_the_desk_withdraws_an_objection(chief):
    object_after_dispatch(chief)
    chief.desk.fire_chief("PAS").types("approve R1 GLN reinstated")
    chief.types("approve")
    assert "has since objected" in chief.desk.card().shown
    chief.picks("Withdraw the objection")
    chief.desk.coordinator.sees("Glendale no longer objects")
    assert "objected" not in chief.desk.card().shown


def test_an_objection_does_not_stop_a_mistyped_place_from_being_taken_back(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.types("correct R1 place Malibu")
    assert "Taken back" in chief.desk.coordinator.types("undo R1")
    assert chief.desk.request().place.startswith("Fresno")


def test_a_replacement_waits_for_a_new_yes_after_an_objection(chief):
    object_after_dispatch(chief)
    swap(chief, "E22", "E23")
    assert ("GLN", "pending") in chief.desk.request().asked
    chief.types("approve")
    chief.desk.coordinator.sees("GLN E23 dispatched to join")
    swap(chief, "E21", "E24")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_an_objection_keeps_its_reason(chief):
    object_after_dispatch(chief)
    chief.types("deny because we have our own fire")
    chief.picks("Tell the center I object")
    chief.desk.coordinator.sees("Glendale now objects", "we have our own fire")


def objects(chief):
    return "has since objected" in chief.desk.card().shown


def test_an_old_button_does_not_withdraw_a_newer_objection(chief):
    coordinator = chief.desk.coordinator
    object_after_dispatch(chief)
    coordinator.types("approve R1 GLN")
    old = coordinator.answer
    chief.writes("I withdraw my objection")
    assert "already withdrawn" in coordinator.clicks("Withdraw the objection", old)
    chief.desk.wait(minutes=5)
    chief.types("deny because of a second fire in town")
    chief.picks("Tell the center I object")
    swap(chief, "E21", "E23")
    said = coordinator.clicks("Withdraw the objection", old)
    assert "nothing was done. Glendale objected at 14:05" in said.replace("\n", " ")
    assert ("GLN", "pending") in chief.desk.request().asked
    assert "Now dispatched: GLN E23" in coordinator.picks(
        "Withdraw the objection, which may send E23"
    )
    chief.sees("Glendale no longer objects")


@pytest.mark.parametrize(
    "words",
    [
        "I withdraw my objection",
        "withdraw objection",
        "objection withdrawn",
        "We no longer object.",
    ],
)
def test_an_objection_is_withdrawn_in_plain_words(chief, words):
    object_after_dispatch(chief)
    assert "no longer objects" in chief.writes(words)
    assert not objects(chief)


@pytest.mark.parametrize(
    "words",
    ["yes", "no objection", "ok", "no", "I do not withdraw my objection", "withdraw objection?"],
)
def test_other_words_leave_it_standing_and_offer_to_withdraw_it(chief, words):
    object_after_dispatch(chief)
    assert "yes still stands" not in chief.writes(words)
    assert objects(chief)
    assert "no longer objects" in chief.clicks("Withdraw the objection: Big Fire")


@pytest.mark.parametrize("words", ["APPROVE {}", "withdraw objection"])
def test_an_objection_is_withdrawn_by_text_as_the_answer_says(chief, words):
    object_after_dispatch(chief)
    with chief.desk.bot.desk.read() as tx:
        (code,) = (each.codes[-1] for each in tx.subject("R1").approvals if each.objected_at)
    before = len(chief.desk.coordinator.messages())
    said = chief.texts(words.format(code))
    assert f"reply WITHDRAW OBJECTION {code}" in said
    assert objects(chief)
    since = chief.desk.coordinator.messages()[before:]
    assert not any("yes still stands" in each.shown for each in since)
    assert "no longer objects" in chief.texts(f"WITHDRAW OBJECTION {code}")
    assert not objects(chief)


def test_an_undo_does_not_turn_a_team_back_to_the_incident_objected_to(chief):
    coordinator = chief.desk.coordinator
    object_after_dispatch(chief)
    coordinator.types("reassign R1 Line Fire at Malibu")
    coordinator.types("approve R1")
    coordinator.types("approve R1 GLN")
    assert chief.desk.request().incident == "Line Fire"
    assert "Glendale has objected" in coordinator.types("undo R1")
    assert chief.desk.request().incident == "Line Fire"


def test_the_card_shows_an_objection_while_a_move_is_asked_about(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.types("reassign R1 Park Fire at Chico")
    assert chief.desk.request().incident == "Big Fire"
    assert objects(chief)


def test_a_swap_is_undone_once_the_objection_is_withdrawn(chief):
    coordinator = chief.desk.coordinator
    object_after_dispatch(chief)
    swap(chief, "E21", "E23")
    coordinator.types("undo R1")
    coordinator.picks("Withdraw the objection, which may send E23")
    coordinator.types("undo R1")
    coordinator.picks("Take back the change to the team")
    assert going(chief) == FOUR
    assert "E23" not in chief.desk.request().units


@pytest.mark.parametrize(
    ("answer", "said"), [("approve", "withdrawn or settled"), ("deny", "No objection stands")]
)
def test_a_later_answer_for_the_whole_team_settles_an_objection(chief, answer, said):
    object_after_dispatch(chief)
    chief.types("approve")
    old = chief.answer
    chief.desk.coordinator.types("undo R1")
    chief.types(answer)
    assert said in chief.clicks("Withdraw the objection", old)


def test_a_no_to_a_replacement_leaves_the_objection_to_be_withdrawn(chief):
    object_after_dispatch(chief)
    swap(chief, "E21", "E23")
    chief.types("deny")
    chief.types("approve")
    assert "no longer objects" in chief.picks("Withdraw the objection")


def test_a_coordinator_who_enters_an_objection_is_not_told_to_phone_the_center(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.types("deny R1 BRK")
    assert "until you release" in chief.desk.coordinator.picks("Record the objection")
    chief.desk.fire_chief("BRK").sees("Burbank now objects")


def test_the_desk_says_whose_objection_is_withdrawn_if_there_are_two(chief):
    coordinator = chief.desk.coordinator
    object_after_dispatch(chief)
    coordinator.types("deny R1 BRK instead")
    assert "Say whose objection" in coordinator.types("withdraw objection R1")
    assert "Glendale no longer objects" in coordinator.types("Glendale withdrew its objection")
    assert "Burbank no longer objects" in coordinator.types("withdraw objection R1")


def ask_about_another_team(desk):
    desk.open("planned Oak Fire at Chico units E23 E24")
    desk.wait(minutes=1)
    assert ("GLN", "pending") in desk.request("R2").asked


def test_an_objection_is_withdrawn_while_another_team_is_asked_about(chief):
    object_after_dispatch(chief)
    ask_about_another_team(chief.desk)
    assert "no longer objects" in chief.writes("withdraw objection")
    assert ("GLN", "pending") in chief.desk.request("R2").asked


def test_an_objection_is_withdrawn_in_words_after_a_cancellation(chief):
    object_after_dispatch(chief)
    chief.desk.coordinator.types("cancel R1")
    assert "no longer objects" in chief.writes("withdraw objection")
    assert "Taken back" in chief.desk.coordinator.types("undo R1")


def test_an_objection_is_not_withdrawn_for_some_units(chief):
    object_after_dispatch(chief)
    assert "all of its units or none" in chief.writes("withdraw objection only E22")
    assert objects(chief)
    assert chief.reply.buttons == ["Withdraw the objection"]


@pytest.fixture
def sent(chief):
    chief.types("approve")
    chief.desk.coordinator.types("approve R1 BRK")
    assert "is dispatched" in chief.desk.coordinator.types("fill R1 short")
    return chief


@pytest.mark.parametrize(
    "words",
    [
        "I object",
        "We object because we have our own fire",
        "I object to the hotel",
        "I withdraw my approval",
        "withdraw my yes",
    ],
)
def test_words_that_may_be_an_objection_reach_the_desk_and_offer_the_button(sent, words):
    sent.writes(words)
    sent.desk.coordinator.sees(words, "confirm the yes")
    assert not objects(sent)
    sent.clicks("Object: Big Fire")
    assert objects(sent)


def test_a_refused_text_from_a_chief_who_said_yes_says_how_to_object(sent):
    assert "To object, reply DENY" in sent.texts("I withdraw my approval")
    sent.desk.coordinator.sees("I withdraw my approval", "confirm the yes")


def test_i_object_is_not_guessed_at_while_another_question_is_open(sent):
    ask_about_another_team(sent.desk)
    sent.writes("I object")
    assert {"Deny: Oak Fire", "Object: Big Fire"} <= set(sent.reply.buttons)
    assert ("GLN", "pending") in sent.desk.request("R2").asked


@pytest.mark.parametrize(
    "words", ["withdraw objection", "denied", "cancel R7, firefighter injured"]
)
def test_refused_words_from_someone_who_was_not_asked_reach_the_desk(sent, words):
    assert "passed to the desk" in sent.desk.bc("PAS").writes(words)
    sent.desk.coordinator.sees(f'wrote: "{words}"')


def test_a_second_yes_does_not_trouble_the_desk(sent):
    assert "passed to the desk" not in sent.writes("approved")


def test_the_desk_must_say_whose_yes_it_takes_back(sent):
    assert "Say whose yes" in sent.desk.coordinator.types("deny R1 instead")
    assert not objects(sent)


def test_an_objection_is_not_withdrawn_in_another_fires_name(chief):
    object_after_dispatch(chief)
    assert "may mean another incident" in chief.writes("withdraw objection Line Fire")
    assert objects(chief)


def test_an_undo_does_not_offer_to_withdraw_what_the_chief_has_since_said(sent):
    sent.desk.coordinator.types("deny R1 GLN instead")
    sent.types("deny R1 GLN instead")
    sent.desk.coordinator.types("undo R1")
    assert sent.desk.coordinator.answer.buttons == ["Take back the dispatch"]


def test_a_no_after_news_of_a_swap_offers_to_object(sent):
    swap(sent, "E21", "E23")
    sent.desk.wait(minutes=1)
    sent.writes("no")
    sent.clicks("Object: Big Fire")
    assert objects(sent)


def test_a_no_texted_to_a_withdrawn_question_says_how_to_object_and_reaches_the_desk(chief):
    object_after_dispatch(chief)
    swap(chief, "E21", "E23")
    with chief.desk.bot.desk.read() as tx:
        code = tx.subject("R1").pending[0].codes[-1]
    chief.writes("withdraw objection")
    said = chief.texts(f"DENY {code}")
    chief.desk.coordinator.sees(f"DENY {code}", "confirm the yes")
    chief.texts("DENY " + said.partition("To object, reply DENY ")[2][:4])
    assert objects(chief)


def test_a_swap_says_that_its_replacement_waits_and_whom_the_reason_is_about(chief):
    object_after_dispatch(chief)
    said = chief.desk.coordinator.types("swap R1 E21 E23 because pump failed")
    assert "GLN E23 does not go until it is approved" in said
    assert "in place of GLN E21: pump failed" in said


@pytest.mark.parametrize(
    ("entered", "way_back", "stands"),
    [
        (["deny R1 GLN instead"], "Withdraw the objection", False),
        (["deny R1 GLN instead", "withdraw objection R1"], "Record the objection", True),
    ],
)
def test_an_undo_after_a_mistaken_entry_does_not_recall_the_team(sent, entered, way_back, stands):
    coordinator = sent.desk.coordinator
    for each in entered:
        coordinator.types(each)
    assert "An undo would take back the dispatch" in coordinator.types("undo R1")
    coordinator.picks(way_back)
    assert (sent.desk.request().state, objects(sent)) == ("dispatched", stands)


@pytest.mark.parametrize("entered", ["deny R1 GLN instead", "approve R1 GLN only E21"])
def test_an_undo_after_a_changed_yes_does_not_cancel_the_request(chief, entered):
    chief.types("approve")
    chief.desk.coordinator.types(entered)
    chief.desk.coordinator.types("undo R1")
    assert chief.desk.request().state == "open"


def test_a_yes_taken_back_by_mistake_is_told_to_its_chief_and_can_be_asked_for_again(chief):
    coordinator = chief.desk.coordinator
    chief.types("approve")
    before = len(chief.messages())
    coordinator.types("deny R1 GLN instead")
    assert "denied" in chief.messages()[before].shown
    assert "An undo cannot take back" in coordinator.types("undo R1")
    coordinator.picks("Ask again")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_the_button_that_passes_over_an_entry_takes_back_one_step_only(sent):
    coordinator = sent.desk.coordinator
    coordinator.types("deny R1 GLN instead")
    coordinator.types("undo R1")
    question = coordinator.answer
    assert "Taken back: the dispatch" in coordinator.clicks("Take back the dispatch", question)
    assert "nothing was taken back" in coordinator.clicks("Take back the dispatch", question)
