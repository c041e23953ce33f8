"""The answer to a texted `status`."""

from collections.abc import Sequence

from operations.base.whereabouts import released_from, still_driving
from operations.coverage.stations import AgencyCover
from operations.overview.asked import Ask
from operations.teams.yeses import incident_of, objected_yeses
from rules.lifecycle import ON_THE_WAY, SeatState
from rules.wording import listed
from storage.tables import Approval, Request, Seat
from views.scene import Scene
from views.texts import Unabridged, question, standing_yeses


def status(
    scene: Scene,
    own_seat: Seat | None,
    covers: Sequence[AgencyCover],
    asks: Sequence[Ask],
    seats: Sequence[Seat],
    answers: Sequence[Approval],
) -> Unabridged:
    """`seats` are those of their agency's units, and `answers` their yeses and noes that stand."""
    team = own_seat.request if own_seat else None
    lines = [_own_trip(scene, team, own_seat)] if team and own_seat else []
    lines += [f"{scene.profile.agency_name(c.agency)}: {c.words}." for c in covers if c.engines]
    lines += [_waiting(scene, ask) for ask in asks if ask.hint]
    lines += _units(scene, seats)
    lines += [_answer(each) for each in answers if each.codes and not each.doubt]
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
    follows = team.state not in ON_THE_WAY and seat in still_driving(scene.profile, team, scene.now)
    return f"dispatched to join {team.name} at {team.incident}" if follows else None


def _waiting(scene: Scene, ask: Ask) -> str:
    """A bare hint would not say what it is for."""
    if ask.approval:
        return question(scene, ask)
    return f"For '{next(iter(ask.buttons))}': {ask.hint}."


def _answer(given: Approval) -> str:
    if not given.is_yes:
        return f"The no for {incident_of(given)} stands. To change it, phone the center."
    objection = "Your objection stands. " if objected_yeses(given) else ""
    return objection + " ".join(standing_yeses([given]))
