"""The way in to every operation: a transaction that is settled before it commits."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime

from operations.alarms import mayday
from operations.alarms.units import replace_unfit
from operations.assignment import urgent
from operations.base import deadlines
from operations.base.access import identify
from operations.base.journal import end_step
from operations.base.people import at_the_desk
from operations.base.tx import Tx
from operations.coverage.advice import pass_suggestions_on, suggest_move_ups
from operations.coverage.moving import review_cover
from operations.coverage.service import pass_breakdowns_on
from operations.delivery import informed, latecomers, outbox, undelivered
from operations.duties import DUTIES
from operations.overview.desk import note_who_acted
from operations.staffing.asking import new_code, pause_if_stale
from operations.staffing.edits import carry_turns_over
from operations.staffing.review import review_all
from operations.staffing.seats import time_untimed_orders
from rules.profile import Profile
from storage.database import Database, DatabaseAway, Discarded
from storage.memory import let_go
from storage.tables import CENTRE

__all__ = ["Clock", "Desk", "Tx"]

log = logging.getLogger(__name__)

Clock = Callable[[], datetime]


@dataclass
class Desk:
    database: Database
    profile: Profile
    clock: Clock
    wake_sender: Callable[[], None] = lambda: None
    phones: bool = False

    @contextmanager
    def read(self, slack_id: str | None = None) -> Iterator[Tx]:
        """The requests and alarms that it gives stay as they were read, whatever changes later."""
        with self.glance(slack_id) as tx:
            yield tx
            let_go(tx.session)

    @contextmanager
    def glance(self, slack_id: str | None = None) -> Iterator[Tx]:
        """For a caller that keeps no row, so that the next transaction can use them again."""
        with self.database.reading() as session:
            tx = Tx(session, self.profile, self.clock(), phones=self.phones)
            tx.actor = identify(tx, slack_id) if slack_id else None
            yield tx

    @contextmanager
    def peek(self) -> Iterator[Tx]:
        """For a single query of a figure or two."""
        with self.database.peeking() as session:
            yield Tx(session, self.profile, self.clock(), phones=self.phones)

    @contextmanager
    def change(self, slack_id: str | None = None) -> Iterator[Tx]:
        """With no `slack_id` the bot itself acts, for a deadline or the command line."""
        with suppress(Discarded), self.database.writing() as session:
            tx = Tx(session, self.profile, self.clock(), phones=self.phones)
            tx.actor = identify(tx, slack_id) if slack_id else None
            yield tx
            if tx.discarded:
                raise Discarded
            _settle(tx)
        if tx.touched or tx.entries or tx.queued or tx.heard.by_phone:
            self.wake_sender()

    def open(self) -> None:
        """At each start, since the profile may have changed what is due and what a card says."""
        with self.change() as tx:
            tx.centre.first_run_at = tx.centre.first_run_at or tx.now
            tx.centre.listening_since = (tx.centre.listening_since or tx.now) if tx.phones else None
            tx.touch_everything()
            carry_turns_over(tx)
            for request in tx.active_requests():
                pause_if_stale(tx, request)
                time_untimed_orders(tx, request)
                for asked in request.pending:
                    asked.codes = asked.codes or [new_code(tx)]
            undelivered.look_again(tx)

    def tick(self) -> None:
        """Fires everything that is due."""
        while True:
            with self.peek() as tx:
                codes = deadlines.due_subjects(tx)
            if not codes:
                return
            self._fire(codes)

    def _fire(self, codes: list[str]) -> None:
        """A fault in one subject's duties must not silence every other's."""
        try:
            with self.change() as tx:
                deadlines.fire_due(tx, codes, DUTIES, self.database.is_awaited)
        except DatabaseAway:
            raise
        except Exception:
            if len(codes) > 1:
                for code in codes:
                    self._fire([code])
                return
            log.exception("The deadlines of %s failed, and will be tried again", codes[0])
            with self.change() as tx:
                deadlines.put_off(tx, codes[0])

    def next_deadline(self) -> datetime | None:
        with self.peek() as tx:
            return deadlines.next_due(tx)


def _follow_posts(tx: Tx) -> None:
    """Whatever is open goes to whoever now has the desk, the duty or the chief's pen."""
    latecomers.catch_up(tx)
    pass_breakdowns_on(tx)
    pass_suggestions_on(tx)
    urgent.alert_newcomers(tx)
    for code in deadlines.fired_subjects(tx):
        deadlines.readdress(tx, tx.subject(code), DUTIES)
    for alarm in tx.live_alarms():
        for number in alarm.open_maydays:
            caller = alarm.maydays[number - 1]["by"]
            mayday.alert(tx, alarm, number, [p for p in at_the_desk(tx) if p.name != caller])


def _settle(tx: Tx) -> None:
    """What follows from any change, so that no operation can forget it."""
    has_moved = tx.units_moved or any(code != CENTRE for code in tx.touched)
    if has_moved:
        review_cover(tx)
    for alarm in tx.live_alarms() if tx.units_moved else ():
        replace_unfit(tx, alarm)
        tx.touch(alarm)  # its card says which units it could have
    review_all(tx)
    if has_moved:
        suggest_move_ups(tx)
    end_step(tx)
    note_who_acted(tx)
    if tx.people_changed:
        _follow_posts(tx)
    for subject in tx.touched.values():
        deadlines.sync(tx, subject, DUTIES)
    informed.keep_informed(tx)
    outbox.publish(tx)
