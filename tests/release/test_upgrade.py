"""Today's code opens a database that release e3cd06c wrote, and carries on.

`write_database.py` tells the story. It stops at 13:18 on a Wednesday, with:

    R1   home
    R2   cancelled on the road yesterday
    R3   arrived, then reassigned; crews named and one relieved; a check-in taken back
    R4   reassigned on the road, then arrived; released three minutes ago
    R5   cancelled before dispatch
    R6   approved, and just dispatched to report on Friday; its orders are not yet sent
    R7   en route; E102 swapped for E56 four minutes ago
    R8   cancelled on the road two minutes ago
    R9   open; Pasadena said no, Glendale said yes by phone, and four have not answered
    R10  open; two hand swaps, the second against an exclusion
    R11  just requested; its card is not yet posted
    A1   dispatched, with a commander
    A2   just opened; its card is not yet posted
"""

import logging
import re
from contextlib import closing
from datetime import datetime

import pytest

from bot.training import drill
from practice.services.labels import pressable
from practice.standin import StandIn
from storage.database import Database
from tests.conftest import assert_everything_drawn_has_a_handler
from tests.harness import Centre, still_clock
from tests.paperwork.kit import pages, received, rows
from tests.release.restoring import PROFILE, read, restore_database, restore_messages, stopped_at


class Upgraded(Centre):
    """Just started: nothing has been sent or has fired yet."""

    def __init__(self, slack, clock, url, database):
        super().__init__(slack, clock, url, PROFILE, database)
        self.posted = restore_messages(slack)

    def record(self, code):
        if code.startswith("R"):
            return vars(self.request(code))
        return next(alarm for alarm in self.export()["alarms"] if alarm["id"] == code)

    def units(self, code):
        return {engine["unit"] for engine in self.record(code)["engines"]}

    def seat(self, code, name):
        return next(seat for seat in self.record(code)["seats"] if seat["name"] == name)

    def answers(self, code):
        return {asked["agency"]: asked["outcome"] for asked in self.record(code)["approvals"]}

    def old_buttons(self):
        """Whose it is, where, and the button."""
        for message in self.posted:
            owner = self.slack.workspace.channels[message.channel].user or self.coordinator.id
            for _, button, _ in pressable(message):
                if "value" in button:
                    yield owner, message, button

    def press_old(self, slack_id, value):
        """Returns the message that it is on."""
        message, button = next(
            (message, button)
            for owner, message, button in self.old_buttons()
            if owner == slack_id and button["value"].startswith(value)
        )
        self.member(slack_id).clicks(button["text"]["text"], message)
        return message

    def now_shown(self, message):
        return self.slack.workspace.messages[message.ts]

    def news(self, code):
        """Who has had a new message about this since the upgrade, the channel included."""
        old, workspace = {message.ts for message in self.posted}, self.slack.workspace
        named = re.compile(rf"\b({code}|{self.record(code).get('team') or code})\b")
        return {
            workspace.channels[message.channel].user or message.channel
            for message in workspace.messages.values()
            if message.ts not in old and not message.only_for
            if named.search(f"{message.text} {message.shown}")
        }

    def mark_all_read(self):
        self.catch_up()
        self.posted = list(self.slack.workspace.messages.values())

    def forms(self, code):
        self.coordinator.types(f"forms {code}")
        return received(self.coordinator)

    def activity_log(self, code):
        return " ".join(pages(self.forms(code)[f"{code}-ICS-214.pdf"]))


@pytest.fixture(scope="module")
def released_database(databases):
    url = databases.create()
    restore_database(url)
    yield url
    databases.drop(url)


@pytest.fixture(scope="module")
def upgraded_database(databases, released_database):
    url = databases.create(released_database)
    with closing(Database(url)) as database:
        database.migrate()
    yield url
    databases.drop(url)


@pytest.fixture
def desk(databases, upgraded_database, shortcut, caplog):
    url, clock = databases.create(upgraded_database), still_clock(stopped_at())
    with StandIn(now=clock) as slack, shortcut.to(slack):
        upgraded = Upgraded(slack, clock, url, databases.opened(url))
        try:
            assert_everything_drawn_has_a_handler(slack)
            yield upgraded
        finally:
            upgraded.stop()
            databases.drop(url)
    assert slack.refused == []
    assert_everything_drawn_has_a_handler(slack)
    records = caplog.get_records("setup") + caplog.get_records("call")
    errors = [record for record in records if record.levelno >= logging.ERROR]
    assert not errors, errors[0].exc_text or errors[0].getMessage()


def lost(old, new, path="export"):
    """Each value of the old that the new lacks. The new may have more keys."""
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            if key in new:
                yield from lost(value, new[key], f"{path}.{key}")
            else:
                yield f"{path}.{key} is gone"
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for place, pair in enumerate(zip(old, new, strict=True)):
            yield from lost(*pair, f"{path}[{place}]")
    elif old != new:
        yield f"{path} was {old!r}, and is {new!r}"


def accept_times_under_earlier(old, new):
    """A time from before a reassignment may be kept with the incident that it belongs to."""
    for key in ("enroute_at", "arrived_at"):
        if old[key] is None:
            continue
        at = datetime.fromisoformat(old[key])
        stays = zip(old["earlier"], new["earlier"], strict=False)
        then = next((now for was, now in stays if at <= datetime.fromisoformat(was["until"])), {})
        if then.get(key) and datetime.fromisoformat(then[key]) == at and new[key] is None:
            new[key] = old[key]


def export_losses(new):
    old = read("export")
    del new["log"][len(old["log"]) :]
    for pair in zip(old["requests"], new["requests"], strict=False):
        accept_times_under_earlier(*pair)
    return list(lost(old, new))


def test_the_export_is_whole(desk):
    assert export_losses(desk.export()) == []


def test_the_export_is_whole_after_a_second_start(desk):
    desk.stop()
    desk.start()
    assert export_losses(desk.export()) == []


def test_only_a_time_from_an_earlier_incident_may_move_there():
    new = read("export")
    r4 = new["requests"][3]
    r4["earlier"][0]["enroute_at"], r4["enroute_at"] = r4["enroute_at"], None
    assert export_losses(new) == []

    r4["earlier"][0]["arrived_at"], r4["arrived_at"] = r4["arrived_at"], None
    del r4["seats"][0]["crews"]
    assert [loss.split()[0] for loss in export_losses(new)] == [
        "export.requests[3].arrived_at",
        "export.requests[3].seats[0].crews",
    ]


def test_queued_messages_go_out_once_and_sent_ones_do_not_go_again(desk):
    desk.catch_up()
    chiefs = {f"U{agency}BC{shift}" for agency in ("ARC", "BRK", "GLN", "PAS") for shift in "AB"}
    assert chiefs <= desk.news("R6")
    assert len(desk.channel.posts("R11", "Flat Fire")) == 1
    assert len(desk.channel.posts("A2", "40 Oak St")) == 1
    for code in ("R1", "R3", "R5", "R9", "R10"):
        assert desk.news(code) == set()

    desk.mark_all_read()
    desk.restart()
    assert len(desk.slack.workspace.messages) == len(desk.posted)


def test_a_queued_edit_is_made_to_the_old_card(desk):
    card = next(m for m in desk.channel.posts("Bridge Fire") if "Fill" in m.buttons)
    desk.catch_up()
    assert "Fill" not in desk.now_shown(card).buttons


def test_old_buttons_answer_a_question(desk):
    question = desk.press_old("UBRKFC", "approve R9")
    assert desk.answers("R9")["BRK"] == "approved"
    assert "Approve" not in desk.now_shown(question).buttons

    desk.press_old("USMDFC", "deny R9")
    assert desk.answers("R9")["SMD"] == "denied"
    assert not {"PAS", "SMD"} & {engine["agency"] for engine in desk.record("R9")["engines"]}


def test_an_old_fill_button_sends_the_team_that_was_picked_by_hand(desk):
    card = desk.press_old("UDISP1", "fill R10")
    assert desk.record("R10")["state"] == "dispatched"
    assert desk.units("R10") == {"E57", "E91"}
    assert desk.seat("R10", "E91")["override"] == "commander asked for it"
    assert {"UMTBBCA", "USNMBCA"} <= desk.news("R10")
    assert "Fill" not in desk.now_shown(card).buttons


def test_old_buttons_move_a_team_on(desk):
    desk.press_old("UBRKBCA", "ack R7")
    desk.press_old("UMPKBCA", "backfill R7")
    assert desk.seat("R7", "E12")["acknowledged_at"]
    assert desk.seat("R7", "E61")["backfilled_at"]

    desk.press_old("UMRVBCA", "arrived R7")
    desk.press_old("UALHBCA", "release R3")
    desk.press_old("UGLNBCA", "home R4")
    states = [desk.record(code)["state"] for code in ("R7", "R3", "R4")]
    assert states == ["arrived", "released", "home"]


def test_an_old_button_on_an_alarm_calls_more_units(desk):
    before = len(desk.record("A1")["units"])
    desk.press_old("UDISP1", "alarm A1 next")
    assert len(desk.record("A1")["units"]) > before


def test_an_old_button_that_was_overtaken_changes_nothing(desk):
    desk.catch_up()
    before = desk.export()["requests"]
    desk.press_old("UDISP1", "fill R6")
    desk.press_old("UBRKBCA", "home R1")
    assert desk.export()["requests"] == before


def test_every_old_button_is_answered(desk):
    """One of each kind on each request. Those that end something go last."""
    kinds = {
        (button["text"]["text"], *re.findall(r"\b[RA]\d+", button["value"])): (owner, message)
        for owner, message, button in desk.old_buttons()
    }
    last = ("Cancel", "Release", "Home", "None today", "Terminate")
    for (label, *_), (owner, message) in sorted(kinds.items(), key=lambda k: k[0][0] in last):
        assert desk.member(owner).clicks(label, message)


def test_a_pending_question_is_chased_and_then_expires(desk):
    desk.press_old("UBRKFC", "approve R9")
    desk.mark_all_read()
    desk.wait_until("1328")
    assert {"UARCFC", "UMRVFC", "USMDFC"} <= desk.news("R9")
    assert not {"UBRKFC", "UGLNFC", "UPASFC"} & desk.news("R9")

    desk.wait_until("1343")
    outcomes = [asked["outcome"] for asked in desk.record("R9")["approvals"][:6]]
    assert outcomes == ["approved", "denied", "expired", "approved", "expired", "expired"]


def test_short_deadlines_fire(desk):
    desk.mark_all_read()
    desk.wait(minutes=16)
    for code in ("R7", "R10", "R11"):
        assert desk.coordinator.id in desk.news(code)
    for code in ("A1", "A2"):
        assert desk.news(code)


def test_a_missed_backfill_reaches_the_fire_chief(desk):
    desk.press_old("UMPKBCA", "backfill R7")
    desk.mark_all_read()
    desk.skip_to("1505")
    assert {"UARCFC", "UBRKFC", drill.CHANNEL} <= desk.news("R7")
    assert "UMPKFC" not in desk.news("R7")


def test_a_released_team_is_asked_whether_it_is_home(desk):
    desk.mark_all_read()
    desk.skip_to("1620")
    assert "UGLNBCA" in desk.news("R4")


def test_the_next_morning_asks_for_a_check_in_and_for_availability(desk):
    desk.skip_to("0700")
    desk.mark_all_read()
    asked = len(desk.bc("SNM").messages())
    desk.wait_until("0731")
    assert "UALHBCA" in desk.news("R3")
    assert len(desk.bc("SNM").messages()) > asked


def test_a_request_is_taken_back(desk):
    desk.coordinator.types("undo R11")
    assert desk.record("R11")["state"] == "cancelled"


def test_an_answer_given_by_phone_is_taken_back(desk):
    desk.coordinator.types("undo R9")
    assert desk.answers("R9")["GLN"] == "pending"
    assert "UGLNFC" in desk.news("R9")


def test_hand_swaps_are_taken_back_one_at_a_time(desk):
    for units in ({"E57", "E39"}, {"E26", "E39"}):
        desk.coordinator.types("undo R10")
        assert desk.units("R10") == units
    desk.coordinator.types("undo R10")
    assert desk.record("R10")["state"] == "cancelled"


def test_a_dispatch_is_taken_back(desk):
    units = desk.units("R6")
    desk.mark_all_read()
    desk.coordinator.types("undo R6")
    assert (desk.record("R6")["state"], desk.record("R6")["dispatched_at"]) == ("open", None)
    assert desk.units("R6") == units
    assert "UARCBCA" in desk.news("R6")


def test_a_swap_after_dispatch_is_taken_back(desk):
    assert "pump failed" in desk.activity_log("R7")
    desk.coordinator.types("undo R7")
    assert desk.units("R7") & {"E102", "E56"} == {"E102"}
    assert desk.seat("R7", "E102")["released_at"] is None
    offered = {given["agency"]: given["units"] for given in desk.export()["availability"]}
    assert "E102" in offered["MRV"]
    assert {"UMRVBCB", "UMTBBCA"} <= desk.news("R7")
    assert "pump failed" not in desk.activity_log("R7")


def test_a_release_is_taken_back(desk):
    desk.coordinator.types("undo R4")
    record = desk.record("R4")
    assert (record["state"], record["released_at"]) == ("arrived", None)
    assert {seat["released_at"] for seat in record["seats"]} == {None}


def test_a_cancellation_is_taken_back(desk):
    units = desk.units("R8")
    desk.mark_all_read()
    desk.coordinator.types("undo R8")
    assert (desk.record("R8")["state"], desk.record("R8")["cancelled_at"]) == ("enroute", None)
    assert desk.units("R8") == units
    assert {"UPASBCA", "UBRKBCA", "UGLNBCA"} <= desk.news("R8")
    assert desk.export()["next_up"] != desk.record("R8")["team"]


def test_a_check_in_is_taken_back(desk):
    assert "moved to the orchard" in desk.activity_log("R3")
    desk.coordinator.types("undo R3")
    log = desk.activity_log("R3")
    assert "moved to the orchard" not in log
    assert "laying hose at the ranch" in log


def test_paperwork_omits_the_step_that_the_release_took_back(desk):
    log = desk.activity_log("R3")
    assert "structure defense on Division C" in log
    assert "laying hose at the ranch" in log
    assert "meant for another team" not in log


def test_paperwork_has_both_crews_and_both_incidents(desk):
    sheet = rows(desk.forms("R3")["R3-F-42.csv"])
    aboard = [" ".join(row.values()) for row in sheet if row["row"] == "person"]
    stints = {
        (crew, incident)
        for crew in ("First Crew", "Second Crew")
        for incident in ("Ridge Fire", "Grade Fire")
        if any(crew in line and incident in line for line in aboard)
    }
    assert stints == {
        ("First Crew", "Ridge Fire"),
        ("Second Crew", "Ridge Fire"),
        ("Second Crew", "Grade Fire"),
    }


def test_an_old_button_brings_a_finished_teams_hours(desk):
    desk.press_old("UBRKBCA", "forms R1")
    sheet = rows(received(desk.bc("BRK"))["R1-F-42.csv"])
    assert [row["hours"] for row in sheet if row["row"] == "apparatus"] == ["7.48"] * 5


def test_paperwork_can_be_drawn(desk):
    for code in ("R2", "R4", "R6", "R8", "A1"):
        files = desk.forms(code)
        drawn = [files[name] for name in files if name.startswith(code) and name.endswith(".pdf")]
        assert drawn, code
        assert all(pages(content) for content in drawn), code


def test_a_new_request_takes_the_next_id_and_turn_and_nothing_that_is_held(desk):
    committed = set().union(*map(desk.units, ("R3", "R6", "R7", "R9", "R10")))
    code = desk.open("planned Rock Fire at Malibu")
    assert (code, desk.record(code)["team"]) == ("R12", read("export")["next_up"])
    assert desk.units(code)
    assert desk.units(code).isdisjoint(committed)
