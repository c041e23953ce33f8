"""The answer to a texted `status`."""

from collections.abc import Sequence
from dataclasses import dataclass

from operations.base.whereabouts import released_from, still_driving
from operations.coverage.stations import AgencyCover
from operations.overview.asked import Ask
from rules.lifecycle import ON_THE_WAY, Outcome, SeatState
from rules.wording import listed
from storage.tables import Approval, Request, Seat, Unit
from views.scene import Scene
from views.texts import Unabridged, question, standing_yeses


@dataclass(frozen=True)
class Concerns:
    """What is the writer's own, or their agency's."""

    seat: Seat | None
    covers: Sequence[AgencyCover]
    taken: Sequence[Seat]
    out_of_service: Sequence[Unit]
    asks: Sequence[Ask]
    answers: Sequence[Approval]
    objections: Sequence[Approval]


def status(scene: Scene, own: Concerns) -> Unabridged:
    team = own.seat.request if own.seat else None
    lines = [_own_trip(scene, team, own.seat)] if team and own.seat else []
    lines += [f"{scene.profile.agency_name(c.agency)}: {c.words}." for c in own.covers if c.engines]
    lines += [_waiting(scene, ask) for ask in own.asks if ask.hint]
    lines += _units(scene, own.taken)
    if own.out_of_service:
        lines.append(f"Out of service: {listed(unit.name for unit in own.out_of_service)}.")
    lines += [f"{_outcome(given)}: {given.question}" for given in own.answers]
    lines += [f"Your objection stands. {how}" for how in standing_yeses(own.objections)]
    words = "ENROUTE, ARRIVED, CHECKIN, RELEASE or HOME" if team else "AVAILABLE, BACKFILL or OOS"
    return Unabridged(" ".join([*lines, f"You can text {words}."]))


def _own_trip(scene: Scene, team: Request, seat: Seat) -> str:
    said = f"{team.title}, {team.incident}: {team.standing}."
    apart = _apart(scene, team, seat)
    return f"{said} You are {apart}." if apart else said


def _units(scene: Scene, seats: Sequence[Seat]) -> list[str]:
    """Grouped by where they are, which may not be where their team is."""
    names: dict[str, list[str]] = {}
    for seat in seats:
        if team := seat.request:
            where = _apart(scene, team, seat) or f"{team.name}, {team.incident}, {team.standing}"
            names.setdefault(where, []).append(seat.name)
    return [f"{listed(sorted(each))}: {where}." for where, each in names.items()]


def _apart(scene: Scene, team: Request, seat: Seat) -> str | None:
    """Where it is, if the state of its team does not say."""
    if seat.state == SeatState.RETURNING:
        return f"returning from {released_from(team, seat).incident} ({team.name}), not yet home"
    if seat.state == SeatState.HELD:
        return f"held for {team.incident} ({team.name}), not dispatched"
    if seat.started_at and seat.started_at > scene.now:
        return f"to leave for {team.incident} ({team.name}) at {scene.clock(seat.started_at)}"
    follows = team.state not in ON_THE_WAY and seat in still_driving(scene.profile, team, scene.now)
    return f"dispatched to join {team.name} at {team.incident}" if follows else None


def _waiting(scene: Scene, ask: Ask) -> str:
    """A bare hint would not say what it is for."""
    if ask.approval:
        return question(scene, ask)
    return f"For '{next(iter(ask.buttons))}': {ask.hint}."


def _outcome(given: Approval) -> str:
    if given.outcome == Outcome.EXPIRED:
        return "No answer in time, which counts as no"
    if not given.is_yes:
        return "Denied"
    if given.is_by_count:
        return f"Approved for only {len(given.asked) - len(given.declined)}"
    return f"Approved except {listed(given.declined)}" if given.declined else "Approved"
