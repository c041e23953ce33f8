"""What anyone on the roster may look at: the board, who is next up, and the log."""

from dataclasses import dataclass, field
from datetime import datetime

from sqlalchemy import select

from operations.base.lookup import units_by_agency
from operations.base.tx import Tx
from operations.staffing.edits import dated_lists
from operations.staffing.lineup import plan_units
from operations.staffing.offers import Offers
from operations.staffing.officers import plan_officer
from operations.staffing.zone import over_zone_limit
from operations.teams.availability import latest_input, left_out
from operations.teams.request import Order, draft
from rules.approval import beyond_authority
from rules.availability import reported_today
from rules.days import DAY, day_of
from rules.lifecycle import ON_ORDER
from rules.refusal import Refusal
from rules.rotation import list_order
from rules.times import local_instant
from storage.tables import LogEntry, Subject


@dataclass(frozen=True)
class NextUp:
    """The team that a rotation request would get now. Substitutes depend on the incident."""

    team: str | None
    units: dict[str, str]  # label -> why, where it is not a usual seat
    officers: dict[str, str | None]  # post -> name
    reasons: list[str]
    lists: dict[str, tuple[tuple[str, ...], datetime]]  # the order now, and when it turns over
    notes: list[str] = field(default_factory=list)


def next_team(tx: Tx) -> NextUp:
    profile, offers = tx.profile, Offers(tx)
    lists = {}
    for name, dated in dated_lists(tx).items():
        today = day_of(tx.now, dated.at, profile.zone)
        turnover = today + DAY * (dated.days - (today - dated.starts).days % dated.days)
        order = list_order(dated, tx.now, profile.zone)
        label = dated.label or name.replace("_", " ").capitalize()
        lists[label] = (order, local_instant(turnover, dated.at, profile.zone))
    where = {"latitude": profile.latitude, "longitude": profile.longitude, "miles": 0}
    try:
        request = draft(tx, Order(need=next(iter(profile.needs)), method="rotation"), where)
    except Refusal:
        return NextUp(None, {}, {}, [], lists, _notes(tx, offers))
    if request.method != "rotation":
        return NextUp(None, {}, {}, [], lists, _notes(tx, offers))
    # The draft takes nothing from a held request, whatever the first need in the profile may do.
    request.need = next(
        (n for n, need in profile.needs.items() if not need.takes_from), request.need
    )
    plan = plan_units(tx, request, offers)
    officers: dict[str, str | None] = {}
    for name, post in profile.posts(request.formation, request.need).items():
        pick = plan_officer(tx, request, name, post, offers, besides=set(officers.values()))
        officers[name] = pick[0].name if pick else None
    units = {unit.label: why for unit, why in plan.units.items()}
    return NextUp(request.team, units, officers, plan.reasons, lists, _notes(tx, offers))


def _notes(tx: Tx, offers: Offers) -> list[str]:
    """What stands in the next team's way until someone changes it."""
    profile, notes = tx.profile, []
    teams = [team.formation for team in tx.active_teams()]
    why = beyond_authority(profile, [*teams, profile.usual_formation])
    if referral := over_zone_limit(tx, ON_ORDER):
        notes.append(referral)
    elif why and (rule := profile.approvals.beyond_authority):
        notes.append(f"The next team needs the {profile.any_of(rule.ask)}: it is {why}.")
    if since := tx.centre.own_incident_since:
        notes.append(f"Own wildland incident since {tx.clock(since)}. To end it: /strike zone off")
    for agency in sorted(offers.inputs) if profile.duties.availability is None else ():
        rest = left_out(tx, latest_input(tx, agency, offers))
        if rest.units or any(rest.people.values()):
            notes.append(f"Unavailable at {profile.agency_name(agency)}: {rest.summary}.")
    return notes


def unreported(tx: Tx) -> list[str]:
    """The agencies with units that have given no input today."""
    if tx.profile.duties.availability is None:
        return []
    inputs, owners = Offers(tx).inputs, units_by_agency(tx)
    return [
        agency
        for agency in tx.profile.agencies
        if agency in owners
        if not (agency in inputs and reported_today(tx.profile, inputs[agency].reported_at, tx.now))
    ]


def history(
    tx: Tx, subject: Subject | None, most: int | None = None, before: int | None = None
) -> list[LogEntry]:
    """Oldest first. A subject's log is always whole; the center's is its `most` latest entries."""
    query = select(LogEntry).order_by(LogEntry.id.desc())
    if subject:
        query = query.where(LogEntry.subject == subject.code)
    else:
        query = (query.where(LogEntry.id < before) if before else query).limit(most)
    return list(tx.session.scalars(query))[::-1]
