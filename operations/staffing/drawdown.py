"""What sending a request would leave at home, and whether a chief's yes still rests on that."""

from collections.abc import Collection

from operations.coverage.stations import AgencyCover, Coverage, is_structure_engine, present_station
from rules.lifecycle import Ground, State, Status
from rules.profile import Profile
from rules.wording import counted, some
from storage.tables import Approval, Request, Seat, Unit
from storage.tables.base import Json


def leaves(coverage: Coverage, request: Request, agency: str) -> tuple[str, int] | None:
    """A sentence for whoever is asked, and the fewest engines that it speaks of."""
    going = _going(request, agency)
    if request.move or not going:
        return None
    after = coverage.agency(agency, _going(request))
    text = f"This leaves {coverage.tx.profile.agency_name(agency)} {after.words}."
    others = _spoken_for(coverage, request)
    fewest = coverage.agency(agency, [*_going(request), *others]).in_quarters
    if fewest < after.in_quarters:
        teams = (seat.holder_name for unit, seat in others.items() if unit.agency == agency)
        text += f" With those held for {some([*dict.fromkeys(teams)], 3) or 'others'}, {fewest}."
    return text, fewest


def leaves_in_all(coverage: Coverage, request: Request) -> str:
    after = coverage.agencies(_going(request))
    left, engines = sum(a.in_quarters for a in after), sum(a.engines for a in after)
    return f"This leaves {left} of {counted(engines, 'engine')} at home."


def note_what_is_left(coverage: Coverage, request: Request) -> None:
    """For its card, until it is dispatched."""
    at_home = _at_home(coverage, request) if request.state == State.OPEN else {}
    if at_home != (request.at_home or {}):
        request.at_home = at_home
        coverage.tx.touch(request)


def outdated_yeses(
    coverage: Coverage, request: Request, staying: Collection[Seat] = ()
) -> dict[Approval, int]:
    """Each yes given on more engines than Fill would now leave, and how many it would."""
    going = [unit for unit in _going(request) if unit not in {seat.unit for seat in staying}]
    yeses = (a for a in request.approvals if a.is_yes and a.scope == request.scope)
    latest = {(yes.kind, yes.agency): yes for yes in yeses}
    found = {}
    for yes in latest.values():
        if not yes.is_good or yes.leaves is None or yes.agency not in {u.agency for u in going}:
            continue
        if yes.kind == Ground.AGENCY_UNITS and yes.is_no:  # the rest of it cannot be asked again
            continue
        left = coverage.agency(yes.agency, going).in_quarters
        if left < yes.leaves:
            found[yes] = left
    return found


def _at_home(coverage: Coverage, request: Request) -> Json:
    profile, going = coverage.tx.profile, _going(request)
    agencies = sorted({present_station(unit).agency for unit in going}, key=profile.agency_name)
    after = [coverage.agency(agency, going) for agency in agencies]
    counts = (f"{profile.agency_name(a.agency)} {a.in_quarters} of {a.engines}" for a in after)
    warnings = [*filter(None, (_warning(profile, each) for each in after))]
    warnings += [
        f"{profile.agency_name(yes.agency)} was approved on {yes.leaves} left, and would have "
        f"{left}. Fill asks again first."
        for yes, left in outdated_yeses(coverage, request).items()
    ]
    return {"summary": ", ".join(counts), "warnings": warnings} if after else {}


def _warning(profile: Profile, after: AgencyCover) -> str | None:
    name, keep = profile.agency_name(after.agency), profile.agencies[after.agency].keep
    if not after.in_quarters:
        return f"{name} would have no engine left."
    if after.in_quarters < keep:
        return f"{name} would have {after.in_quarters} left, below the {keep} that it keeps."
    if after.has_lost_its_key_stations:
        return f"{name} would have no engine at a key station."
    return None


def _going(request: Request, agency: str | None = None) -> list[Unit]:
    return [
        seat.unit
        for seat in request.working
        if seat.unit and is_structure_engine(seat.unit) and agency in (None, seat.agency)
    ]


def _spoken_for(coverage: Coverage, request: Request) -> dict[Unit, Seat]:
    """Still at their stations, and held for something else."""
    return {
        unit: seat
        for unit, seat in coverage.where.seats.items()
        if isinstance(unit, Unit) and seat.request is not request
        if coverage.where.status(unit) == Status.HELD
    }
