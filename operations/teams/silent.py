"""Who has yet to acknowledge, and the clocks on which the desk is told to phone them."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from operations.base.people import contacts, on_duty
from operations.base.tx import Tx
from operations.staffing.readiness import unacknowledged
from rules.profile import Profile
from rules.profile.duties import Timer
from storage.tables import Request, Seat

LEADER = "leader"
SHARED_FOR = timedelta(minutes=1)  # orders this close together share a clock


def party(request: Request, seat: Seat) -> str | None:
    """Who is phoned about it: its agency, the leader, or a former leader by name."""
    if seat.unit:
        return seat.agency
    if not seat.leads:
        return None
    leaders = [each for each in request.seats if each.leads]
    present = max(reversed(leaders), key=lambda s: (s in request.ordered, not s.left_early))
    return LEADER if seat.person is present.person else seat.typed


def post_of(profile: Profile, who: str) -> str:
    """A party, as it heads its phone numbers."""
    return who if who == LEADER or who in profile.agencies else "former leader"


def whom_to_phone(tx: Tx, request: Request, since: datetime | None = None) -> dict[str, str]:
    """Each silent party, with the numbers to try. With `since`, only those on that clock."""
    silent, timer = _silent(request), tx.profile.duties.acknowledge
    on_the_clock = clocks(timer, request).get(since, []) if timer and since else silent
    return {who: _numbers(tx, seats) for who, seats in silent.items() if who in on_the_clock}


def overdue_to_phone(tx: Tx, request: Request) -> dict[str, str]:
    """Those of `whom_to_phone` who have had their time to answer."""
    if not (timer := tx.profile.duties.acknowledge):
        return {}
    silent, started_by = _silent(request), tx.now - timedelta(minutes=timer.due)
    overdue = [parties for start, parties in clocks(timer, request).items() if start <= started_by]
    return {
        who: _numbers(tx, silent[who]) for parties in overdue for who in silent if who in parties
    }


def clocks(timer: Timer, request: Request) -> dict[datetime, list[str]]:
    """When each started, and the parties on it."""
    silent, found = _silent(request), dict[datetime, list[str]]()
    starts = [(at, who) for who, seats in silent.items() for at in _starts(timer, seats)]
    for at, who in sorted(starts):
        shared = next((start for start in found if at - start < SHARED_FOR), at)
        found.setdefault(shared, []).append(who)
    return found


def _starts(timer: Timer, seats: list[Seat]) -> Iterator[datetime]:
    """A change never stops a running clock. It gets its own if the desk was alerted before it."""
    first = min(filter(None, (seat.unanswered_since for seat in seats)))
    latest = max(filter(None, (seat.awaited_since for seat in seats)))
    yield first
    if latest - first >= timedelta(minutes=timer.due):
        yield latest


def _silent(request: Request) -> dict[str, list[Seat]]:
    found: dict[str, list[Seat]] = {}
    for seat in unacknowledged(request):
        if who := party(request, seat):
            found.setdefault(who, []).append(seat)
    return found


def _numbers(tx: Tx, seats: list[Seat]) -> str:
    return contacts([s.person for s in seats if s.person] or on_duty(tx, seats[0].agency))
