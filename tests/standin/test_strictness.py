"""What Slack would refuse, the stand-in refuses."""

import socket
from urllib.parse import urlsplit

import pytest
from slack_sdk import WebClient

from tests.standin.bolt import error_of
from tests.standin.judges import judge
from tests.standin.kit import (
    actions,
    button,
    choice,
    field,
    modal,
    mrkdwn,
    option,
    plain,
    request_form,
    section,
)


def names(count):
    return [f"E{number}" for number in range(count)]


LIMITS = {
    "section text": (3000, lambda n: section("x" * n)),
    "field text": (2000, lambda n: {"type": "section", "fields": [mrkdwn("x" * n)]}),
    "fields": (10, lambda n: {"type": "section", "fields": [mrkdwn("x")] * n}),
    "header": (150, lambda n: {"type": "header", "text": plain("x" * n)}),
    "context": (10, lambda n: {"type": "context", "elements": [mrkdwn("x")] * n}),
    "buttons": (25, lambda n: actions(*(button("Go", name) for name in names(n)))),
    "button text": (75, lambda n: actions(button("x" * n))),
    "button value": (2000, lambda n: actions(button("Go", value="x" * n))),
    "block_id": (255, lambda n: section("x", block_id="x" * n)),
    "checkboxes": (10, lambda n: actions(choice("checkboxes", *names(n)))),
    "option text": (75, lambda n: actions(choice("checkboxes", "x" * n))),
}


@pytest.mark.parametrize(("limit", "make"), LIMITS.values(), ids=LIMITS)
def test_the_stand_in_and_the_judges_draw_each_line_in_the_same_place(slack, web, limit, make):
    web.chat_postMessage(channel="C1", text="x", blocks=[make(limit)])
    judge([make(limit)])
    over = [make(limit + 1)]
    assert error_of(web.chat_postMessage, channel="C1", text="x", blocks=over) == "invalid_blocks"
    with pytest.raises(AssertionError):
        judge(over)
    assert len(slack.messages("C1")) == len(slack.refused) == 1


def test_the_judges_read_every_kind_of_input():
    several = field("Units", {"type": "multi_external_select", "initial_options": [option("E11")]})
    judge([*request_form()["blocks"], several, {"type": "divider"}])
    with pytest.raises(AssertionError):
        judge([field("Units", choice("static_select", *names(101)))])


@pytest.mark.parametrize(
    ("blocks", "cause"),
    [
        ([section("x")] * 51, "51 blocks"),
        ([section("x", block_id="a")] * 2, "duplicate block_id"),
        ([actions(button("A"), button("B"))], "duplicate action_id"),
        ([section("")], "at least 1 character"),
        ([actions()], "at least 1 item"),
        ([field("Incident")], "submit button"),
        ([actions(choice("checkboxes", "A", initial_options=[option("B")]))], "not among"),
        ([{"type": "image"}], "'image'"),
        ([section("x" * 3000)] * 4, "12000 characters"),
    ],
)
def test_a_refusal_names_its_cause(slack, web, blocks, cause):
    error_of(web.chat_postMessage, channel="C1", text="x", blocks=blocks)
    assert cause in slack.refused[0].detail


def test_a_trigger_opens_one_view_and_soon(slack, web, heard):
    slack.command("U1", "status")
    slack.workspace.trigger_seconds = 0
    slack.command("U1", "status")
    fresh, stale = (body["trigger_id"] for body in heard)
    view = modal(section("Wait"))
    opened = web.views_open(trigger_id=fresh, view=view)["view"]
    assert error_of(web.views_open, trigger_id=fresh, view=view) == "exchanged_trigger_id"
    assert error_of(web.views_open, trigger_id=stale, view=view) == "expired_trigger_id"
    update = {"view_id": opened["id"], "hash": opened["hash"], "view": modal(section("Ready"))}
    web.views_update(**update)
    assert slack.modal("U1").shown == "Request a team\nReady"
    assert error_of(web.views_update, **update) == "hash_conflict"


def test_dead_destinations(slack, web):
    assert error_of(web.chat_postMessage, channel="C9", text="x") == "channel_not_found"
    slack.remove_bot("C1")
    assert error_of(web.chat_postMessage, channel="C1", text="x") == "not_in_channel"
    slack.archive("C1")
    assert error_of(web.chat_postMessage, channel="C1", text="x") == "is_archived"
    slack.deactivate("U2")
    assert web.chat_postMessage(channel="U2", text="x")["ok"]
    assert slack.notifications("U2") == []
    assert error_of(web.conversations_open, users="U2") == "user_disabled"


def test_editing_a_dm_needs_the_channel_from_the_answer(slack, web):
    posted = web.chat_postMessage(channel="U2", text="Approve?")
    assert error_of(web.chat_update, channel="U2", ts=posted["ts"], text="x") == "channel_not_found"
    web.chat_update(channel=posted["channel"], ts=posted["ts"], text="Approved")
    assert [(m.text, m.edits) for m in slack.dms("U2")] == [("Approved", 1)]


def test_tokens_and_scopes(slack, web):
    for token, error in (("xoxb-x", "invalid_auth"), (slack.app_token, "not_allowed_token_type")):
        assert error_of(WebClient(token, base_url=slack.api_url).auth_test) == error
    assert web.users_lookupByEmail(email="Desk@example.org")["user"]["id"] == "U1"
    slack.scopes.remove("users:read.email")
    assert error_of(web.users_lookupByEmail, email="desk@example.org") == "missing_scope"
    assert "users:read.email" not in web.auth_test().headers["x-oauth-scopes"]


def test_the_list_of_users_is_paged_and_leaves_out_other_organisations(slack, web):
    slack.add_user("U3", "Region I Dispatcher", team_id="T2")
    pages = [[user["id"] for user in page["members"]] for page in web.users_list(limit=1)]
    assert pages == [["U1"], ["U2"]]


def test_a_file_goes_to_a_channel_id_not_a_user_id(slack, web):
    upload = {"filename": "log.csv", "title": "Log", "content": b"a,b"}
    assert error_of(web.files_upload_v2, channel="U1", **upload) == "channel_not_found"
    web.files_upload_v2(channel=web.conversations_open(users=["U1"])["channel"]["id"], **upload)
    assert slack.dms("U1")[0].files == (("log.csv", "Log", b"a,b"),)


@pytest.mark.parametrize(
    ("text", "shown", "pings"),
    [
        (
            mrkdwn("*R1* _for_ <@U2> in <#C1>"),
            "R1 for @Glendale Fire Chief in #strike-teams",
            {"U2"},
        ),
        (mrkdwn("<!channel> `a_b` 2*3*4"), "@channel a_b 2*3*4", {"channel"}),
        (mrkdwn("A&amp;B &lt;!channel&gt; @here"), "A&B <!channel> @here", {"here"}),
        (mrkdwn("&amp;lt; @here", verbatim=True), "&lt; @here", set()),
        (plain("*A&B* <!channel> @here"), "*A&B* <!channel> @here", set()),
    ],
)
def test_what_a_reader_sees_and_who_is_woken(slack, web, text, shown, pings):
    web.chat_postMessage(channel="C1", text="@here", blocks=[{"type": "section", "text": text}])
    [message] = slack.messages("C1")
    assert (message.shown, message.pings) == (shown, pings)


def test_a_call_cut_short_is_no_call(slack):
    address = urlsplit(slack.url)
    with socket.create_connection((address.hostname, address.port)) as line:
        line.sendall(b"POST /api/chat.update HTTP/1.1\r\nContent-Length: 50\r\n\r\n")
        line.shutdown(socket.SHUT_WR)
        assert line.recv(1) == b""
    assert (slack.calls, slack.refused) == ([], [])


def test_invited_people_and_guests_are_listed_as_members(slack, web):
    slack.change_user("U1", invited=True)
    slack.change_user("U2", guest="single-channel")
    invited, guest = web.users_list()["members"]
    assert (invited["is_invited_user"], invited["deleted"]) == (True, False)
    assert guest["is_restricted"] is guest["is_ultra_restricted"] is True


def test_an_app_token_needs_its_own_scope(slack, web):
    slack.workspace.installation.app_scopes.clear()
    assert error_of(web.apps_connections_open, app_token=slack.app_token) == "missing_scope"


def test_a_long_section_folds_and_plain_text_loses_its_line_breaks(slack, web):
    long = "\n".join("abcdefg")
    blocks = [section(long), section(long, expand=True), {"type": "section", "text": plain("x\ny")}]
    web.chat_postMessage(channel="C1", text="x", blocks=blocks)
    assert slack.messages("C1")[0].shown.split("\n") == [*"abcde", "see more", *"abcdefg", "x y"]


def test_a_buttons_value_comes_back_escaped(slack, web, heard):
    web.chat_postMessage(channel="C1", text="x", blocks=[actions(button("Go", value="<@U1>"))])
    slack.click("U1", slack.messages("C1")[0], "Go")
    assert heard[-1]["actions"][0]["value"] == "&lt;@U1&gt;"


def test_blocks_can_be_validated_with_no_scope(slack, web):
    slack.scopes.clear()
    assert web.blocks_validate(view=request_form())["ok"]
    assert error_of(web.blocks_validate, message={"blocks": [section("")]}) == "invalid_message"
    assert error_of(web.blocks_validate) == "invalid_arguments"
