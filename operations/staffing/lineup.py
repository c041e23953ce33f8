"""Working out which units should be on a request now. Reads only; `refill` acts on the result."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from operations.base.tx import Tx
from operations.coverage.stations import Coverage, present_station
from operations.staffing.answers import ChiefsWord, allowed_units, picked_against, refusals
from operations.staffing.edits import dated_lists
from operations.staffing.exclusions import engines_elsewhere, fixed_seats, is_firm
from operations.staffing.offers import Offers, fitting_units, position
from operations.staffing.readiness import fits
from rules.consent import Slot
from rules.lifecycle import Ground, Outcome, Status
from rules.profile import Profile
from rules.roster.units import ENGINE
from rules.rotation import list_order
from rules.team import Apparatus, Brief, Recommendation, Situation, recommend
from rules.wording import counted, listed
from storage.tables import Approval, Person, Request, Unit
from storage.tables.base import Json


@dataclass
class Plan:
    units: dict[Unit, str] = field(default_factory=dict)  # -> why it goes
    passed: dict[str, str] = field(default_factory=dict)  # agency -> why it sends no more
    reasons: list[str] = field(default_factory=list)  # the part of `passed` worth a card's space


Caps = dict[str, tuple[int, str]]  # agency -> how many more it may send, and why no more


def plan_units(tx: Tx, request: Request, offers: Offers, afresh: bool = False) -> Plan:
    """The best units around those that are fixed. Unless `afresh`, it changes least."""
    planner = _Planner(tx, request, offers, afresh)
    for wanted in request.wanted:
        planner.fill(wanted)
    return planner.plan


def taken_off(request: Request) -> set[Unit | Person]:
    """Whoever a coordinator took off, and has not put back."""
    latest = {seat.who: seat for seat in request.seats}
    return {who for who, seat in latest.items() if seat.taken_off}


class _Planner:
    def __init__(self, tx: Tx, request: Request, offers: Offers, afresh: bool) -> None:
        self.tx, self.profile, self.request, self.offers = tx, tx.profile, request, offers
        self.plan = Plan()
        fixed = fixed_seats(tx, request, offers)
        self.fixed = [seat.unit for seat in fixed if seat.unit]
        own = {seat.unit for seat in request.engines if seat.unit and seat not in fixed}
        self.preferred = frozenset(() if afresh else (unit.id for unit in own))
        self.firm = [s for s in offers.held if s.unit not in own and is_firm(tx, s, request)]
        self.busy = {seat.unit: seat for seat in self.firm if seat.unit}
        self.taken_off = taken_off(request)
        refusing = refusals(request, Ground.OUTSIDE_REGION)
        self.chiefs = {agency: ChiefsWord(tx.profile, request, agency) for agency in refusing}
        self.declined = picked_against(request)
        self.coverage = Coverage(tx, offers.where)
        self.key_cover = self.coverage.at_key_stations(self.busy)
        self.own = own

    def fill(self, wanted: Json) -> None:
        seated = sum(self._fits(unit, wanted) for unit in self.fixed)
        brief = _brief(self.tx, self.request, wanted, max(wanted["count"] - seated, 0))
        caps = self._unit_limits() | self._chiefs_limits(wanted)
        free = {unit.id: unit for unit in self._fitting(wanted) if self._is_free(unit)}
        found = recommend(self.profile, brief, self._situation(wanted, free.values(), caps))
        self.plan.units |= {free[unit]: why for unit, why in found.picks.items()}
        self._explain(wanted, found, caps, is_short=len(found.picks) < brief.seats)

    def _fits(self, unit: Unit, wanted: Json) -> bool:
        return fits(self.profile, self.request, unit, wanted)

    def _fitting(self, wanted: Json) -> dict[Unit, None]:
        return fitting_units(self.tx, self.request, wanted)

    def _is_free(self, unit: Unit) -> bool:
        is_offered = unit in self.own or self.offers.stands(unit.agency)
        is_spare = self.offers.lists_unit(unit) and unit not in self.plan.units
        return is_offered and is_spare and self._may_go(unit)

    def _may_go(self, unit: Unit) -> bool:
        if unit in self.busy or unit in self.taken_off:
            return False
        if self.declined and unit.label in self.declined:
            return False
        if unit.out_of_service or self._is_anothers_last_key_engine(unit):
            return False
        chief = self.chiefs.get(unit.agency)
        return not (chief and chief.refuses([Slot(unit.label, "unit", unit.kind)]))

    def _apparatus(self, unit: Unit) -> Apparatus:
        is_its_agencys = present_station(unit).agency == unit.agency
        is_key = is_its_agencys and self.coverage.is_at_a_key_station(unit)
        return Apparatus(unit.id, unit.agency, position(self.tx, unit), is_key)

    def _is_anothers_last_key_engine(self, unit: Unit) -> bool:
        if not (unit.cover and self.profile.limits.keep_a_key_station):
            return False
        if (host := present_station(unit).agency) == unit.agency:
            return False
        return self.coverage.is_at_a_key_station(unit) and self.key_cover[host] <= 1

    def _situation(self, wanted: Json, free: Iterable[Unit], caps: Caps) -> Situation:
        busy, placed = self.busy, self.tx.of_roster("apparatus", dict[Unit, Apparatus])
        on_other_teams = (
            u for u, seat in busy.items() if seat.on_a_team and seat.request_id != self.request.id
        )
        return Situation(
            free=[placed.get(u) or placed.setdefault(u, self._apparatus(u)) for u in free],
            aboard=[u.agency for u in (*self.fixed, *self.plan.units) if u.kind == wanted["kind"]],
            held=self.preferred,
            elsewhere=engines_elsewhere(self.firm, self.request),
            caps=caps,
            key_cover=self.key_cover,
            given=Counter(unit.agency for unit in on_other_teams if self._fits(unit, wanted)),
        )

    def _unit_limits(self) -> Caps:
        """Where more of an agency's units were asked for, and refused."""
        rule, caps = self.profile.approvals.agency_units, Caps()
        if rule is None:
            return caps
        out = Counter(seat.agency for seat in self.firm if seat.unit and seat.on_a_team)
        out.update(unit.agency for unit in self.plan.units)
        for agency in refusals(self.request, Ground.AGENCY_UNITS):
            most = allowed_units(self.request, agency, rule.most)
            why = f"more than {most} units was not approved{self.profile.cite('agency_units')}"
            caps[agency] = (max(most - out[agency], 0), why)
        return caps

    def _chiefs_limits(self, wanted: Json) -> Caps:
        caps, kind = Caps(), wanted["kind"]
        for agency, chief in self.chiefs.items():
            most = min(
                sum(slot.post == "unit" and slot.kind in (None, kind) for slot in no.granted_slots)
                for no in chief.noes
            )
            aboard = sum((unit.agency, unit.kind) == (agency, kind) for unit in self.fixed)
            why = f"{_refusal(chief.noes[-1])}{self.profile.cite('outside_region')}"
            caps[agency] = (max(most - aboard, 0), why)
        return caps

    def _explain(self, wanted: Json, found: Recommendation, caps: Caps, is_short: bool) -> None:
        owners = {unit.agency for unit in self._fitting(wanted)}
        sending = {unit.agency for unit in self.plan.units}
        for agency in sorted(owners.union(found.notable)):
            why = found.passed.get(agency) or (caps[agency][1] if agency in caps else None)
            if agency in sending and not why and agency not in found.notable:
                continue
            self.plan.passed[agency] = why = why or self._why_none(agency, wanted)
            worth_phoning = is_short and not self.offers.stands(agency)
            if agency in found.notable or agency in caps or worth_phoning:
                self.plan.reasons.append(f"{self.profile.agency_name(agency)}: {why}")

    def _why_none(self, agency: str, wanted: Json) -> str:
        """Why an agency has no further unit to consider."""
        fitting = self._fitting(wanted)
        offered = [unit for unit in self.offers.units(agency) if unit in fitting]
        if not self.offers.stands(agency):
            known = listed(unit.name for unit in offered if unit not in self.busy)
            last = f"; last known: {known}, so phone them" if known else ""
            return f"has not reported today{self.profile.cite('availability')}{last}"
        if taken := list(filter(None, map(self._why_taken, offered))):
            return listed(taken)
        return f"offered only {listed(u.name for u in offered)}" if offered else "offered none"

    def _why_taken(self, unit: Unit) -> str | None:
        if self.offers.where.status(unit) in (Status.RETURNING, Status.OUT_OF_SERVICE):
            return f"{unit.name} is {self.offers.where.words(unit)}"
        if unit in self.busy:
            return f"{unit.name} is on {self.busy[unit].holder_name}"
        return f"{unit.name} was taken off by a coordinator" if unit in self.taken_off else None


def _refusal(no: Approval) -> str:
    if no.is_by_count:
        return f"its chief approved only {counted(len(no.granted), 'unit')}"
    if no.is_yes:
        return f"its chief approved only {listed(slot.name for slot in no.granted_slots)}"
    more = " sending more" if no.granted else ""
    if no.outcome == Outcome.DENIED:
        return f"its chief said no to{more}" if more else "its chief said no"
    silence = "its chief did not answer" if no.reached_at else "its chief was not reached"
    return f"{silence} about{more}" if more else silence


def _brief(tx: Tx, request: Request, wanted: Json, seats: int) -> Brief:
    profile, rotation = tx.profile, tx.profile.formation(request.formation).rotation
    turns: tuple[str, ...] = ()
    if request.method == "rotation" and rotation in profile.lists:
        turns = list_order(dated_lists(tx)[rotation], request.opened_at, profile.zone)
    usual = usual_engines(profile, request)
    return Brief(seats, request.point, usual, turns, exclusions_apply=wanted["kind"] == ENGINE)


def usual_engines(profile: Profile, request: Request) -> dict[str, int]:
    """By agency, for a team of the written rotation. Any other has none."""
    by_list = profile.formation(request.formation).rotation in profile.lists
    teams = profile.rotation.teams if profile.rotation else {}
    if request.method != "rotation" or by_list or request.name not in teams:
        return {}
    return teams[request.name].engines
