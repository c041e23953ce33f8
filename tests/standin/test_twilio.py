"""Texts that come in, calls that take a key, and the account."""

import base64
import hashlib
import hmac
import threading
from datetime import timedelta
from wsgiref.simple_server import make_server

import pytest
from flask import Flask, request

from practice.errors import NotPossibleError
from practice.services.calls import APPLICATION_ERROR
from practice.services.exchange import DEMO_WEBHOOK, NUMBER, Number
from practice.services.segments import segments
from tests.standin.wsgi import through

CHIEF = "+18185550100"
PUBLIC = "https://desk.example/keys?ring=7"


def text(twilio, **more):
    return twilio.post("Messages.json", data={"To": CHIEF, "From": NUMBER, "Body": "?"} | more)


def call(twilio, action=PUBLIC, **more):
    twiml = (
        f'<Response><Gather action="{action}" numDigits="1"><Say>Press 1.</Say></Gather></Response>'
    )
    return twilio.post("Calls.json", data={"To": CHIEF, "From": NUMBER, "Twiml": twiml} | more)


def polled(twilio, placed):
    sid = placed.json()["sid"]
    return twilio.get(f"{'Calls' if sid.startswith('CA') else 'Messages'}/{sid}.json").json()


def listed(twilio, **params):
    found = twilio.get("Messages.json", params=params).json()["messages"]
    return [(each["direction"], each["body"]) for each in found]


@pytest.fixture
def keys_app(slack):
    """Checks the signature by Twilio's recipe, without the stand-in's own code."""
    app = Flask(__name__)

    @app.post("/keys")
    def keys():
        signed = request.url + "".join(map("".join, sorted(request.form.items())))
        digest = hmac.new(slack.twilio_token.encode(), signed.encode(), hashlib.sha1).digest()
        if request.headers["X-Twilio-Signature"] != base64.b64encode(digest).decode():
            return "", 403
        return f"<Response><Say>You pressed {request.form['Digits']}.</Say></Response>"

    return app


def test_texts_are_listed_newest_first_by_number_and_gmt_day(slack, twilio, clock):
    slack.text(CHIEF, "old")
    clock.now += timedelta(hours=3)
    text(twilio)
    slack.text(CHIEF, "new")
    assert listed(twilio) == [("inbound", "new"), ("outbound-api", "?"), ("inbound", "old")]
    assert listed(twilio, To=NUMBER, **{"DateSent>": "2026-08-04"}) == [("inbound", "new")]
    newest = twilio.get("Messages.json").json()["messages"][0]
    assert (newest["from"], newest["date_sent"]) == (CHIEF, "Tue, 04 Aug 2026 00:00:00 +0000")
    assert [each.body for each in slack.phone] == ["?"]


def test_a_text_that_arrives_between_pages_shifts_nothing(slack, twilio):
    for body in "abc":
        slack.text(CHIEF, body)
    first = twilio.get("Messages.json", params={"To": NUMBER, "PageSize": 2}).json()
    slack.text(CHIEF, "d")
    second = twilio.get(slack.twilio_url + first["next_page_uri"]).json()
    assert [each["body"] for each in first["messages"] + second["messages"]] == ["c", "b", "a"]
    assert second["next_page_uri"] is None


@pytest.mark.parametrize("word", ["STOP", " cancel ", "End"])
def test_a_keyword_alone_opts_out_until_another_opts_in(slack, twilio, word):
    slack.text(CHIEF, f"{word} R1")
    assert text(twilio).status_code == 201
    slack.text(CHIEF, word)
    assert text(twilio).json()["code"] == 21610
    assert call(twilio).status_code == 201
    slack.text(CHIEF, "yes")
    assert text(twilio).status_code == 201


def test_help_is_intercepted_and_the_demo_webhook_answers_the_rest(slack, twilio):
    slack.exchange.numbers[NUMBER].sms_url = DEMO_WEBHOOK
    slack.text(CHIEF, "help")
    slack.text(CHIEF, "yes")
    assert [direction for direction, _ in listed(twilio)] == ["outbound-reply", "inbound"]
    found = twilio.get("IncomingPhoneNumbers.json", params={"PhoneNumber": NUMBER}).json()
    [number] = found["incoming_phone_numbers"]
    assert (number["sms_url"], number["capabilities"]["sms"]) == (DEMO_WEBHOOK, True)


@pytest.mark.parametrize(("sender", "code"), [("+18185550199", 30034), ("+18885550199", 30032)])
def test_an_unregistered_sender_fails_only_later(slack, twilio, sender, code):
    assert text(twilio, From=sender).json()["code"] == 21606
    slack.exchange.numbers[sender] = Number(sender, registered=False)
    placed = text(twilio, From=sender)
    assert (placed.json()["status"], placed.json()["error_code"]) == ("queued", None)
    assert polled(twilio, placed).items() >= {"status": "undelivered", "error_code": code}.items()


def test_a_trial_account_and_a_changed_token(slack, twilio):
    account = str(twilio.base_url).rstrip("/") + ".json"
    slack.exchange.trial = True
    assert (twilio.get(account).json()["type"], text(twilio).json()["code"]) == ("Trial", 21608)
    slack.exchange.token = "another"
    assert twilio.get(account).status_code == twilio.get("Messages.json").status_code == 401


@pytest.mark.parametrize(
    ("body", "count"),
    [
        *[("x" * 160, 1), ("x" * 161, 2), ("é" * 306, 2), ("x" * 307, 3), ("[" * 81, 2)],
        *[("’" * 70, 1), ("x" * 70 + "…", 2), ("—" * 135, 3), ("🚒" * 36, 2)],
    ],
    ids=lambda value: str(value)[-1:],
)
def test_segments(body, count):
    assert segments(body) == count


def test_a_key_press_is_signed_and_its_answer_is_heard(slack, twilio, keys_app):
    slack.deliver_keys_to(through(keys_app))
    placed = call(twilio)
    assert polled(twilio, placed)["status"] == "in-progress"
    assert slack.press_keys(slack.phone[0], "12") == "You pressed 1."
    assert polled(twilio, placed)["status"] == "completed"
    slack.exchange.token, twilio.auth = "another", (slack.twilio_sid, "another")
    call(twilio)
    assert slack.press_keys(slack.phone[1], "1") == APPLICATION_ERROR
    assert slack.refused[0].error == "11200"


def test_by_http_a_key_press_reaches_only_loopback(slack, twilio, keys_app):
    with make_server("127.0.0.1", 0, keys_app) as server:
        threading.Thread(target=server.handle_request, daemon=True).start()
        call(twilio, f"http://127.0.0.1:{server.server_port}/keys?ring=7")
        assert slack.press_keys(slack.phone[0], "2") == "You pressed 2."
        call(twilio, f"https://127.0.0.1:{server.server_port}/keys")
        with pytest.raises(NotPossibleError, match="only this computer"):
            slack.press_keys(slack.phone[1], "2")


def test_a_call_does_not_wait_for_ever(slack, twilio, clock):
    placed = call(twilio)
    clock.now += timedelta(seconds=6)
    assert polled(twilio, placed)["status"] == "completed"
    with pytest.raises(NotPossibleError, match="ended"):
        slack.press_keys(slack.phone[0], "1")


def test_voicemail_looks_like_a_person_unless_detection_is_asked_for(slack, twilio):
    detect = {"MachineDetection": "DetectMessageEnd"}
    assert polled(twilio, call(twilio, **detect))["answered_by"] == "human"
    slack.exchange.voicemail.add(CHIEF)
    ends = [polled(twilio, call(twilio, **how)) for how in ({}, detect)]
    assert [(end["status"], end["answered_by"]) for end in ends] == [
        ("completed", None),
        ("completed", "machine_end_beep"),
    ]
    with pytest.raises(NotPossibleError, match="not waiting"):
        slack.press_keys(slack.phone[-1], "1")


def test_a_relative_action_or_a_verb_among_the_words_is_refused(twilio):
    assert call(twilio, "/keys").json()["code"] == 11100
    assert call(twilio, Twiml="<Response><Say><Hangup/></Say></Response>").json()["code"] == 12200
