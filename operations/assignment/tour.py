"""When a team is reminded that its crews' tour is ending."""

from collections.abc import Iterator
from datetime import date

from operations.assignment.relief import aboard_since, crewed, is_arranged, planned_for
from operations.base.deadlines import Matter
from operations.base.tx import Tx
from rules.days import DAY, calendar_day
from rules.lifecycle import OUT
from rules.profile.duties import Tour
from rules.timeline import Stage, timeline
from rules.times import local_instant
from storage.tables import Request


def relief_due(tx: Tx, request: Request) -> Iterator[Matter]:
    tour, seats = tx.profile.duties.relief, crewed(request)
    if not (tour and seats and request.state in OUT):
        return
    first, today = (calendar_day(tx.profile, at) for at in (min(map(aboard_since, seats)), tx.now))
    if tour.then_daily and today >= first + DAY * (tour.days - 1):
        yield from _chase(tx, request, tour, first, today)
        return
    notice = local_instant(first + DAY * (tour.notice_day - 1), tour.at, tx.profile.zone)
    yield Matter(str(first), timeline(Stage("prompt", notice)), {"since": first.isoformat()})


def _chase(tx: Tx, request: Request, tour: Tour, first: date, today: date) -> Iterator[Matter]:
    """One matter a day. A relief planned for today or later needs no chasing."""
    planned = planned_for(request)
    is_to_come = planned is not None and calendar_day(tx.profile, planned) >= today
    if not (is_to_come and is_arranged(request, crewed(request))):
        stage = Stage("prompt", local_instant(today, tour.at, tx.profile.zone))
        yield Matter(f"{first}/{today}", timeline(stage), {"since": first.isoformat()})
