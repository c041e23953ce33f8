"""What is remembered, or passed over, for speed is never wrong."""

import re
from contextlib import ExitStack, closing, suppress
from datetime import datetime, timedelta

import pytest
from sqlalchemy import event, text
from sqlalchemy.exc import OperationalError

from bot.training import drill
from operations.base import deadlines
from operations.base.lookup import find_unit
from operations.duties import DUTIES
from scheduler import drafts
from storage import sessions
from storage.database import CommitCut, Database
from storage.memory import memory_of
from tests.harness import LOCAL
from views import approval, card, dispatch

TENDER = "planned Brush {} Fire at Malibu send 1 water tender"


@pytest.fixture
def drawn(monkeypatch):
    """The notice of each message that the sender renders."""
    notices, render = [], drafts.render

    def note(tx, row):
        notices.append(row.notice)
        return render(tx, row)

    monkeypatch.setattr(drafts, "render", note)
    return notices


def behind_its_back(desk, statement):
    """As another process, or an administrator's own SQL, would."""
    url = desk.settings.database_url.get_secret_value()
    with closing(Database(url)) as other, other.locked() as connection:
        connection.execute(text(statement))


def test_a_change_to_the_roster_from_elsewhere_is_seen_by_the_next_command(desk):
    assert "E12" in desk.request(desk.open()).units
    desk.coordinator.types("cancel R1")
    behind_its_back(desk, "UPDATE units SET kind = 'truck' WHERE name = 'E12'")
    assert "E12" not in desk.request(desk.open()).units
    behind_its_back(desk, "UPDATE people SET active = false WHERE slack_id = 'UDISP1'")
    assert "you are not on it" in desk.coordinator.types("status")


@pytest.mark.parametrize(
    ("statement", "command", "then"),
    [
        ("UPDATE requests SET incident = 'Other Fire'", "status R1", "Other Fire"),
        ("UPDATE seats SET dropped = true, held = false", "status E22", "in quarters"),
        ("UPDATE approvals SET question = 'Reworded?'", "approvals", "Reworded?"),
        ("UPDATE alarms SET address = '9 Other St'", "status A1", "9 Other St"),
        ("UPDATE availability SET units = '[]'", "next", "No unit is available"),
        ("UPDATE centre SET fresh_turn = 2", "next", "1202A"),
    ],
)
def test_a_change_to_what_is_open_from_elsewhere_is_seen_too(desk, statement, command, then):
    desk.open("planned Airport Fire at Corona")
    desk.coordinator.types("alarm medical at 12 Elm St, Glendale")
    assert then not in desk.coordinator.types(command)
    behind_its_back(desk, statement)
    assert then in desk.coordinator.types(command)


@pytest.mark.parametrize("ending", ["discarded", "cut", "only read"])
def test_a_change_that_is_not_committed_is_not_remembered(desk, monkeypatch, ending):
    inner = desk.bot.desk

    def cut(connection):
        raise CommitCut

    desk.open("planned Kept Fire at Ojai send 1 water tender")
    with monkeypatch.context() as patch, suppress(CommitCut):
        if ending == "cut":
            patch.setattr("sqlalchemy.Connection.commit", cut)
        with inner.read() if ending == "only read" else inner.change() as tx:
            find_unit(tx, "E12").kind = "truck"
            tx.subject("R1").incident = "Lost Fire"
            if ending == "discarded":
                tx.discard()
    assert desk.request().incident == "Kept Fire"
    assert "E12" in desk.request(desk.open()).units


def test_a_line_of_requests_is_served_in_order_and_its_back_is_left_alone(desk):
    desk.offer(others="none")
    for number in range(6):
        desk.open(TENDER.format(number))
    assert "Not offered today" in desk.card("R2").shown
    assert "earlier requests are waiting for the same" in desk.card("R3").shown
    edits = desk.card("R6").edits
    desk.offer(others="all")
    assert [len(desk.request(f"R{n}").units) for n in range(1, 7)] == [1, 1, 1, 0, 0, 0]
    assert "Not free" in desk.card("R5").shown
    assert desk.card("R6").edits == edits
    desk.coordinator.types("cancel R4")
    assert "Not free" in desk.card("R6").shown
    desk.coordinator.types("cancel R1")
    assert [len(desk.request(code).units) for code in ("R5", "R6")] == [1, 0]


@pytest.mark.parametrize("steps", [[], ["enroute", "arrived"], ["enroute", "arrived", "release"]])
def test_drawing_a_teams_messages_runs_no_query(desk, steps):
    desk.send("planned Park Fire at Chico", then=steps)
    with desk.bot.desk.read() as tx:
        request, queries = tx.subject("R1"), []
        event.listen(tx.session, "do_orm_execute", note := queries.append)
        card.card(tx, request)
        dispatch.orders(tx, request, request.seat_of("leader"))
        dispatch.callout(tx, request, "GLN")
        approval.question(tx, request.approvals[0])
        assert queries == []
        assert request.rings == []
        assert len(queries) == 1
        event.remove(tx.session, "do_orm_execute", note)


def test_word_that_a_team_is_home_and_the_offer_of_its_paperwork_are_one_message(desk):
    desk.send(then=["enroute", "arrived", "release"])
    chief = desk.bc("GLN")
    before = len(chief.messages())
    desk.coordinator.types("home R1")
    chief.sees("1201A is home.", buttons=["Send me the paperwork"])
    assert len(chief.messages()) == before + 1


def test_a_freed_unit_goes_to_the_greater_need_and_the_board_counts_who_waits(heartland):
    heartland.open("immediate Alpha Fire at Ramona send 3 water tenders")
    heartland.open("planned Bravo Fire at Julian send 1 water tender")
    heartland.open("immediate Charlie Fire at Jamul send 1 water tender")
    assert "0 out, 1 held, 2 waiting" in heartland.coordinator.types("status")
    heartland.coordinator.types("drop R1 WT2")
    assert (heartland.request("R2").units, heartland.request("R3").units) == ([], ["WT2"])


def test_a_long_run_of_deadlines_makes_way_and_loses_none(desk, monkeypatch):
    monkeypatch.setattr(deadlines, "FIRED_AT_LEAST", 5)
    monkeypatch.setattr(desk.bot.desk.database, "is_awaited", lambda: True)
    desk.clock.move_to(desk.clock() + timedelta(hours=19, minutes=5))
    with desk.bot.desk.change() as tx:
        deadlines.fire_due(tx, ["C1"], DUTIES, lambda: True)
    assert desk.events().count("availability missed") == 5
    desk.catch_up()
    assert desk.events().count("availability missed") == 12
    assert desk.bc("GLN").count("availability") == 1


def test_a_reminder_that_repeats_draws_no_posted_message_again(desk, drawn):
    desk.send(then=["enroute", "arrived"])
    desk.wait(hours=2, minutes=15)
    assert "backfill overdue" in desk.bc("GLN").sees("out with 1201A").shown
    drawn.clear()
    reminders = desk.channel.count("Backfill overdue")
    desk.wait(hours=2)
    assert desk.channel.count("Backfill overdue") > reminders
    assert set(drawn) == {"overdue"}


def test_the_result_of_a_text_is_only_added_to_the_thread(open_centre, drawn):
    desk = open_centre(settings=drill.phone_settings)
    desk.send()
    desk.wait(seconds=64)
    drawn.clear()
    desk.wait(seconds=30)
    assert set(drawn) == {"history"}


def test_an_open_urgent_report_is_not_drawn_again_at_every_other_change(desk, drawn):
    desk.send(then=["enroute"])
    desk.leader().types("urgent E22 rolled")
    drawn.clear()
    desk.coordinator.types("eta R1 1530")
    assert "card" in drawn
    assert "urgent" not in drawn


def test_a_request_that_was_read_stays_as_it_was_read(desk):
    desk.open()
    with desk.bot.desk.read() as tx:
        (held,) = tx.active_requests()
    desk.coordinator.types("fill R1")
    assert (held.state, held.pending, len(held.waiting)) == ("open", [], 7)


def statements(desk, words):
    """Those that a command and its messages run."""
    run, engine = [], desk.bot.desk.database.engine

    def note(connection, cursor, statement, *_):
        run.append(" ".join(statement.split()))

    event.listen(engine, "before_cursor_execute", note)
    desk.coordinator.types(words)
    event.remove(engine, "before_cursor_execute", note)
    return run


def test_a_change_does_not_read_back_what_it_wrote(desk):
    desk.open()
    reads = [each for each in statements(desk, "fill R1") if each.startswith("SELECT")]
    assert [each for each in reads if "FROM outbox" in each]
    assert not [each for each in reads if re.search("FROM (approvals|centre|seats LEFT)", each)]


def test_a_command_takes_the_session_that_remembers_most_and_not_the_latest(desk):
    desk.open()
    with ExitStack() as ends_last, desk.bot.desk.glance():
        ends_last.enter_context(desk.bot.desk.glance())
    assert not [each for each in statements(desk, "status R1") if "FROM requests" in each]


def test_a_change_refused_halfway_leaves_no_trace_and_the_roster_is_not_read_again(desk):
    desk.open()
    assert "needs 1 more engine" in desk.coordinator.types("fill R1 without E22")
    run = statements(desk, "fill R1")
    assert not [each for each in run if "FROM units" in each or "FROM people" in each]
    assert len(desk.request().units) == 5
    desk.coordinator.types("undo R1")
    assert (desk.request().state, len(desk.request().units)) == ("open", 5)


def test_a_time_is_remembered_in_utc_so_that_hours_add_up_across_a_change_of_clocks(desk):
    desk.open()
    with desk.bot.desk.change() as tx:
        tx.subject("R1").report_at = datetime(2026, 11, 1, 0, 30, tzinfo=LOCAL)
    with desk.bot.desk.glance() as tx:
        assert tx.clock(tx.subject("R1").report_at + timedelta(hours=3)).endswith("02:30")


def test_finished_requests_are_not_remembered_for_ever(desk, monkeypatch):
    monkeypatch.setattr(sessions, "SUBJECTS_KEPT", 6)
    for _ in range(8):
        desk.coordinator.types(f"cancel {desk.open(TENDER.format('Small'))}")
    with desk.bot.desk.glance() as tx:
        assert "R1" not in memory_of(tx.session).state


def test_sql_typed_by_hand_waits_for_a_change_and_so_cannot_hide_behind_it(desk):
    desk.open()
    database = desk.bot.desk.database
    impatience = "PRAGMA busy_timeout = 0" if database.is_sqlite else "SET lock_timeout = 20"
    with desk.bot.desk.change(), database.engine.connect() as by_hand:
        by_hand.execute(text(impatience))
        with pytest.raises(OperationalError, match="lock"):
            by_hand.execute(text("UPDATE requests SET incident = 'Other Fire'"))
        by_hand.invalidate()
