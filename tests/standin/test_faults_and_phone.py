"""Faults put in the bot's way, and Twilio."""

import pytest
from slack_sdk.errors import SlackApiError

from practice.faults import Fault

NUMBERS = {"To": "+18185550100", "From": "+15005550006"}


def test_throttling_says_how_long_and_posts_nothing(slack, web):
    slack.fault = lambda method, args: Fault(status=429, retry_after=7)
    with pytest.raises(SlackApiError) as raised:
        web.chat_postMessage(channel="C1", text="x")
    response = raised.value.response
    assert (response.status_code, response.headers["Retry-After"]) == (429, "7")
    assert slack.messages("C1") == slack.refused == []
    assert [method for method, _ in slack.calls] == ["chat.postMessage"]


@pytest.mark.parametrize("after_effect", [False, True])
def test_a_dropped_call_may_or_may_not_have_posted(slack, web, after_effect):
    slack.fault = lambda method, args: Fault(drop=True, after_effect=after_effect)
    with pytest.raises(ConnectionError):
        web.chat_postMessage(channel="C1", text="x")
    assert len(slack.messages("C1")) == after_effect


def test_a_slow_call_holds_up_no_other(slack, web):
    slack.fault = lambda method, args: Fault(delay=60) if args["channel"] == "C1" else None
    web.timeout = 0.05
    with pytest.raises(TimeoutError):
        web.chat_postMessage(channel="C1", text="Slow")
    web.timeout = 10
    web.chat_postMessage(channel="U1", text="Quick")
    assert slack.wait_until(lambda: slack.dms("U1"))[0].text == "Quick"
    with pytest.raises(TimeoutError):
        slack.wait_until(lambda: slack.messages("C1"), timeout=0.01)


def test_an_unreachable_number_is_accepted_and_fails_later(slack, twilio):
    twilio.post("Calls.json", data=NUMBERS | {"Twiml": "<Response><Say>A&amp;B</Say></Response>"})
    slack.unreachable_numbers.add(NUMBERS["To"])
    sent = twilio.post("Messages.json", data=NUMBERS | {"Body": "Approve R1?"})
    assert (sent.status_code, sent.json()["status"]) == (201, "queued")
    assert twilio.get(f"Messages/{sent.json()['sid']}.json").json()["status"] == "undelivered"
    assert [(each.kind, each.body, each.status) for each in slack.phone] == [
        ("call", "A&B", "completed"),
        ("text", "Approve R1?", "undelivered"),
    ]


@pytest.mark.parametrize(
    ("resource", "fields", "code"),
    [
        ("Messages", {"To": "818 555 0100", "Body": "x"}, 21211),
        ("Messages", {"Body": "x" * 1601}, 21617),
        ("Calls", {"Twiml": "<Response><Say>A&B</Say></Response>"}, 12100),
    ],
)
def test_twilio_refuses(slack, twilio, resource, fields, code):
    assert twilio.post(f"{resource}.json", data=NUMBERS | fields).json()["code"] == code
    assert slack.phone == []


def test_twilio_checks_credentials(twilio):
    response = twilio.post("Messages.json", data=NUMBERS | {"Body": "x"}, auth=("AC", "wrong"))
    assert response.status_code == 401
