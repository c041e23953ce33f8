"""Texts and key presses."""

from xml.etree import ElementTree

from operations.overview.vitals import vitals
from practice.services.webhooks import signed
from tests.stories.replies.conftest import PUBLIC_URL
from tests.stories.replies.kit import CORONA, code_of, edit_people, outcome


def asked(desk, agency="GLN", minutes=2):
    desk.open(CORONA)
    desk.wait(minutes=minutes)
    return desk.fire_chief(agency)


def test_a_whole_deployment_with_only_the_coordinator_in_slack(phoned):
    desk = phoned
    edit_people(desk, lambda person: "coordinator" not in person.roles, slack_id=None)
    desk.open(CORONA)
    for agency in ("BRK", "GLN", "PAS"):
        chief = desk.fire_chief(agency)
        assert "Approved" in chief.texts(f"approve {code_of(chief)}")
    desk.coordinator.types("fill R1")
    leader, chief = desk.bc("BRK"), desk.bc("GLN")
    assert "Form up at" in leader.got()[-1].body
    assert "Reply COPY" in chief.got()[-1].body
    for who in (leader, chief, desk.bc("PAS")):
        assert "Acknowledged" in who.texts("Copy")
    assert "en route" in leader.texts("enroute")
    desk.wait(minutes=90)
    assert "Backfill reminder" in chief.got()[-1].body
    assert "backfilled" in chief.texts("done")
    desk.coordinator.types("backfill BRK PAS done")
    leader.texts("arrived")
    desk.skip_to("07:30")
    assert "Reply SAME, NONE" in chief.got()[-1].body
    assert "Glendale can send" in chief.texts("same")
    assert "check in" in leader.got()[-1].body
    assert "Report received" in leader.texts("checkin all well")
    for words in ("release", "home"):
        leader.texts(words)
    assert desk.request().state == "home"
    assert desk.coordinator.count("Not reached") == 0
    longer = [text.body for text in desk.slack.phone if text.kind == "text" and text.segments > 2]
    assert [body for body in longer if "Dispatch:" not in body] == []


def test_an_approval_needs_the_right_number_and_its_code(phoned):
    chief = asked(phoned)
    code = code_of(chief)
    assert f"APPROVE {code}" in chief.texts("yes")
    assert f"APPROVE {code}" in chief.texts("approve R1 GLN")
    for other in (phoned.fire_chief("PAS"), phoned.bc("GLN"), phoned.coordinator):
        assert "wrong" in other.texts(f"APPROVE {code}")
    assert phoned.phone("+18185559999").texts(f"APPROVE {code}") is None
    assert "nothing was" in chief.texts(f"approve {code} if back by six")
    assert outcome(phoned, "GLN") == "pending"
    assert "only GLN E22" in chief.texts(f"{code} approve but not E23")
    assert "Glendale Fire Chief, by text" in phoned.card().shown


def test_five_wrong_codes_lock_the_question_to_slack(phoned):
    chief = asked(phoned)
    code = code_of(chief)
    for _ in range(5):
        chief.texts("APPROVE 0000")
    assert "cannot be answered by text" in chief.texts(f"APPROVE {code}")
    phoned.coordinator.sees("Five wrong codes")
    assert "Approved" in chief.clicks("Approve")


def test_a_code_is_for_the_question_as_it_was_sent(phoned):
    chief = asked(phoned)
    old = code_of(chief)
    phoned.coordinator.types("swap R1 E22 E26")
    assert "E23 and E26" in chief.texts(f"APPROVE {old}")
    assert outcome(phoned, "GLN") == "pending"
    assert "Approved" in chief.texts(f"APPROVE {code_of(chief)}")


def test_a_text_is_acted_on_once_across_a_restart_and_an_old_one_is_passed_on(phoned):
    phoned.send()
    leader = phoned.leader()
    leader.texts("note at staging")
    phoned.stop()
    phoned.slack.text(leader.number, "arrived")
    phoned.wait(hours=1)
    phoned.restart()
    phoned.restart()
    assert phoned.events().count("note") == 1
    assert phoned.request().state == "dispatched"
    phoned.coordinator.sees('texted at 14:00: "arrived"')


def test_a_text_reports_only_on_its_senders_own_team_or_agency(phoned):
    phoned.send()
    phoned.send("immediate Oak Fire at Alhambra")
    attempts = {
        phoned.leader("R2"): ("release R1", "note R1 x", "reassign R2 Elm Fire at Ojai"),
        phoned.bc("GLN"): ("oos E31", "available PAS none", "handover me", "roster GLN"),
        phoned.coordinator: ("cancel R1", "arrived R1", "request planned Elm Fire at Ojai"),
    }
    logged = phoned.events()
    for who, texts in attempts.items():
        assert all(who.texts(text) for text in texts)
    assert set(phoned.events()[len(logged) :]) <= {"passed on", "phoned"}


def test_a_shared_number_acts_only_where_it_makes_no_difference(phoned):
    first = phoned.bc("GLN")
    edit_people(phoned, lambda person: person.name == "Glendale BC B", phone=first.number)
    assert "can send: none" in first.texts("available none")
    assert phoned.export()["log"][-1]["by"] == "Glendale BC A or Glendale BC B, by text"
    assert "share this number" in first.texts("available E21 leader me")


def test_a_key_approves_and_acknowledges(phoned):
    chief = asked(phoned, minutes=4)
    assert "Press 1 to approve" in chief.got("call")[-1].body
    assert "Approved" in chief.presses("1")
    assert "Denied" in phoned.fire_chief("PAS").presses("2")
    assert (outcome(phoned, "GLN"), outcome(phoned, "PAS")) == ("approved", "denied")
    phoned.coordinator.types("cancel R1")
    phoned.send()
    phoned.wait(minutes=3)
    assert "Acknowledged" in phoned.leader("R2").presses("1")


def test_a_key_press_needs_twilios_signature_and_counts_once(phoned):
    chief = asked(phoned, minutes=4)
    url, fields = f"{PUBLIC_URL}/twilio/keys?version=1", {"CallSid": chief.got("call")[-1].sid}
    assert phoned.keypad(url, *signed("forged", url, fields | {"Digits": "1"}))[0] == 403
    assert outcome(phoned, "GLN") == "pending"
    for key, said in (("7", "not an answer"), ("2", "Denied"), ("1", "already been answered")):
        body, headers = signed(phoned.slack.twilio_token, url, fields | {"Digits": key})
        assert said in phoned.keypad(url, body, headers)[1]


def test_voicemail_reaches_nobody(phoned):
    chief = phoned.fire_chief("GLN")
    chief.lets_calls_go_to_voicemail()
    phoned.slack.deactivate(chief.id)
    phoned.slack.exchange.unreachable.add(chief.number)
    phoned.open(CORONA)
    phoned.wait(minutes=30)
    phoned.coordinator.sees("Glendale was not reached")


def test_words_stay_text_in_slack_and_in_twiml(phoned):
    phoned.open('planned "Oak</Say><Dial>1</Dial> Fire" at Corona')
    phoned.wait(minutes=4)
    chief = phoned.fire_chief("GLN")
    twiml = next(args["Twiml"] for _, args in phoned.slack.calls if "Twiml" in args)
    assert {each.tag for each in ElementTree.fromstring(twiml).iter()} == {
        *("Response", "Gather", "Say", "Pause")
    }
    chief.texts("who is <@UDISP2> <!here> *really*?")
    assert not phoned.coordinator.sees("who is <@UDISP2>").pings


def test_each_trouble_with_the_phone_is_told_once_and_shows_in_health(phoned):
    chief = phoned.fire_chief("GLN")
    assert chief.texts("STOP") is None
    phoned.slack.exchange.numbers[phoned.slack.twilio_number].registered = False
    asked(phoned, minutes=3)
    phoned.slack.exchange.token = "changed"
    phoned.wait(minutes=5)
    for cause in ("has opted out", "is not registered", "refuses the account"):
        assert phoned.coordinator.count(cause) == 1
    with phoned.bot.desk.read() as tx:
        assert (len(vitals(tx).phone_faults), vitals(tx).opted_out) == (2, 1)
    phoned.slack.refused.clear()


def test_taking_an_urgent_report_on_an_old_call_reads_out_its_latest_words(phoned):
    phoned.coordinator.types("desk")
    phoned.bc("GLN").types("urgent E21 in a collision")
    first = phoned.coordinator.got("call")[-1]
    phoned.bc("GLN").types("urgent two trapped")
    assert "two trapped" in phoned.coordinator.presses("1", on=first)
