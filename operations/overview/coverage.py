"""Who is left at home, what could still be sent, and what is advised."""

from collections import Counter
from dataclasses import dataclass

from operations.base.lookup import all_units
from operations.base.tx import Tx
from operations.coverage.advice import advice
from operations.coverage.stations import AgencyCover, Coverage, present_station
from operations.staffing.exclusions import engines_elsewhere
from operations.staffing.offers import Offers
from operations.staffing.readiness import fits
from rules.coverage.advice import Advice
from rules.coverage.capacity import most_engines
from rules.coverage.stations import Station
from rules.lifecycle import Status
from rules.profile.teams import Formation
from rules.roster.units import ENGINE
from storage.tables import Request, Unit


@dataclass(frozen=True)
class AtHome:
    agencies: list[AgencyCover]  # the worst off first
    teams: dict[int, int]  # by engine type: how many more whole teams could go
    is_short_of_leaders: bool
    advice: Advice

    @property
    def stations(self) -> list[Station]:
        return [station for agency in self.agencies for station in agency.stations]


def at_home(tx: Tx, past_miles: float = 0) -> AtHome:
    """Move-ups are advised only for a gap of more than `past_miles`."""
    offers = Offers(tx)
    coverage = Coverage(tx, offers.where)
    teams, is_short_of_leaders = {}, False
    for name, formation in tx.profile.formations.items():
        is_usual = formation.numbers and not (formation.named or formation.reserved_prefix)
        if is_usual and formation.type and formation.kind == ENGINE:
            teams[formation.type] = _engines_to_send(coverage, offers, name) // formation.count
            if (free := _free_leaders(offers, formation)) < teams[formation.type]:
                teams[formation.type], is_short_of_leaders = free, True
    return AtHome(coverage.agencies(), teams, is_short_of_leaders, advice(coverage, past_miles))


def whereabouts_of(tx: Tx, agency: str) -> dict[str, list[str]]:
    """The agency's units, by the words for where they are. Those in quarters come last."""
    coverage, places = Coverage(tx), dict[str, list[str]]()
    unnamed = {seat.unit for seat in coverage.unnamed_backfills}
    units = [unit for unit in all_units(tx) if unit.agency == agency]
    units += [
        unit
        for unit in coverage.where.seats
        if isinstance(unit, Unit) and unit.stands_in_for and unit.agency == agency
    ]
    for unit in sorted(units, key=lambda unit: coverage.where.status(unit) == Status.QUARTERS):
        words = coverage.where.words(unit) + (", backfilled" if unit in unnamed else "")
        places.setdefault(words, []).append(unit.name)
    visitors = {
        coverage.where.words(unit): [unit.label]
        for unit in all_units(tx)
        if unit.agency != agency and present_station(unit).agency == agency
    }
    return visitors | places


def _engines_to_send(coverage: Coverage, offers: Offers, name: str) -> int:
    profile, request = offers.tx.profile, Request(id=0, formation=name)
    formation = profile.formation(name)
    wanted = {"kind": formation.kind, "type": formation.type}
    free = [
        unit
        for unit in offers.units()
        if offers.stands(unit.agency) and offers.where.is_free(unit)
        if fits(profile, request, unit, wanted)
    ]
    counts = Counter(unit.agency for unit in free)
    if profile.limits.keep_a_key_station:
        left = coverage.at_key_stations([*free, *(seat.unit for seat in offers.held if seat.unit)])
        last = {present_station(u).agency: u for u in free if coverage.is_at_a_key_station(u)}
        counts.subtract(unit.agency for host, unit in last.items() if not left[host])
    return most_engines(profile, counts, engines_elsewhere(offers.held, request), formation.count)


def _free_leaders(offers: Offers, formation: Formation) -> int:
    post = formation.posts.get("leader")
    if post is None or not post.required:
        return len(all_units(offers.tx))
    return len({
        person
        for person, _ in offers.officers("leader")
        if post.qualification in person.qualifications and offers.where.is_free(person)
    })  # fmt: skip
