"""The center's own state, the log, deadlines and the outbox."""

from datetime import datetime

from sqlalchemy import ForeignKey, Index
from sqlalchemy.orm import Mapped, mapped_column, orm_insert_sentinel, relationship

from rules.events import Event, Notice
from storage.tables.base import Base, Json
from storage.tables.roster import Person

CENTRE = "C1"


class Centre(Base):
    """One row."""

    __tablename__ = "centre"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    ticket: Mapped[int]
    fresh_turn: Mapped[int]
    returned_turns: Mapped[list[int]]
    # The written order that the turns are numbered in, and each dated list as written and as used.
    rotation: Mapped[list[str]] = mapped_column(default=list, server_default="[]")
    lists: Mapped[Json] = mapped_column(default=dict, server_default="{}")
    workspace: Mapped[str | None]  # Slack's id for it
    first_run_at: Mapped[datetime | None]
    listening_since: Mapped[datetime | None]  # texts from before it are not read
    desk: Mapped[list[int]] = mapped_column(default=list, server_default="[]")  # people's ids
    last_at_desk: Mapped[int | None]  # the coordinator who last did anything
    # The latest urgent reports: see `operations/assignment/urgent.py`.
    urgent: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")
    own_incident_since: Mapped[datetime | None]
    # The move-ups now suggested, and those declined: see `operations/coverage/advice.py`.
    advice: Mapped[Json] = mapped_column(default=dict, server_default="{}")

    @property
    def code(self) -> str:
        return CENTRE


class StateVersion(Base):
    """One row. A trigger changes each column on any write to its tables in `storage/memory.py`."""

    __tablename__ = "state_version"

    id: Mapped[int] = mapped_column(primary_key=True, autoincrement=False)
    offers: Mapped[str]
    state: Mapped[str]


class LogEntry(Base):
    """Append-only: a trigger refuses updates and deletes."""

    __tablename__ = "log"
    __table_args__ = (Index(None, "event", "at"),)

    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime]
    by: Mapped[str]
    on_behalf_of: Mapped[str | None]
    event: Mapped[Event]
    subject: Mapped[str | None] = mapped_column(index=True)
    agency: Mapped[str | None]
    text: Mapped[str]
    reason: Mapped[str | None]
    data: Mapped[Json]
    place_in_batch: Mapped[int | None] = orm_insert_sentinel()  # lets SQLite insert many at once


class Deadline(Base):
    """One open matter of a timed duty. Answering the matter deletes the row."""

    __tablename__ = "deadlines"

    key: Mapped[str] = mapped_column(primary_key=True)
    duty: Mapped[str]
    subject: Mapped[str] = mapped_column(index=True)
    due_at: Mapped[datetime | None] = mapped_column(index=True)
    stage: Mapped[str | None]
    fired_at: Mapped[datetime | None]


class Outbox(Base):
    """Who is to be told about what. The words are chosen when it is sent."""

    __tablename__ = "outbox"
    # An id is never reused, because a sender may still hold the id of a row since deleted.
    __table_args__ = (Index(None, "subject", "follows"), {"sqlite_autoincrement": True})

    id: Mapped[int] = mapped_column(primary_key=True)
    notice: Mapped[Notice]
    about: Mapped[Json]
    subject: Mapped[str]
    follows: Mapped[bool]  # edited in place whenever its subject changes
    person_id: Mapped[int | None] = mapped_column(ForeignKey("people.id"))  # none: the channel
    thread_id: Mapped[int | None] = mapped_column(ForeignKey("outbox.id"), index=True)
    priority: Mapped[int]
    matter: Mapped[str | None] = mapped_column(index=True)  # the deadline it is a reminder for
    created_at: Mapped[datetime]

    due_at: Mapped[datetime | None] = mapped_column(index=True)  # none: nothing left to do
    revision: Mapped[int] = mapped_column(default=0)
    claimed_until: Mapped[datetime | None]
    attempts: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]

    finished_at: Mapped[datetime | None]  # when it was last sent, dropped or given up
    tried_at: Mapped[datetime | None]  # since when a post may be in Slack, unconfirmed
    sent_at: Mapped[datetime | None]
    address: Mapped[str | None]  # the Slack id, of a person or the channel, last tried
    channel: Mapped[str | None]
    ts: Mapped[str | None]
    digest: Mapped[str | None]  # of what was last sent, so that no edit changes nothing
    place_in_batch: Mapped[int | None] = orm_insert_sentinel()

    person: Mapped[Person | None] = relationship(lazy="joined")

    @property
    def for_channel(self) -> bool:
        """Even when it goes to a coordinator because the channel is dead."""
        return self.person is None or "for_channel" in self.about


class DeadEnd(Base):
    """A person or channel that Slack refuses, so that it is reported once."""

    __tablename__ = "dead_ends"

    destination: Mapped[str] = mapped_column(primary_key=True)
    reported: Mapped[list[str]]  # the questions and dispatches that it is known to have missed


class Receipt(Base):
    """Something that was heard, so that it is acted on once however often it is delivered."""

    __tablename__ = "receipts"

    key: Mapped[str] = mapped_column(primary_key=True)
    at: Mapped[datetime]
