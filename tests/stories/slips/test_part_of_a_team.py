"""A remark about one engine, after a list of others, does not put it on that list."""

import re

import pytest

from tests.stories.slips.kit import say


@pytest.fixture
def chief(open_centre):
    """Is asked about E28 and E29."""
    desk = open_centre()
    desk.open("planned Big Fire at Fresno")
    return desk.fire_chief("GLN")


@pytest.mark.parametrize(
    "words",
    [
        "only E29, E28 broke down",
        "only E29. E28 pump failed",
        "only E29 E28 is out of service",
        "only E29, E28 - pump failed",
        "only E29, E28 no crew",
        "only E29, E28 stays home",
        "only E29 and E28 is needed here",
        "only E29, E28 can't go",
        "only E29, E28 for us",
        "only E29, E28 is fine",
        "only E29 -E28",
        "but not E28, E29 ok",
        "without E28, send E29",
    ],
)
def test_the_engine_that_a_chief_is_keeping_is_not_approved(chief, words):
    assert "may be a separate remark" in chief.types(f"approve {words}")
    assert ("GLN", "pending") in chief.desk.request().asked
    chief.picks(next(iter(chief.answer.buttons)))
    assert {"E28", "E29"}.intersection(chief.desk.request().units) == {"E29"}


@pytest.mark.parametrize("words", ["E29, E28 is out of service", "but not E28, E29 can go"])
def test_nothing_is_recorded_of_any_list_that_runs_into_a_remark(chief, words):
    assert "may be a separate remark" in chief.types(f"approve {words}")
    assert ("GLN", "pending") in chief.desk.request().asked


def test_the_whole_list_is_one_tap_away(chief):
    chief.types("approve only E28, E29 crews are ready")
    assert "may send E28 and E29" in chief.picks(list(chief.answer.buttons)[1])


@pytest.mark.parametrize(
    "words", ["only E28, E29", "only E28, E29 please", "only E28 and E29, good luck"]
)
def test_a_plain_list_is_not_asked_about(chief, words):
    assert "may send E28 and E29" in chief.types(f"approve {words}")


@pytest.mark.parametrize("words", ["approve but not E28, pump failed", 'deny because "E28 broke"'])
def test_an_answer_that_speaks_of_a_breakdown_offers_to_record_it(chief, words):
    chief.types(words)
    assert ("GLN", "pending") not in chief.desk.request().asked
    assert list(chief.answer.buttons)[-1:] == ["E28 is out of service"]
    chief.picks("E28 is out of service")
    assert chief.desk.statuses()["E28"] == "out_of_service"


def test_only_the_engine_after_because_is_offered_as_broken(chief):
    chief.types("approve only E29 because E28 broke down")
    assert [each for each in chief.answer.buttons if "service" in each] == ["E28 is out of service"]


@pytest.mark.parametrize(
    "words",
    ["yes 28, 29 stays", "yes 28, 29 no", "only 28. 29 good", "send 28 and 29 stay", "only 28 -29"],
)
def test_a_short_reply_is_not_split_against_its_commas(chief, words):
    assert "leaves nothing" not in chief.writes(words)
    assert ("GLN", "pending") in chief.desk.request().asked


def test_a_yes_that_names_the_broken_engine_offers_to_leave_it_out(chief):
    chief.types("approve, E29 is broken")
    assert "only GLN E28" in chief.picks("Approve 1201A all but E29")


@pytest.mark.parametrize(
    "remark",
    [", E26 is ready", ", send E26, IC agrees", " E26 goes", " - E26 goes", " (E26 going)"],
)
def test_a_team_is_not_sent_without_the_engine_that_is_said_to_go(desk, remark):
    desk.open()
    assert "may be a separate remark" in say(desk, f"fill R1 without E22{remark}")
    assert desk.request().state == "open"
    assert "is dispatched" in desk.coordinator.picks("Fill 1201A without E22")
    assert desk.request().units == ["E14", "E26", "E38", "E39"]


@pytest.mark.parametrize(
    "words",
    [
        "all but E23. E21 is available",
        "all but E23, we can send E21",
        "all but E23, plus E21",
        "E21 not E23, E24 available",
    ],
)
def test_an_engine_that_is_said_to_be_available_is_not_left_out(desk, words):
    assert "may be a separate remark" in desk.bc("GLN").types(f"available {words}")


@pytest.mark.parametrize(
    "words",
    ["all but E23, E24 today", "same not 23 leader me not 24", "all but E23 and E24 are available"],
)
def test_a_plain_list_of_exceptions_is_taken_at_once(desk, words):
    assert "can send" in desk.bc("GLN").types(f"available {words}")


def test_a_unit_with_a_minus_is_not_requested(desk):
    assert "may be an exception" in say(desk, "request planned Oak Fire at Malibu units E21 -E22")


@pytest.mark.parametrize("words", ["E28 -E29", "all -E28"])
def test_no_button_approves_a_unit_with_a_minus(chief, words):
    assert "may be an exception" in chief.types(f"approve {words}")
    assert list(chief.answer.buttons) == ["Approve part", "Show 1201A"]


@pytest.mark.parametrize(
    "words", ["only E21; E22, E26, E28 are needed here", "E21. E22, E26 and E28 stay."]
)
def test_a_list_is_split_at_its_period_and_one_tap_answers(open_centre, words):
    desk = open_centre()
    desk.open("planned Big Fire at Fresno units E21 E22 E26 E28")
    chief = desk.fire_chief("GLN")
    chief.types(f"approve {words}")
    assert "Approved in part: only GLN E21." in chief.picks("Approve 1201A only E21")


def test_none_except_one_engine_is_not_taken_for_none(desk):
    desk.bc("GLN").types("available none except E21")
    assert "Glendale can send: E21." in desk.bc("GLN").picks("Only E21")


def test_the_button_for_the_whole_list_is_not_asked_about_again(desk):
    desk.bc("GLN").types("available all but E21 and also E22")
    assert "Glendale can send: E23" in desk.bc("GLN").picks("Available all but E21 E22")


def first_button(person):
    return person.picks(next(iter(person.answer.buttons)))


@pytest.mark.parametrize(
    "words",
    ["21/22", "21-22", "21n22", "E21/22", "21s", "except 26, 28s pump is bad", "except 26 and 2o"],
)
def test_a_unit_inside_a_garbled_word_is_not_passed_off_as_a_reason(chief_of_four, words):
    assert "may name a unit" in chief_of_four.types(f"approve {words}")
    assert ("GLN", "pending") in chief_of_four.desk.request().asked


@pytest.mark.parametrize("words", ["cancel R1 22/26", "oos 22 and 26s brakes"])
def test_a_garbled_unit_stops_any_command_that_takes_a_reason(desk, words):
    desk.send()
    assert "may name a unit" in say(desk, words)


@pytest.mark.parametrize("reason", ["22s brakes failed", "14v system, 26th time"])
def test_its_own_number_or_a_measure_is_still_a_reason(desk, reason):
    assert "E22 is out of service" in say(desk, f"oos E22 {reason}")


@pytest.mark.parametrize(
    ("words", "going"),
    [
        ("only 21. 22 and 26 both broke", "E21."),
        ("only 21, 22 and 26 both have training", "E21."),
        ("except 26, 21 and 22 both good to go", "E21, GLN E22 and GLN E28."),
        ("except 26. 28 - good to go", "E21, GLN E22 and GLN E28."),
        ("except 26. 21, 22, 28", "E21, GLN E22 and GLN E28."),
        ("except 26 28 ok", "E21, GLN E22 and GLN E28."),
        ("21 22\n26 28 stay", "E21 and GLN E22."),
        ("26 28 stay home", "E21 and GLN E22."),
        ("E26, E28 stay here", "E21 and GLN E22."),
        ("26 and 28 are down", "E21 and GLN E22."),
        ("only 26 and 28 stay home", "E21 and GLN E22."),
        ("28 stays home, 27 will cover 21", "E21, GLN E22 and GLN E26."),
        ("only 21 not 22, 26 can go", "E21 and GLN E26."),
        ("only 26 stays", "E21, GLN E22 and GLN E28."),
        ("only 26 broke down", "E21, GLN E22 and GLN E28."),
    ],
)
def test_the_first_button_is_the_likely_meaning(chief_of_four, words, going):
    assert "may be a separate remark" in chief_of_four.types(f"approve {words}")
    assert f"only GLN {going}" in first_button(chief_of_four)


@pytest.mark.parametrize(
    "words", ["only 21 and 22 both ready", "only 21. 22", "all except 26 and 28 approved"]
)
def test_a_pair_is_one_list(chief_of_four, words):
    assert "only GLN E21 and GLN E22." in chief_of_four.types(f"approve {words}")


def test_the_one_that_is_sent_is_not_offered_as_broken_with_the_others(chief_of_four):
    assert "only GLN E21." in chief_of_four.types("approve only 21, the others are broke")
    assert not chief_of_four.answer.buttons


@pytest.mark.parametrize("words", ["only 2 not 21", "all but one"])
def test_no_button_approves_a_count_and_drops_its_exception(chief_of_four, words):
    chief_of_four.types(f"approve {words}")
    assert list(chief_of_four.answer.buttons) == ["Approve part", "Deny"]


@pytest.mark.parametrize("words", ["only 21 22, 26 stays", "E21 E22"])
def test_a_text_is_told_how_to_approve_the_part_that_it_named(chief_of_four, words):
    chief_of_four.desk.wait(minutes=3)
    code = re.search(r"APPROVE (\d+)", chief_of_four.got()[-1].body)[1]
    reply = f"approve {code} only E21 E22"
    assert f"reply: {reply}." in chief_of_four.texts(f"approve {code} {words}")
    assert "only GLN E21 and GLN E22." in chief_of_four.texts(reply)


def test_both_does_not_release_three(desk):
    desk.send(then=["arrived"])
    assert "separate remark" in say(desk, "release E14, E22 and E26 both mopping up")


@pytest.mark.parametrize("remark", ["; E26 - already at staging", ". E26 and E38 both confirmed"])
def test_an_engine_in_the_next_sentence_is_not_left_behind(desk, remark):
    desk.open()
    assert "separate remark" in say(desk, f"fill R1 without E22{remark}")
    first_button(desk.coordinator)
    assert desk.request().units == ["E14", "E26", "E38", "E39"]


@pytest.mark.parametrize(
    ("words", "going"),
    [("wihtout E22", ["E14", "E26", "E38", "E39"]), ("without glendale", ["E14", "E38", "E39"])],
)
def test_a_fill_that_cannot_be_read_offers_to_leave_those_named(desk, words, going):
    desk.open()
    say(desk, f"fill R1 short {words} IC agrees")
    assert "Fill all of 1201A" in desk.coordinator.answer.buttons
    first_button(desk.coordinator)
    assert (desk.request().state, desk.request().units) == ("dispatched", going)


@pytest.mark.parametrize(
    "remark",
    [", 26 not available", " leader me, 26 staying", ", 23 and 26 are down", ", 26 for us"],
)
def test_an_engine_that_is_said_to_stay_is_offered_by_no_button(desk, remark):
    desk.bc("GLN").types(f"available 21 22{remark}")
    assert all("without" in each for each in list(desk.bc("GLN").answer.buttons)[:-1])
    assert re.search(r"can send: E21, E22[.;]", first_button(desk.bc("GLN")))


def test_none_stays_none_whatever_is_said_of_an_engine(desk):
    desk.bc("GLN").types("available none, 21 is in the shop")
    assert "can send: none" in first_button(desk.bc("GLN"))


@pytest.mark.parametrize("words", ["just 21 today, 22 is out", "21 yes 22 no"])
def test_an_unclear_answer_to_the_morning_prompt_leads_to_the_form(desk, words):
    desk.wait_until("07:35")
    chief = desk.bc("GLN")
    chief.writes(words)
    assert not [label for label in chief.reply.buttons if "Approve" in label]
    chief.clicks("Give GLN's availability", chief.reply)
    assert chief.form


def test_a_withdrawal_that_names_nothing_leads_to_the_form(desk):
    desk.bc("GLN").types("unavailable all except 21")
    assert list(desk.bc("GLN").answer.buttons) == ["Open the form"]


@pytest.mark.parametrize(
    "words",
    [
        "approve, 26 28 are staying",
        "yes 26 and 28 need to stay",
        "26, 28 stay, rest can go",
        "ok except 26 and 28",
        "all good but 26 28",
        "26 and 28 stay, 21 and 22 can go",
    ],
)
def test_two_that_are_said_to_stay_both_stay(chief_of_four, words):
    assert "only GLN E21 and GLN E22." in chief_of_four.writes(words)


@pytest.mark.parametrize(
    "words",
    ["approve, 21, 22 stay here", "send 21 22 stay", "only 21. 22, 26", "yes 26 and 28 stays"],
)
def test_a_verb_that_does_not_agree_with_the_split_is_asked_about(chief_of_four, words):
    chief_of_four.writes(words)
    assert ("GLN", "pending") in chief_of_four.desk.request().asked


def test_or_does_not_lose_the_second_exception(chief_of_four):
    chief_of_four.types("approve not 26 or 28")
    assert "only GLN E21 and GLN E22." in chief_of_four.picks("Approve 1201A without E26 E28")


def test_the_button_for_everything_says_so_and_none_asks_the_same_again(chief_of_four):
    chief_of_four.types("approve the first two")
    labels = ["Approve all: Big Fire", "Approve part", "Deny: Big Fire"]
    assert list(chief_of_four.answer.buttons) == labels


@pytest.mark.parametrize("start", ["same", "all"])
def test_two_that_are_out_both_come_off_the_offer(desk, start):
    desk.bc("GLN").types(f"available {start}, 21 and 22 are out")
    offer = first_button(desk.bc("GLN"))
    assert "E26" in offer
    assert not re.search("E21|E22", offer)


@pytest.mark.parametrize(
    "reason", ["IC wants 4 by 1800", "pump failed, 26 has the medic", "IC agrees, twenty six too"]
)
def test_the_button_for_a_doubted_fill_keeps_its_reason(desk, reason):
    desk.open()
    assert "nothing was done" in say(desk, f"fill R1 without E22 {reason}")
    assert "is dispatched" in desk.coordinator.picks("Fill 1201A without E22")


@pytest.mark.parametrize("words", ["approve to engines", "yes send to"])
def test_a_dictated_two_does_not_approve_four(chief_of_four, words):
    assert '"to" may mean two' in chief_of_four.writes(words)
    assert ("GLN", "pending") in chief_of_four.desk.request().asked


@pytest.mark.parametrize("words", ["anything but not both 21 22", "approve one of 21 and 22"])
def test_any_unread_answer_with_units_in_it_leads_to_the_form(chief_of_four, words):
    chief_of_four.writes(words)
    chief_of_four.clicks("Approve part", chief_of_four.reply)
    assert chief_of_four.form


@pytest.mark.parametrize("words", ["only 21", "28 stays send the others"])
def test_a_text_that_is_not_recorded_says_how_to_approve_some(chief_of_four, words):
    chief_of_four.desk.wait(minutes=3)
    assert re.search(r"For some: APPROVE \d+ only UNITS", chief_of_four.texts(words))


@pytest.mark.parametrize("words", ["available 21 to 23", "oos 21 to 23"])
def test_a_range_is_not_taken_for_its_ends(desk, words):
    assert "may be a range" in desk.bc("GLN").types(words)


def test_nor_is_a_range_after_a_comma(deployed):
    assert "may be a range" in deployed.leader().types("released, 22 to 26")


def test_an_engine_that_a_chief_has_may_not_be_on_offer(desk):
    desk.bc("GLN").types("available 21 22, I have 26")
    assert "can send: E21, E22." in first_button(desk.bc("GLN"))


@pytest.mark.parametrize(
    "words", ["21 22, 26 oos", "E21 and E22. E26 is oos", "21 22\n26 oos", "21 22, oos 26"]
)
def test_a_verb_after_two_clauses_is_not_applied_to_both(desk, words):
    assert "may not be meant for all of them" in desk.bc("GLN").types(words)
    first_button(desk.bc("GLN"))
    assert [unit for unit, status in desk.statuses().items() if status != "quarters"] == ["E26"]


@pytest.mark.parametrize("words", ["21 22, 26 unavailable", "21, 26 is not available"])
def test_nothing_is_withdrawn_on_such_a_sentence(desk, words):
    assert "may not be meant for all of them" in desk.bc("GLN").types(words)


@pytest.mark.parametrize("words", ["21, 22 and 26 oos", "21, 22, and 26 are oos", "21 22 26 oos"])
def test_a_verb_after_one_list_is_for_all_of_it(desk, words):
    assert desk.bc("GLN").types(words).count("is out of service") == 3


@pytest.mark.parametrize("words", ["keep 26 and 28 send the rest", "none but 21 and 22"])
def test_plain_words_for_two_of_four_approve_those_two(chief_of_four, words):
    assert "only GLN E21 and GLN E22." in chief_of_four.writes(words)


@pytest.mark.parametrize("words", ["21 and 22 can go", "take 21 and 22", "yes 26 and 28 are busy"])
def test_the_first_button_for_two_of_four_is_not_approve_all(chief_of_four, words):
    chief_of_four.types(words)
    assert "only GLN E21 and GLN E22." in first_button(chief_of_four)
