"""Texts and calls."""

from datetime import datetime

from sqlalchemy import ForeignKey
from sqlalchemy.orm import Mapped, mapped_column, relationship

from storage.tables.base import Base
from storage.tables.records import Outbox
from storage.tables.roster import Person


class Ring(Base):
    """One text or one call that follows up a message. Its words are chosen when it is placed."""

    __tablename__ = "rings"
    __table_args__ = ({"sqlite_autoincrement": True},)

    id: Mapped[int] = mapped_column(primary_key=True)
    kind: Mapped[str]  # "text" or "call"
    # What was tried outlives the message, which is deleted once it is overtaken.
    message_id: Mapped[int | None] = mapped_column(
        ForeignKey("outbox.id", ondelete="SET NULL"), index=True
    )
    reason: Mapped[str]  # one of those in `operations/delivery/ladders.py`
    words: Mapped[str | None]  # of an answer to a text, which follows no message
    matter: Mapped[str | None] = mapped_column(index=True)
    request_id: Mapped[int | None] = mapped_column(ForeignKey("requests.id"), index=True)
    person_id: Mapped[int] = mapped_column(ForeignKey("people.id"))
    wait_seconds: Mapped[int]  # a text's after the message, a call's after the text
    created_at: Mapped[datetime]

    due_at: Mapped[datetime | None] = mapped_column(index=True)  # to place it, or to ask after it
    claimed_until: Mapped[datetime | None]
    attempts: Mapped[int] = mapped_column(default=0)
    error: Mapped[str | None]

    tried_at: Mapped[datetime | None]
    sid: Mapped[str | None]  # Twilio's name for it, once accepted
    status: Mapped[str | None]  # a key of `rules.phone.RESULTS`, once tried

    message: Mapped[Outbox | None] = relationship()
    person: Mapped[Person] = relationship(lazy="joined")
