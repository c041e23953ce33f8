"""Everyone hears, and nobody is buried."""

import shutil

import pytest

from bot.training import drill
from practice.faults import POSTED_BUT_FAILED
from tests.stories.delivery.trouble import fail, mend
from tests.stories.replies.kit import CORONA, edit_people


def test_a_shared_phone_rings_once_and_corrections_are_merged(open_centre):
    desk = open_centre(settings=drill.phone_settings)
    chief = desk.bc("GLN")
    edit_people(desk, lambda person: person.name == "Glendale BC B", phone=chief.number)
    desk.send()
    desk.wait(minutes=4)
    assert (len(chief.got()), len(chief.got("call"))) == (1, 1)
    messages = len(chief.messages())
    for channel in range(8):
        desk.coordinator.types(f"correct R1 tactical TAC{channel}")
        desk.wait(seconds=1)
    desk.wait(minutes=2)
    assert len(chief.messages()) == messages + 1
    assert "is now TAC7" in chief.messages()[-1].text
    assert len(chief.got()) == 2
    assert "TAC7" in chief.got()[-1].body


def test_a_night_of_missed_backfills_is_one_post_that_shrinks(desk):
    desk.skip_to("02:00")
    for place in ("Malibu", "Malibu", "Camarillo", "Altadena"):
        desk.send(f"immediate Wind Fire at {place}")
    agencies = {agency for n in range(1, 5) for agency in desk.request(f"R{n}").agencies}
    desk.wait(hours=2)
    (post,) = desk.channel.posts("Backfill overdue")
    assert desk.coordinator.id in post.notified
    told = {agency: desk.fire_chief(agency).count("Backfill overdue") for agency in agencies}
    assert told == dict.fromkeys(agencies, 1)
    desk.coordinator.types("backfill BRK done")
    assert "Burbank has not" not in desk.channel.posts("Backfill overdue")[0].shown
    desk.wait_until("07:30")
    assert len(desk.channel.posts("Backfill overdue")) == 4
    chief = desk.fire_chief("GLN")
    assert chief.count("Backfill overdue") == 4
    desk.coordinator.types(f"backfill {' '.join(agencies)} done")
    assert not any(post.buttons for post in desk.channel.posts("Backfill overdue"))
    desk.channel.sees("No longer open")


def test_every_copy_of_a_closed_question_is_edited(desk):
    desk.open(CORONA)
    desk.wait(minutes=16)
    chief = desk.fire_chief("GLN")
    chief.clicks("Approve")
    assert [message.buttons for message in chief.messages()] == [[], []]


def test_a_button_from_before_a_restore_is_refused(desk, tmp_path):
    file = desk.bot.desk.database.file
    if file is None:
        pytest.skip("a backup is a copy of an SQLite file")
    desk.stop()
    shutil.copy(file, tmp_path / "backup")
    desk.start()
    desk.open(CORONA)
    chief, card = desk.fire_chief("GLN"), desk.card()
    question = chief.sees(buttons=["Approve"])
    desk.stop()
    shutil.copy(tmp_path / "backup", file)
    desk.start()
    desk.open("planned Line Fire at Corona")
    assert "restored" in chief.clicks("Approve", question)
    assert "restored" in desk.coordinator.clicks("Cancel", card)
    assert {outcome for _, outcome in desk.request().asked} == {"pending"}


def test_a_command_or_a_form_that_is_delivered_twice_acts_once(desk):
    desk.coordinator.types("request planned Oak Fire at Ojai")
    desk.restart()
    desk.slack.redeliver()
    desk.coordinator.types("request planned Elm Fire")
    desk.coordinator.submits({"Place": "Ojai, Ventura"})
    desk.slack.redeliver()
    assert [request["incident"] for request in desk.export()["requests"]] == [
        "Oak Fire",
        "Elm Fire",
    ]


def test_a_post_that_slack_took_and_called_a_failure_is_adopted(desk):
    fail(desk, POSTED_BUT_FAILED, "chat.postMessage")
    desk.open(CORONA)
    for _ in range(30):
        desk.wait(seconds=10)
    chief = desk.fire_chief("GLN")
    assert chief.count("Approval needed") == 1
    assert desk.channel.count("requested for Airport Fire") == 1
    mend(desk)
    chief.clicks("Approve")
    assert chief.count("Approval needed") == 0
    assert "Glendale approved" in desk.card().shown


def test_without_the_history_scopes_it_is_sent_again_ever_more_slowly(desk):
    desk.slack.scopes -= {"im:history", "channels:history", "groups:history"}
    fail(desk, POSTED_BUT_FAILED, "chat.postMessage", channel="UGLNFC")
    desk.open(CORONA)
    for _ in range(60):
        desk.wait(seconds=5)
    assert 2 <= desk.fire_chief("GLN").count("Approval needed") <= 9
    desk.slack.refused.clear()


def test_orders_lead_with_where_when_and_the_buttons(desk):
    desk.send()
    _, where, buttons, *_ = desk.leader().sees("Dispatch:").blocks
    assert "Go to Malibu" in str(where)
    assert "by 14:30" in str(where)
    assert buttons["elements"][0]["text"]["text"] == "Acknowledge"
    desk.send("immediate Oak Fire at Alhambra")
    assert desk.leader("R2").sees("Dispatch:").shown.count("lives and buildings") == 1
