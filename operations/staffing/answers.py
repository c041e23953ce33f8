"""What has been answered on a request: each yes, and each no that stands. Reads it alone."""

from collections import Counter
from collections.abc import Iterable, Sequence

from rules.approval import beyond_region
from rules.consent import Slot, beyond, by_name, same_incident
from rules.lifecycle import OUT, Ground, Outcome
from rules.profile import Profile
from rules.profile.teams import POSTS
from storage.tables import Approval, Request, Seat
from storage.tables.base import Json

TERMS = ("kind", "severity")  # what a chief decides on, besides the place
PLACE = ("incident", "place", "latitude", "longitude", "county", "region", "miles")
ASSIGNMENT = (*PLACE, "miles_to_line", "county_note", "basis", "search", "scope", "details")


def assignment(request: Request) -> Json:
    return {column: getattr(request, column) for column in ASSIGNMENT}


def destination(request: Request) -> Json:
    """Where its chiefs are asked about: a new place that is not yet agreed, or else its own."""
    return assignment(request) | (request.move or {})


def terms(target: Json) -> Json:
    return {name: target["details"].get(name, "").casefold() for name in TERMS}


def is_granted(request: Request, kind: str, scope: str) -> bool:
    return any(a.is_good and (a.kind, a.scope) == (kind, scope) for a in request.approvals)


def is_for_the_move(asked: Approval) -> bool:
    move = asked.request.move
    return move is not None and move["scope"] == asked.scope


def asked_about(request: Request, scope: str) -> list[Approval]:
    asked = (each for each in request.approvals if each.scope == scope)
    return [each for each in asked if each.outcome != Outcome.WITHDRAWN]


def is_outlived(yes: Approval) -> bool:
    """It was for another place, and its decider has been asked about the present one."""
    request = yes.request
    if is_for_the_move(yes) or yes.scope == request.scope or (yes.objected_at and still_binds(yes)):
        return False
    return any(yes.is_asked_of_the_same(each) for each in asked_about(request, request.scope))


def still_binds(yes: Approval) -> bool:
    """Whether an objection to it is about the team where it now is."""
    return yes.scope == yes.request.scope or yes in yeses_gone_on(yes.request, yes.agency)


def yeses_gone_on(request: Request, agency: str) -> list[Approval]:
    """Its last yes for all that it sends, and any since. A place nearby needs none of its own."""
    been_to = [request.scope, *(leg.get("scope", "") for leg in request.earlier)]
    yeses = [
        yes
        for yes in request.approvals
        if yes.is_yes and (yes.kind, yes.agency) == (Ground.OUTSIDE_REGION, agency)
        if not is_for_the_move(yes) and any(same_incident(yes.scope, each) for each in been_to)
    ]
    whole = [yes for yes in yeses if not yes.adds_to_a_yes]
    if not whole:
        return yeses
    last = max(whole, key=lambda yes: (yes.scope == request.scope, yes.id))
    return [yes for yes in yeses if yes.id >= last.id and yes.scope in (last.scope, request.scope)]


def standing_noes(request: Request, kind: str, scope: str | None = None) -> list[Approval]:
    """A no outlasts any correction. Only asking again lifts it."""
    return [no for no in _noes(request, kind, scope or request.scope) if not no.reopened]


def refusals(request: Request, kind: str, scope: str | None = None) -> dict[str, Approval]:
    """The latest no that stands, by agency."""
    return {no.agency: no for no in standing_noes(request, kind, scope)}


def can_be_asked_again(request: Request) -> list[Approval]:
    scope = destination(request)["scope"]
    return [
        *standing_noes(request, Ground.OUTSIDE_REGION, scope),
        *standing_noes(request, Ground.AGENCY_UNITS),
    ]


def _noes(request: Request, kind: str, scope: str) -> list[Approval]:
    return [
        approval
        for approval in request.approvals
        if approval.kind == kind and approval.is_no and same_incident(approval.scope, scope)
    ]


class ChiefsWord:
    """What one agency's chief has said about its going to the request's destination."""

    def __init__(self, profile: Profile, request: Request, agency: str) -> None:
        target = destination(request)
        noes = _noes(request, Ground.OUTSIDE_REGION, target["scope"])
        own = [no for no in noes if no.agency == agency]
        asked = (Ground.OUTSIDE_REGION, agency, target["scope"], terms(target))
        yeses = [
            a
            for a in request.approvals
            if a.is_yes and (a.kind, a.agency, a.scope, a.terms) == asked
        ]
        self.yes = next((yes for yes in reversed(yeses) if yes.is_good), None)
        self.granted = self.yes.granted_slots if self.yes else []
        self.objects = any(yes.objected_at for yes in yeses_gone_on(request, agency))
        is_about_here = self.objects and not request.move
        self.has_objected = is_about_here or any(yes.objected_at for yes in yeses)
        if self.has_objected:  # so a later yes lets nothing go in another's place
            self.granted = by_name(self.granted)
        self.noes = [no for no in own if not no.reopened]
        # Asking again lifts a no, but one that was refused goes only on a yes that names it.
        self.kept = {name for no in own if no.outcome != Outcome.EXPIRED for name in no.barred}
        self.why = beyond_region(profile, target["county"], target["miles"])
        # Whoever has said no is asked again, even about a place that needs nobody else's yes.
        has_said_no = self.objects or any(no.reopened for no in own)
        self.is_needed = bool(self.why) or has_said_no

    def refuses(self, going: Sequence[Slot]) -> list[Slot]:
        refused = {s for no in self.noes for s in beyond(going, no.granted_slots, no.barred)}
        return [slot for slot in going if slot in refused]

    def lacks(self, going: Sequence[Slot]) -> list[Slot]:
        """Those that may not go as things stand: refused, or needing a yes that they have not."""
        refused = self.refuses(going)
        if not self.is_needed:
            return refused
        rest = [slot for slot in going if slot not in refused]
        return [*refused, *beyond(rest, self.granted, self.kept)]


def by_agency(seats: Iterable[Seat]) -> dict[str, list[Seat]]:
    """Within each, those that have gone come first, since they have first claim on a yes."""
    groups: dict[str, list[Seat]] = {}
    for seat in seats:
        groups.setdefault(seat.agency, []).append(seat)
    return {a: sorted(own, key=lambda s: not s.dispatched_at) for a, own in groups.items()}


def refused_seats(profile: Profile, request: Request) -> list[Seat]:
    seats = []
    for agency, own in by_agency(request.movable).items():
        refused = ChiefsWord(profile, request, agency).refuses([seat.slot for seat in own])
        seats += [seat for seat in own if seat.slot in refused]
    return seats


def seats_without_a_yes(profile: Profile, request: Request) -> list[Seat]:
    seats = []
    for agency, own in by_agency(request.movable).items():
        lacking = ChiefsWord(profile, request, agency).lacks([seat.slot for seat in own])
        seats += [seat for seat in own if seat.slot in lacking]
    return seats


def asked_back(request: Request) -> list[Seat]:
    """Those sent home by a no to a new place, whose chief is being asked again."""
    if request.move or request.state not in OUT:
        return []
    answers = (a for a in request.approvals if a.kind == Ground.OUTSIDE_REGION)
    latest = {a.agency: a for a in answers if a.is_yes or a.is_no}
    names = {name for no in latest.values() if no.reopened for name in no.declined}
    return with_room_for(request, [seat for seat in request.returning if seat.label in names])


def with_room_for(request: Request, seats: list[Seat]) -> list[Seat]:
    """Less those whose places have been filled since."""
    room = Counter({line["kind"]: line["count"] for line in request.wanted})
    room.update(POSTS)
    room.subtract(seat.slot.kind or seat.post for seat in request.working)
    fitting = []
    for seat in seats:
        room[seat.slot.kind or seat.post] -= 1
        if room[seat.slot.kind or seat.post] >= 0:
            fitting.append(seat)
    return fitting


def allowed_units(request: Request, agency: str, usually: int) -> int:
    """How many units the agency may have out over all teams, with what this request was granted."""
    about = (Ground.AGENCY_UNITS, agency, request.scope)
    yeses = (a for a in request.approvals if a.is_good and (a.kind, a.agency, a.scope) == about)
    return max([usually, *(yes.covers["unit"] for yes in yeses)])


def picked_against(request: Request) -> set[str]:
    """The units left out by name, where an agency's further units were approved in part."""
    parts = (no for no in standing_noes(request, Ground.AGENCY_UNITS) if no.is_yes)
    return {name for part in parts for name in part.barred}
