"""Everything that one copy of a deployment's paperwork may show."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

from operations.base.tx import Tx
from operations.overview.board import history
from operations.paperwork.access import Share, served
from operations.paperwork.activities import Activity, activities, since_dispatch
from operations.paperwork.privacy import Screen
from operations.paperwork.stints import Stint, stints
from rules.events import Event
from rules.hours import duty_days
from rules.lifecycle import OUT
from rules.travel import staging_station
from rules.trip import Leg, leg_at
from storage.tables import Request


@dataclass(frozen=True)
class Period:
    """An operational period: a duty day, or the part of one spent on an assignment."""

    assignment: Leg
    start: datetime
    end: datetime | None  # none while it lasts
    stints: list[Stint]
    activities: list[Activity]


@dataclass(frozen=True)
class Deployment:
    """Forms take people from `stints` and never from `request`, which has every agency's."""

    request: Request
    share: Share
    stints: list[Stint]
    periods: list[Period]
    departure_point: str | None
    losses: dict[str, str]
    lost_on: Leg
    lost_at: datetime | None

    @property
    def assignments(self) -> list[Leg]:
        return list(dict.fromkeys(period.assignment for period in self.periods))


def deployment(tx: Tx, request: Request, share: Share) -> Deployment:
    team, screen = request.trip, Screen(request, share)
    log = since_dispatch(request, history(tx, request))
    seats = [seat for seat in served(request) if share is None or seat.agency in share]
    cut = [stint for seat in seats for stint in stints(seat, team)]
    done = activities(request, team, cut, log, screen)
    periods = [
        period
        for each in team
        for period in _periods(
            tx,
            request,
            [stint for stint in cut if stint.assignment is each],
            [activity for activity in done if activity.assignment is each],
        )
    ]
    losses = {what: screen.lines(words) for what, words in request.losses.items()}
    lost_at = max((entry.at for entry in log if entry.event == Event.LOSSES), default=None)
    lost_on = leg_at(team, lost_at or tx.now)
    return Deployment(
        request, share, cut, periods, _departure_point(tx, request, team[0]),
        losses, lost_on, lost_at if losses else None,
    )  # fmt: skip


def _periods(tx: Tx, request: Request, cut: list[Stint], done: list[Activity]) -> Iterator[Period]:
    if not cut:
        return
    # Where a return was never reported, the pages stop at the last thing that was.
    still_out = request.state in OUT and any(not (s.end or s.seat.released_at) for s in cut)
    latest = tx.now if still_out else max((activity.at for activity in done), default=tx.now)
    until = [(s, s.end or (None if s.seat.held else s.seat.released_at) or latest) for s in cut]
    until = [(stint, max(left, stint.start)) for stint, left in until]  # it may have yet to leave
    first, last = min(s.start for s in cut), max(left for _, left in until)
    for start, end in duty_days(tx.profile, first, last):
        closing = end == last
        yield Period(
            cut[0].assignment,
            start,
            None if closing and any(left == last and not s.end for s, left in until) else end,
            [s for s, left in until if (s.start < end or closing) and left >= start],
            [
                a
                for a in done
                if start <= max(a.at, first) < end or (closing and max(a.at, first) == end)
            ],
        )


def _departure_point(tx: Tx, request: Request, first: Leg) -> str | None:
    """Where its orders said to form up. A team sent straight to the incident has none."""
    if chosen := first.details.get("staging"):
        return chosen
    forms_up = tx.profile.need(request.need).form_up and request.team
    station = staging_station(tx.profile, first.point) if forms_up else None
    return f"{station.name}, {station.address}" if station else None
