"""The questions that a request puts to chiefs, and their answers."""

from datetime import datetime
from typing import TYPE_CHECKING

from sqlalchemy import ForeignKey, false
from sqlalchemy.orm import Mapped, mapped_column, relationship

from rules.consent import Slot
from rules.lifecycle import Ground, Outcome
from storage.tables.base import Base, Json, only_one

if TYPE_CHECKING:
    from storage.tables.requests import Request


class Approval(Base):
    __tablename__ = "approvals"
    __table_args__ = (
        only_one("one_open_question", "request_id", "kind", "agency", where="outcome = 'pending'"),
    )

    id: Mapped[int] = mapped_column(primary_key=True)
    request_id: Mapped[int] = mapped_column(ForeignKey("requests.id"), index=True)
    kind: Mapped[Ground]
    agency: Mapped[str]  # empty where the question is about the whole team
    roles: Mapped[list[str]]  # whoever holds one of them may answer
    scope: Mapped[str]  # what it was asked about; an answer is good for nothing else
    covers: Mapped[Json]  # how many of each post it asks for in all or, once approved, allows
    # Each a `rules.consent.Slot`: those asked about, and all that the agency may send with this
    # answer. A no grants what an earlier yes did.
    asked: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")
    granted: Mapped[list[Json]] = mapped_column(default=list, server_default="[]")
    terms: Mapped[Json] = mapped_column(default=dict, server_default="{}")  # "kind", "severity"
    version: Mapped[int] = mapped_column(default=1, server_default="1")  # of those asked about
    known: Mapped[list[str]] = mapped_column(default=list, server_default="[]")  # last told of
    redrawn_at: Mapped[datetime | None]
    # What an answer by text must quote: one for each version, the present one last.
    codes: Mapped[list[str]] = mapped_column(default=list, server_default="[]")
    wrong_codes: Mapped[int] = mapped_column(default=0, server_default="0")
    leaves: Mapped[int | None]  # the fewest engines that it said the agency would have at home
    outdated: Mapped[bool] = mapped_column(default=False, server_default=false())  # by fewer
    objected_at: Mapped[datetime | None]  # too late to take the yes back
    doubt: Mapped[Json | None]  # `words` that may take the yes back, and `at` what time
    question: Mapped[str]
    facts: Mapped[list[str]]  # as they were put to the person asked
    minutes: Mapped[int]
    asked_at: Mapped[datetime]
    closes_at: Mapped[datetime]
    reached_at: Mapped[datetime | None]
    undelivered: Mapped[bool] = mapped_column(default=False)  # a message to a decider failed
    reminded: Mapped[bool] = mapped_column(default=False)
    outcome: Mapped[Outcome]
    decided_at: Mapped[datetime | None]
    decided_by: Mapped[str | None]
    set_aside: Mapped[bool] = mapped_column(default=False)  # its answer was taken back
    reopened: Mapped[bool] = mapped_column(default=False, server_default=false())  # its no

    request: Mapped["Request"] = relationship(back_populates="approvals")

    @property
    def asked_slots(self) -> list[Slot]:
        return [Slot(**slot) for slot in self.asked]

    @property
    def granted_slots(self) -> list[Slot]:
        return [Slot(**slot) for slot in self.granted]

    @property
    def declined(self) -> list[str]:
        """Those asked about that its answer refuses."""
        if self.outcome in (Outcome.PENDING, Outcome.WITHDRAWN):
            return []
        granted = {(slot.name, slot.post) for slot in self.granted_slots}
        return [slot.name for slot in self.asked_slots if (slot.name, slot.post) not in granted]

    @property
    def adds_to_a_yes(self) -> bool:
        """It asked only about more, and not about all that the agency sends."""
        asked = {slot.name for slot in self.asked_slots}
        return any(slot.name not in asked for slot in self.granted_slots)

    @property
    def is_by_count(self) -> bool:
        """A part given as a number, which leaves open which units go."""
        is_part = self.outcome == Outcome.APPROVED and bool(self.declined)
        return is_part and not any(slot.exact for slot in self.granted_slots)

    @property
    def barred(self) -> list[str]:
        """Those that may not go even in another's place."""
        return [] if self.is_by_count else self.declined

    @property
    def is_yes(self) -> bool:
        return self.outcome == Outcome.APPROVED and not self.set_aside

    @property
    def is_good(self) -> bool:
        """A yes on which anything may still be sent."""
        return self.is_yes and not (self.outdated or self.objected_at)

    @property
    def is_no(self) -> bool:
        """To all that it asked, or to part."""
        refuses = self.outcome in (Outcome.DENIED, Outcome.EXPIRED) or bool(self.declined)
        return refuses and not self.set_aside

    def is_asked_of_the_same(self, other: "Approval") -> bool:
        """The same decider on the same ground, though the place may differ."""
        return (self.kind, self.agency) == (other.kind, other.agency)

    @property
    def target(self) -> str:
        """How a button names it, with the version that the button stood beside."""
        version = f".{self.version}" if self.version > 1 else ""
        return f"{self.request.code} #{self.id}{version}"
