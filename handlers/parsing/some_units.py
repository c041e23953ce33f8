"""Buttons that release, or report home, the units that someone meant and did not list."""

from itertools import pairwise

from handlers.parsing.named import named_in, names_of
from handlers.parsing.said import Said, quoted
from handlers.parsing.sparing import SCANNED, names_among
from handlers.parsing.tags import Tag, Tagger
from operations.base.access import may_report_for, speaks_for
from rules.lifecycle import Step
from rules.wording import listed
from storage.tables import Request, Seat

ENDINGS = (Step.RELEASE, Step.RETURN)  # each is for a whole team, or for the units named


def for_an_agency(said: Said, request: Request, tagger: Tagger) -> dict[str, str]:
    """For "release R1 Pasadena", or "Glendale is home"."""
    named = names_among(tagger)
    if any(token.tag != Tag.AGENCY for token in named):
        return {}
    agencies = {token.value for token in named}
    return _only(said, request, tagger, [s for s in _yet_to(said, request) if s.agency in agencies])


def for_the_rest(said: Said, request: Request, tagger: Tagger) -> dict[str, str]:
    """For "all home but E38", or "released, E38 and E39 on night shift"."""
    if not _is_one_exception(tagger):
        return {}
    names, seats = named_in(tagger), _yet_to(said, request)
    rest = [seat for seat in seats if not names & names_of(seat)]
    return _only(said, request, tagger, rest) if len(rest) < len(seats) else {}


def _is_one_exception(tagger: Tagger) -> bool:
    """Not in "only E22, E27 stays", where some of those named are meant."""
    gaps = (tagger.bare[before.end : name.start] for before, name in pairwise(names_among(tagger)))
    is_a_list = all(gap in ([], ["and"], ["&"]) for gap in gaps)
    return is_a_list and not {"only", "just"}.intersection(tagger.bare)


def _yet_to(said: Said, request: Request) -> list[Seat]:
    """The units that have yet to be released, or to get home, and that the actor may report."""
    if said.step not in ENDINGS:
        return []
    seats, tx = request.ordered if said.step == Step.RELEASE else request.away, said.tx
    if not may_report_for(tx, request):
        seats = [s for s in seats if said.step == Step.RETURN and speaks_for(tx, s.agency)]
    return sorted((seat for seat in seats if seat.unit), key=lambda seat: seat.label)


def _only(said: Said, request: Request, tagger: Tagger, seats: list[Seat]) -> dict[str, str]:
    if not seats:
        return {}
    names, typed = listed(s.name for s in seats), quoted(seats)
    label = f"Release only {names}" if said.step == Step.RELEASE else f"Home: only {names}"
    if time := said.one(Tag.TIME):
        label, typed = f"{label}, {time}", f"{typed} {time}"
    elif _says_when(tagger):
        label += ", now"
    return {label: f"{said.verb} {request.code} {typed}"}


def _says_when(tagger: Tagger) -> bool:
    places = (place for place in range(len(tagger.words[:SCANNED])) if not tagger.team(place))
    return any(tagger.time(place) and not tagger.numbered(place) for place in places)
