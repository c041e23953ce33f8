"""The practice room: its server, and the page in a real browser."""

from datetime import datetime, timedelta
from pathlib import Path
from zoneinfo import ZoneInfo

import httpx
import pytest
from playwright.sync_api import expect

from practice.room import Room, Step, Suggestion, minutes_to_morning
from tests.standin.kit import actions, button, choice, option, plain, section

ZONE = ZoneInfo("America/Los_Angeles")


@pytest.fixture
def room(slack, heard, clock):
    def advance(minutes):
        clock.now += timedelta(minutes=minutes)

    steps = [Step("Ask for a team.", "U1", "/strike request"), Step("Wait.", minutes=30)]
    with Room(slack, "Verdugo", ZONE, "C1", "U2", advance, [Suggestion("A fire", steps)]) as room:
        yield room


@pytest.fixture
def http(room):
    with httpx.Client(base_url=room.url, trust_env=False, verify=False) as client:
        yield client


@pytest.mark.parametrize(
    ("now", "minutes"),
    [
        ("2026-08-03 06:00", 90),
        ("2026-08-03 07:30", 24 * 60),
        ("2026-03-07 19:30", 11 * 60),
        ("2026-10-31 19:30", 13 * 60),
    ],
)
def test_next_morning_is_half_past_seven_across_clock_changes(now, minutes):
    assert minutes_to_morning(datetime.fromisoformat(now).replace(tzinfo=ZONE), ZONE) == minutes


def test_other_sites_are_refused(http, heard):
    command = {"user": "U1", "text": "/strike status"}
    for headers in ({"Host": "example.org"}, {"Origin": "http://example.org"}):
        assert http.get("/", headers=headers).is_client_error
        assert http.post("/api/command", json=command, headers=headers).is_client_error
    assert heard == []
    assert http.post("/api/command", json=command).json() == {}


@pytest.mark.parametrize(
    ("gesture", "body", "problem"),
    [
        ("command", {"user": "U1", "text": "hello"}, "/strike help"),
        ("command", {"user": "U9", "text": "/strike"}, "not an active user"),
        ("write", {"user": "U1", "text": "/strike fill", "thread": "1"}, "threads"),
        ("write", {"user": "U1", "text": "yes", "thread": "1"}, "no longer"),
        ("text", {"user": "U1", "text": "yes"}, "no phone number"),
        ("keys", {"user": "U1", "call": "CA1", "keys": "1"}, "not waiting"),
        ("submit", {"user": "U1", "surface": "V1"}, "no form open"),
        ("press", {"user": "U1", "surface": "1", "block_id": "", "action_id": ""}, "no longer"),
        ("clock", {"minutes": -5}, "minutes"),
        ("clock", {"minutes": 10**12}, "at most"),
    ],
)
def test_what_cannot_be_done_is_explained(http, gesture, body, problem):
    assert problem in http.post(f"/api/{gesture}", json=body).json()["problem"]


@pytest.mark.parametrize(
    ("name", "kind"),
    [("log.pdf", "application/pdf"), ("log.html", "text/plain"), ("map.png", "image/png")],
)
def test_an_uploaded_file_opens_but_never_as_a_page(slack, web, http, name, kind):
    web.files_upload_v2(channel="C1", filename=name, content=b"<b>log</b>")
    response = http.get(f"/files/{slack.messages('C1')[0].ts}/0")
    assert response.content == b"<b>log</b>"
    assert response.headers["content-type"].startswith(kind)


@pytest.mark.end_to_end
def test_a_shift_in_the_browser(page, room, slack, web, heard):
    confirm = {key: plain(key.title()) for key in ("title", "text", "confirm", "deny")}
    ask = [actions(choice("checkboxes", "E21"), button("Approve", confirm=confirm), block_id="b")]
    web.chat_postMessage(channel="U2", text="Approve?", blocks=ask)
    typed = section("&lt;img src=x&gt; <javascript:alert(1)|map>")
    card = web.chat_postMessage(channel="C1", text="R1", blocks=[typed])
    web.chat_postMessage(channel="C1", text="Filled", thread_ts=card["ts"])
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(room.url)

    expect(page.get_by_text("<img src=x> map")).to_be_visible()
    expect(page.get_by_role("link")).to_have_count(0)
    page.get_by_text("1 reply").click()
    expect(page.get_by_role("article", name="Filled")).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    expect(page.get_by_label("You are")).to_contain_text("Glendale Fire Chief (1 unread)")
    page.get_by_role("tab", name="DMs").click()
    expect(page.get_by_label("You are")).not_to_contain_text("unread")
    page.get_by_role("checkbox", name="E21").check()
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("alertdialog").get_by_role("button", name="Confirm").click()
    expect(page.get_by_role("article", name="Noted")).to_contain_text("Only visible to you")
    assert heard[-1]["state"]["values"]["b"]["value"]["selected_options"] == [option("E21")]

    page.get_by_role("tab", name="Try").click()
    page.get_by_role("button", name="/strike request").click()
    page.get_by_role("button", name="Send").click()
    form = page.get_by_role("dialog", name="Request a team")
    form.get_by_label("Incident").fill("?")
    form.get_by_label("Place").fill("chi")
    form.get_by_role("option", name="Chino Hills").click()
    form.get_by_label("Type").select_option(label="Type 3")
    form.get_by_role("button", name="Send").click()
    expect(form.get_by_label("Incident")).to_have_accessible_description("Name the fire.")
    form.get_by_label("Incident").fill("Park Fire")
    form.get_by_role("button", name="Send").click()
    expect(form).to_be_hidden()
    values = heard[-1]["view"]["state"]["values"]
    assert heard[-1]["user"]["id"] == "U1"
    assert values["incident"]["value"]["value"] == "Park Fire"
    assert values["place"]["value"]["selected_option"] == option("Chino Hills")
    assert values["type"]["value"]["selected_option"] == option("Type 3")

    page.get_by_role("tab", name="Home").click()
    expect(page.get_by_text("No teams are out.")).to_be_visible()
    page.get_by_role("button", name="Next morning").click()
    expect(page.get_by_label("Time", exact=True)).to_have_text("Tue Aug 4 07:30")
    assert slack.refused == []


@pytest.mark.end_to_end
def test_replies_in_the_browser(page, room, slack, web, heard):
    web.chat_postMessage(channel="C1", text="R1 is filled")
    picture = (Path(__file__).parents[2] / "docs/images/practice-room.png").read_bytes()
    web.files_upload_v2(channel="C1", filename="map.png", content=picture, alt_txt="Who is home")
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(room.url)
    box = page.get_by_label("Command or message")
    expect(page.get_by_alt_text("Who is home")).not_to_have_js_property("naturalWidth", 0)

    card = page.get_by_role("article", name="R1 is filled")
    card.get_by_role("button", name="Reply in thread").click()
    box.fill("status")
    page.get_by_label("Mention the bot").click()
    box.press("Enter")
    expect(card.get_by_role("article", name="All home.")).to_be_visible()
    assert heard[-1]["event"]["type"] == "app_mention"
    assert page.evaluate("document.documentElement.scrollWidth") == 390

    page.get_by_role("tab", name="DMs").click()
    expect(page.get_by_text("Leave thread")).to_be_hidden()
    box.fill("<b>status")
    box.press("Enter")
    expect(page.get_by_role("article", name="<b>status")).to_contain_text("Glendale Fire Chief")
    expect(page.get_by_role("article", name="All home.")).to_be_visible()


@pytest.mark.end_to_end
def test_the_phone_in_the_browser(page, room, slack, twilio):
    numbers = {"To": "+18185550123", "From": slack.twilio_number}
    slack.add_phone(numbers["To"], "Burbank Fire Chief", "Burbank")
    slack.deliver_keys_to(lambda *_: (200, "<Response><Say>Approved.</Say></Response>"))
    ask = '<Gather action="https://desk.example/k" numDigits="1"><Say>Press 1.</Say></Gather>'
    twilio.post("Messages.json", data=numbers | {"Body": "Reply APPROVE 4821"})
    twilio.post("Calls.json", data=numbers | {"Twiml": f"<Response>{ask}</Response>"})
    page.goto(room.url)
    page.get_by_role("tab", name="Phone").click()
    page.get_by_role("button", name="Text back").click()
    page.get_by_placeholder("Text as Burbank Fire Chief").fill("approve 4821")
    page.get_by_role("button", name="Send").click()
    expect(page.get_by_role("article", name="Text from Burbank")).to_contain_text("approve 4821")
    assert twilio.get("Messages.json").json()["messages"][0]["from"] == numbers["To"]

    page.get_by_role("group", name="Keypad").get_by_role("button", name="1").click()
    expect(page.get_by_role("article", name="Call to Burbank")).to_contain_text("Approved.")
    expect(page.get_by_role("group", name="Keypad")).to_be_hidden()
    page.get_by_role("tab", name="Home").click()
    expect(page.get_by_text("has no Slack account")).to_be_visible()
    expect(page.get_by_role("alert")).to_be_hidden()
