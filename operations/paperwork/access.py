"""Who may have which part of the paperwork, and asking for it."""

import re
from collections.abc import Collection
from typing import cast

from sqlalchemy import select

from operations.base.access import actor, has_role, is_chief, require
from operations.base.people import acting_chief
from operations.base.tx import Priority, Tx
from rules.events import Notice
from rules.lifecycle import State
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import SUBJECTS, Outbox, Request, Seat, Subject
from storage.tables.base import Json

Share = frozenset[str] | None  # the agencies whose people it shows; None is the whole team


def served(request: Request) -> list[Seat]:
    """Everyone who went, including those on a team that was turned back on the road."""
    seats = [
        s for s in request.seats if s.dispatched_at and (not s.stood_down or _may_have_gone(s))
    ]
    return sorted(seats, key=lambda seat: (bool(seat.unit), seat.post, seat.label, seat.id))


def _may_have_gone(seat: Seat) -> bool:
    """Before migration 0002 a cancellation stood everyone down, however far they had driven."""
    is_cancelled = seat.request is not None and seat.request.state == State.CANCELLED
    return is_cancelled and not seat.leaves_at and (not seat.dropped or bool(seat.released_at))


def share_of(tx: Tx, request: Request, agency: str | None = None) -> Share:
    """What the actor may have, narrowed to `agency`. The command line has no actor, and has all."""
    seats = served(request)
    if not seats:
        why = "stood down before it left" if request.dispatched_at else "has sent nobody"
        raise Refusal(f"{request.title} {why}, so it has no paperwork.")
    agencies, person = sorted({seat.agency for seat in seats}), tx.actor
    if agency and agency not in agencies:
        raise Refusal(f"{tx.profile.agency_name(agency)} sent nobody on {request.title}.")
    leads = any(seat.leads and seat.person is person for seat in seats)
    if person is None or leads or has_role(person, "coordinator"):
        return frozenset([agency]) if agency else None
    wanted = [agency] if agency else agencies
    own = frozenset(a for a in wanted if is_chief(person, a) or acting_chief(tx, a) is person)
    names = listed(map(tx.profile.agency_name, wanted), "or")
    others = f"the leader of {request.name}, a chief of {names} (for their own people)"
    require(tx, "have this paperwork", allowed=bool(own), others=others)
    return own


def find_by_code(tx: Tx, typed: str, letters: Collection[str]) -> Subject | None:
    """The subject that a code such as R12 names. None where it is no code of these kinds."""
    match = re.fullmatch(r"([A-Z])-?([0-9]{1,9})[,.:]?", typed.upper())
    if not match or match[1] not in letters:
        return None
    subject = cast(Subject | None, tx.session.get(SUBJECTS[match[1]], int(match[2])))
    if subject is None:
        raise Refusal(f"There is no {match[1]}{int(match[2])}.")
    return subject


def send_files(tx: Tx, notice: Notice, subject: Subject, about: Json) -> None:
    """To the actor's DM. Asking again while they are still on their way sends one set."""
    waiting = select(Outbox).where(
        Outbox.subject == subject.code,
        Outbox.notice == notice,
        Outbox.person_id == actor(tx).id,
        Outbox.due_at.is_not(None),
    )
    if not any(row.about == about for row in tx.session.scalars(waiting)):
        tx.send(notice, actor(tx), subject, Priority.CARD, about)
    tx.touch(subject)
