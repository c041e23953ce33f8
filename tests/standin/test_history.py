"""Finding a post again, and whom it notified."""

import pytest

from practice.faults import POSTED_BUT_FAILED
from tests.standin.bolt import error_of
from tests.standin.kit import manifest, rich, section

LABEL = {"event_type": "outbox_row", "event_payload": {"row": 7}}


def texts(page):
    return [message["text"] for message in page["messages"]]


def test_a_post_that_was_answered_with_an_error_is_found_by_its_metadata(slack, web):
    slack.fault = lambda method, args: POSTED_BUT_FAILED if method.startswith("chat.") else None
    assert error_of(web.chat_postMessage, channel="U2", text="x", metadata=LABEL) == "fatal_error"
    [brief] = web.conversations_history(channel="DU2")["messages"]
    [full] = web.conversations_history(channel="DU2", include_all_metadata=True)["messages"]
    assert (brief["metadata"], full["metadata"]) == ({"event_type": "outbox_row"}, LABEL)
    assert error_of(web.conversations_history, channel="U2") == "channel_not_found"


def test_an_edit_keeps_metadata_unless_it_is_emptied(slack, web):
    place = {
        "channel": "C1",
        "ts": web.chat_postMessage(channel="C1", text="x", metadata=LABEL)["ts"],
    }
    assert web.chat_update(**place, text="y")["message"]["metadata"] == LABEL
    assert "metadata" not in web.chat_update(**place, text="z", metadata={})["message"]


def test_a_dot_in_the_type_loses_the_metadata_with_only_a_warning(slack, web):
    posted = web.chat_postMessage(channel="C1", text="x", metadata=LABEL | {"event_type": "a.b"})
    assert posted["warning"]
    assert slack.messages("C1")[0].metadata is None


def test_history_is_newest_first_paged_and_without_replies(web):
    stamps = [web.chat_postMessage(channel="C1", text=text)["ts"] for text in "abcde"]
    for text in "xyz":
        web.chat_postMessage(channel="C1", text=text, thread_ts=stamps[0])
    web.chat_postEphemeral(channel="C1", user="U1", text="private")

    def pages(method, **how):
        return ["".join(texts(page)) for page in method(channel="C1", **how)]

    history, span = web.conversations_history, {"oldest": stamps[1], "latest": stamps[3]}
    assert pages(history, limit=2) == ["ed", "cb", "a"]
    assert pages(history, limit=3, oldest=stamps[0]) == ["dcb", "e"]
    assert (pages(history, **span), pages(history, **span, inclusive=True)) == (["c"], ["dcb"])
    assert pages(web.conversations_replies, ts=stamps[0], limit=2) == ["axy", "az"]
    assert error_of(history, channel="C1", oldest="noon") == "invalid_ts_oldest"
    assert error_of(web.conversations_replies, channel="C1", ts="1.2") == "thread_not_found"


@pytest.mark.parametrize(
    ("channel", "scope"),
    [("C1", "channels:history"), ("C2", "groups:history"), ("DU1", "im:history")],
)
def test_each_kind_of_channel_has_its_own_scope(slack, web, channel, scope):
    slack.add_channel("C2", "chiefs", private=True)
    slack.scopes.remove(scope)
    assert error_of(web.conversations_history, channel=channel) == "missing_scope"
    slack.install(manifest([scope]))
    assert web.conversations_history(channel=channel).headers["x-oauth-scopes"] == scope


@pytest.mark.parametrize(
    ("block", "notified"),
    [
        (section("Mayday"), set()),
        (section("<@U2> Mayday"), {"U2"}),
        (section("<!here> Mayday"), {"U1", "U2"}),
        (rich({"type": "user", "user_id": "U1"}), {"U1"}),
        (rich({"type": "broadcast", "range": "channel"}), {"U1", "U2"}),
        (rich({"type": "text", "text": "<!channel> <@U1> @here"}), set()),
    ],
)
def test_whom_a_post_in_the_channel_notifies(slack, web, block, notified):
    web.chat_postMessage(channel="C1", text="Mayday", blocks=[block])
    assert slack.messages("C1")[0].notified == notified


def test_a_dm_notifies_and_an_edit_or_a_broadcast_in_a_thread_does_not(slack, web):
    card = web.chat_postMessage(channel="C1", text="R1")["ts"]
    web.chat_update(channel="C1", ts=card, text="<@U1> R1")
    web.chat_postMessage(channel="U1", text="Overdue")
    assert [message.text for message in slack.notifications("U1")] == ["Overdue"]
    other = web.chat_postMessage(channel="C1", text="R2")["ts"]
    web.chat_postMessage(channel="C1", text="<!channel>", thread_ts=other)
    assert slack.notifications("U2") == []
    slack.write("U2", "Any news?", under=slack.messages("C1")[-1])
    web.chat_postMessage(channel="C1", text="Filled", thread_ts=other)
    assert [message.text for message in slack.notifications("U2")] == ["Filled"]
