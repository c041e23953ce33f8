"""Who answers for an agency in another's place: the day's duty, and the Fire Chief's pen."""

from collections.abc import Iterator
from datetime import datetime

from operations.base.access import actor, behalf, require, require_chief
from operations.base.deadlines import Duty, Matter
from operations.base.lookup import find_person
from operations.base.people import (
    acting_fire_chief,
    at_the_desk,
    in_post,
    inputs,
    on_duty,
    with_role,
)
from operations.base.tx import Tx
from operations.base.whereabouts import Whereabouts
from operations.teams.availability import row_of
from rules.availability import handover_ends
from rules.events import Event, Upkeep
from rules.refusal import Refusal
from rules.timeline import Stage, timeline
from rules.wording import listed
from storage.tables import Centre, Person, Request


def hand_over(tx: Tx, agency: str, typed: str) -> Person:
    require_chief(tx, agency, "hand its duty over")
    person, name = find_person(tx, typed), tx.profile.agency_name(agency)
    if not person.agencies:
        raise Refusal(f"{person.name} is center staff, and cannot be {name}'s duty chief.")
    row = row_of(tx, agency)
    row.handed_to_id, row.handed_at = person.id, tx.now
    tx.people_changed = True
    text = f"{person.name} has {name}'s duty until {tx.clock(handover_ends(tx.profile, tx.now))}."
    text += while_away(tx, person, on_duty(tx, agency))
    tx.log(Event.HANDED_OVER, text, tell=[person], agency=agency, on_behalf_of=behalf(tx, agency))
    return person


def name_acting(tx: Tx, agency: str, person: Person | None, until: datetime | None = None) -> str:
    """Who answers in the Fire Chief's place. None gives it back."""
    post = _post(tx, agency)
    chiefs, before = with_role(tx, "fire_chief", agency), acting_fire_chief(tx, agency)
    require(tx, "say who is acting", allowed=actor(tx) in chiefs, others=post)
    if person and not person.agencies:
        raise Refusal(f"{person.name} is center staff, and cannot act for {post}.")
    if until and until <= tx.now:
        raise Refusal(f"{tx.clock(until)} is past, so nothing was changed.")
    person = None if person in chiefs else person
    row = row_of(tx, agency)
    row.acting_id, row.acting_until = (person.id, until) if person else (None, None)
    tx.people_changed = True
    tx.touch(tx.centre)
    text = f"Nobody is acting for {post}."
    if person:
        text = f"{person.name} is acting for {post} until "
        text += f"{tx.clock(until)}." if until else "further notice."
        text += while_away(tx, person, in_post(tx, "fire_chief", agency))
    tell = [*filter(None, (person, before)), *chiefs, *at_the_desk(tx)]
    tx.log(Event.ACTING, text, tell=tell, agency=agency, on_behalf_of=behalf(tx, agency))
    return text


def while_away(tx: Tx, person: Person, others: list[Person]) -> str:
    """A further sentence, with its leading space, if the person is not home to do it."""
    where = Whereabouts(tx)
    if not where.status(person).is_away:
        return ""
    names = listed(other.name for other in others) or "nobody"
    return f" They are {where.words(person)}, so until they are home it falls to {names}."


def _post(tx: Tx, agency: str) -> str:
    return f"{tx.profile.agency_name(agency)}'s {tx.profile.title('fire_chief')}"


def _spells(tx: Tx, center: Centre) -> Iterator[Matter]:
    for agency, row in inputs(tx).items():
        if row.acting_until:
            ends = timeline(Stage("over", row.acting_until))
            yield Matter(f"{agency}/{row.acting_until.isoformat()}", ends, {"agency": agency})


def _end_spell(tx: Tx, center: Centre, matter: Matter) -> None:
    agency = matter.about["agency"]
    row, chiefs = row_of(tx, agency), with_role(tx, "fire_chief", agency)
    person = tx.session.get_one(Person, row.acting_id)
    row.acting_id = row.acting_until = None
    tx.people_changed = True
    text = f"{person.name} is no longer acting for {_post(tx, agency)}."
    tx.log(Event.ACTING, text, tell=[person, *chiefs], agency=agency, automatic=True)


END_ACTING = Duty(Upkeep.ACTING_ENDS, Centre, _spells, then={"over": _end_spell})


def _duty_chiefs_sent(tx: Tx, request: Request) -> Iterator[Matter]:
    for seat in request.away:
        if seat.has_duty and (leaves := seat.started_at):
            yield Matter(f"{seat.id}/{leaves.isoformat()}", timeline(Stage("over", leaves)))


def _pass_the_duty_on(tx: Tx, request: Request, matter: Matter) -> None:
    tx.people_changed = True


# At the next tick, so that a dispatch's own orders do not wait for all else that was open.
PASS_DUTY_ON = Duty(
    Upkeep.DUTY_CHIEF_SENT, Request, _duty_chiefs_sent, then={"over": _pass_the_duty_on}
)
