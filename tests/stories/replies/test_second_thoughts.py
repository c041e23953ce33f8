"""Replies that are late, misplaced, taken back or only half an answer."""

import pytest

from tests.stories.replies.kit import CORONA, code_of, edit_people, outcome


def without_slack(desk):
    edit_people(desk, lambda person: "coordinator" not in person.roles, slack_id=None)


@pytest.mark.parametrize("word", ["yes", "no", "approve", "deny"])
def test_a_reply_under_the_bots_own_answer_is_not_taken_for_another_fire(desk, word):
    desk.open(CORONA)
    chief = desk.fire_chief("PAS")
    chief.writes("ok")
    about_corona = chief.reply
    desk.coordinator.types("cancel R1")
    desk.open("planned Bravo Fire at Ramona")
    desk.wait(minutes=1)
    assert "othing" in chief.writes(word, under=about_corona)
    assert outcome(desk, "PAS", "R2") == "pending"


def test_a_yes_as_one_fire_gives_way_to_another_is_shown_the_new_question(desk):
    desk.open(CORONA)
    desk.wait(minutes=1)
    desk.coordinator.types("cancel R1")
    desk.open("planned Delta Fire at Chico")
    chief = desk.fire_chief("GLN")
    assert "question has changed" in chief.writes("yes")
    desk.wait(seconds=30)
    assert "Approved" in chief.writes("yes")


@pytest.mark.parametrize("words", ["no", "don't send them", "stop", "hold them", "but not 38"])
def test_second_thoughts_after_a_yes_reach_the_desk_and_can_take_it_back(desk, words):
    desk.open(CORONA)
    chief = desk.fire_chief("PAS")
    chief.clicks("Approve")
    said = chief.writes(words)
    assert "passed to the desk" in said
    assert "Nothing is waiting" not in said
    desk.coordinator.sees(f'wrote: "{words}"', "confirm the yes: May Pasadena")
    assert outcome(desk, "PAS") == "approved"
    chief.clicks("Take the yes back: Airport Fire", chief.reply)
    assert "PAS" not in desk.request().agencies


def test_a_yes_is_taken_back_by_text_only_with_its_code(phoned):
    without_slack(phoned)
    phoned.open(CORONA)
    chief = phoned.fire_chief("GLN")
    code = code_of(chief)
    assert "Approved" in chief.texts(f"approve{code}")
    for words in ("NO!", "deny"):
        assert chief.texts(words).count(f"To take your yes back, reply DENY {code}") == 1
        phoned.coordinator.sees(f'texted: "{words}"', "confirm the yes")
    assert "taken back" in chief.texts(f"DENY {code} no engines tonight")
    assert "GLN" not in phoned.request().agencies


def test_the_code_of_a_canceled_request_is_not_called_wrong(phoned):
    without_slack(phoned)
    phoned.open(CORONA)
    phoned.coordinator.types("cancel R1")
    chief = phoned.fire_chief("GLN")
    assert "withdrawn" in chief.texts(f"approve {code_of(chief)}")


@pytest.mark.parametrize(
    ("words", "result"),
    [("no objection", "approved"), ("go", "approved"), ("we can't spare them", "denied")],
)
def test_more_ways_to_answer(desk, words, result):
    desk.open(CORONA)
    desk.fire_chief("GLN").writes(words)
    assert outcome(desk, "GLN") == result


@pytest.mark.parametrize("words", ["{} only", "just {}"])
def test_a_bare_number_with_only_approves_part(desk, words):
    desk.open(CORONA)
    own = [each["unit"] for each in desk.request().engines if each["agency"] == "GLN"]
    assert f"only GLN {own[0]}" in desk.fire_chief("GLN").writes(words.format(own[0][1:]))


def test_a_no_to_a_reminder_is_passed_on_and_not_offered_its_opposite(desk):
    desk.send()
    chief = desk.bc("GLN")
    chief.writes("copy")
    desk.wait(minutes=90)
    assert "passed to the desk" in chief.writes("no")
    assert chief.reply.buttons == ["Give a time"]
    assert "to be backfilled by 16:00" in chief.writes("30 min")


def test_two_answers_about_backfill_in_one_are_offered_apart(desk):
    desk.send()
    chief = desk.bc("GLN")
    chief.writes("backfill 22 done, 27 at 1700")
    assert chief.clicks("E22 is covered now", chief.reply) == "GLN E22: backfilled."


def test_an_exception_to_yesterdays_offer_is_kept(desk):
    desk.skip_to("07:30")
    assert "E105" not in desk.bc("ARC").writes("same but no 105").splitlines()[0]
    chief = desk.bc("SGB")
    chief.writes("all")
    assert "passed to the desk" in chief.writes("none")
    assert chief.reply.buttons == ["Offer nothing today"]


@pytest.mark.parametrize(
    "words", ["all ok but one went to the hospital", "we have an injury", "note two injured"]
)
def test_word_of_an_injury_always_reaches_the_desk_and_offers_urgent(desk, words):
    desk.send(then=["enroute", "arrived"])
    leader = desk.leader()
    leader.writes(words)
    assert "Send as urgent" in leader.reply.buttons
    desk.coordinator.sees(words.removeprefix("note "))


def test_a_text_is_never_told_to_send_what_would_be_refused(phoned):
    without_slack(phoned)
    phoned.send(then=["enroute"])
    leader = phoned.bc("BRK")
    assert "expects to be at Canyon Fire at 14:45" in leader.texts("eta 45 min")
    assert "reply: eta" not in leader.texts("eta soonish").casefold()
    leader.texts("arrived")
    assert "more detail (reason" in leader.texts("need relief")
    phoned.skip_to("08:00")
    assert "Reply CHECKIN and your report" in leader.texts("ok")


def test_two_chiefs_with_one_phone_and_no_slack_can_acknowledge(phoned):
    first = phoned.bc("GLN")
    edit_people(phoned, lambda person: person.name == "Glendale BC B", phone=first.number)
    without_slack(phoned)
    phoned.send()
    assert "Acknowledged" in first.texts("copy")


def test_a_shared_number_is_not_asked_for_the_words_just_refused(phoned):
    chief = phoned.fire_chief("GLN")
    edit_people(phoned, lambda person: person.name == "Glendale BC B", phone=chief.number)
    without_slack(phoned)
    phoned.open(CORONA)
    said = chief.texts(f"approve {code_of(chief)}")
    assert "call the center" in said
    assert "APPROVE" not in said


@pytest.mark.parametrize("words", ["yes", "sorry, yes go ahead", "approve R1", "you can have E22"])
def test_a_yes_after_a_no_reaches_the_desk_and_changes_nothing(desk, words):
    desk.open(CORONA)
    chief = desk.fire_chief("GLN")
    chief.clicks("Deny")
    assert "passed to the desk" in chief.writes(words)
    desk.coordinator.sees("Airport Fire", f'wrote: "{words}"')
    assert outcome(desk, "GLN") == "denied"


def test_the_code_of_a_no_is_answered_with_the_question_asked_again(phoned):
    without_slack(phoned)
    phoned.open(CORONA)
    chief = phoned.fire_chief("GLN")
    old = code_of(chief)
    chief.texts(f"deny {old}")
    assert "passed to the desk" in chief.texts(f"approve {old}")
    phoned.coordinator.types("ask R1 GLN")
    assert f"Reply APPROVE {code_of(chief)}" in chief.texts(f"approve {old}")


def test_a_second_copy_is_told_that_nothing_is_left_to_acknowledge(desk):
    desk.send()
    desk.bc("GLN").writes("copy")
    assert "Nothing is left to acknowledge" in desk.bc("GLN", "B").writes("copy")
