"""Which of the towns that a place names can be relied on."""

from collections.abc import Collection

from rules.geography.estimate import FARTHEST_MILES, Estimate
from rules.geography.home import Home
from rules.geography.mentions import Mention, Role
from rules.geography.places import Kind
from rules.geography.point import miles_between

_MEMBER_MILES = 60
_WELL_KNOWN_POPULATION = 10_000


def estimates_of(mentions: list[Mention]) -> list[Estimate]:
    return [Estimate(mention, place) for mention in mentions for place in mention.places]


def likely(
    mention: Mention, others: list[Mention], counties: Collection[str], home: Home | None
) -> list[Estimate]:
    """The places that a name can still mean, given the county, the center and the other towns."""
    every = estimates_of([mention])
    if len(every) == 1:
        return every
    return (
        [estimate for estimate in every if estimate.spot.county in counties]
        or [estimate for estimate in every if any(map(estimate.spot_in, counties))]
        or [estimate for estimate in every if _is_member(estimate, home)][:1]
        or [estimate for estimate in every if _is_backed(estimate, others)]
        or [e for e in every if not _is_outranked(e, every) or _is_nearby(e, home)]
        or every
    )


def is_reliable(
    estimate: Estimate, others: list[Mention], counties: Collection[str], home: Home | None
) -> bool:
    """A locality's name may have namesakes that the map lacks, so it needs something more."""
    mention, place = estimate.mention, estimate.place
    if (mention.offset.miles or 0) > FARTHEST_MILES:
        return False
    if any(map(estimate.spot_in, counties)):
        return True
    if home and home.has_member(place.name):
        return _is_member(estimate, home)
    if place.kind != Kind.LOCALITY or _is_local(estimate, home) or _is_backed(estimate, others):
        return True
    return mention.role == Role.NEAR


def exactness(estimate: Estimate) -> tuple[bool, bool, bool, bool]:
    """For sorting, the least exact first."""
    mention, place = estimate.mention, estimate.place
    return (
        place.kind != Kind.LOCALITY,
        estimate.point != place.point,
        mention.role == Role.IN,
        mention.offset.degrees is None,
    )


def _is_outranked(estimate: Estimate, namesakes: list[Estimate]) -> bool:
    """A locality by any other kind of place, and a hamlet by a well-known town."""
    well_known = any(other.place.population >= _WELL_KNOWN_POPULATION for other in namesakes)
    return estimate.place.kind == Kind.LOCALITY or (well_known and estimate.place.kind != Kind.TOWN)


def _is_member(estimate: Estimate, home: Home | None) -> bool:
    if not home or not home.has_member(estimate.place.name):
        return False
    return miles_between(home.point, estimate.place.point) <= _MEMBER_MILES


def _is_local(estimate: Estimate, home: Home | None) -> bool:
    return home is not None and estimate.place.county in home.counties


def _is_nearby(estimate: Estimate, home: Home | None) -> bool:
    is_close = home is not None and miles_between(home.point, estimate.place.point) <= _MEMBER_MILES
    return is_close or _is_local(estimate, home)


def _is_backed(estimate: Estimate, others: list[Mention]) -> bool:
    named = [m for m in others if m.role != Role.GUESS and m.words != estimate.mention.words]
    return any(map(estimate.agrees_with, estimates_of(named)))
