"""Why a request is short, and what better type is free to take instead."""

from collections.abc import Iterator, Sequence

from operations.base.people import everyone
from operations.base.tx import Tx
from operations.staffing.backlog import is_behind
from operations.staffing.offers import Offers, fitting_units
from operations.staffing.readiness import kind_for, vacancies
from rules.lifecycle import State
from rules.profile.teams import OVERHEAD
from rules.resource_types.minimums import not_promised
from rules.wording import listed, some
from storage.tables import Person, Request, Unit
from storage.tables.base import Json

NAMED_AT_MOST = 5
BEHIND = "None can go, and earlier requests are waiting for the same. The first of them says why."


def explain_shortage(tx: Tx, request: Request) -> None:
    is_short = request.state == State.OPEN and vacancies(tx.profile, request)
    found = _explained(tx, request) if is_short and request.method != "named" else {}
    if found != (request.shortage or {}):
        request.shortage = found
        tx.touch(request)


def _explained(tx: Tx, request: Request) -> Json:
    offers = Offers(tx)
    if is_behind(tx, request):
        return {"why": [BEHIND], "behind": True}
    if request.position:
        return {"why": [_no_person(tx, request, offers)]}
    why, better = [], []
    for wanted in _short_lines(request):
        why.append(_no_unit(tx, request, wanted, offers))
        better += _better(tx, request, wanted, offers)
    return {"why": why + better, "better": bool(better)}


def _short_lines(request: Request) -> Iterator[Json]:
    kinds = [kind_for(request, seat.unit) for seat in request.lineup if seat.unit]
    return (line for line in request.wanted if kinds.count(line["kind"]) < line["count"])


def _no_unit(tx: Tx, request: Request, wanted: Json, offers: Offers) -> str:
    name = f"Type {wanted['type']} {wanted['kind']}" if wanted["type"] else wanted["kind"]
    fitting = [*fitting_units(tx, request, wanted)]
    seated = [seat.unit for seat in request.lineup]
    others = [unit for unit in fitting if unit not in seated]
    if not others:
        return f"The roster has no {'other ' if fitting else ''}{name}."
    offered = [unit for unit in others if offers.lists_unit(unit) and offers.stands(unit.agency)]
    return f"No {'other ' if fitting != others else ''}{name} can go. " + _causes(
        offers, others, offered
    )


def _no_person(tx: Tx, request: Request, offers: Offers) -> str:
    post = tx.profile.formation(request.formation).posts.get(OVERHEAD)
    needed = post.qualification if post else request.position
    holders = [person for person in everyone(tx) if needed in person.qualifications]
    if not holders:
        return f"Nobody on the roster holds {needed}."
    offered = [person for person, _ in offers.officers(OVERHEAD)]
    return f"Nobody with {needed} can go. {_causes(offers, holders, offered)}"


def _causes(
    offers: Offers, everything: Sequence[Unit | Person], offered: Sequence[Unit | Person]
) -> str:
    groups: dict[str, list[str]] = {}
    for each in everything:
        if not offers.where.is_free(each):
            cause = "Not free"
        elif each not in offered:
            cause = "Not offered today"
        else:
            cause = "Held back by a rule, an answer or a coordinator"
        groups.setdefault(cause, []).append(each.label if isinstance(each, Unit) else each.name)
    return " ".join(f"{cause}: {some(names, NAMED_AT_MOST)}." for cause, names in groups.items())


def _better(tx: Tx, request: Request, wanted: Json, offers: Offers) -> list[str]:
    """Not for a strike team, whose units are all of one type."""
    if tx.profile.formation(request.formation).type or wanted.get("or_better"):
        return []
    by_type: dict[int, list[str]] = {}
    as_ordered = fitting_units(tx, request, wanted)
    for unit in fitting_units(tx, request, wanted | {"or_better": True}):
        is_offered = offers.lists_unit(unit) and offers.stands(unit.agency)
        if is_offered and offers.where.is_free(unit) and unit not in as_ordered:
            by_type.setdefault(unit.type or 1, []).append(unit.label)
    return [_offer(wanted, type, by_type[type]) for type in sorted(by_type, reverse=True)]


def _offer(wanted: Json, type: int, names: list[str]) -> str:
    text = f"Type {type} is free: {some(names, NAMED_AT_MOST)}."
    if doubts := not_promised(wanted["kind"], type, wanted["type"]):
        text += f" Check first, since that type need not have {listed(doubts, 'or')}."
    return text
