"""An urgent report: everyone who could help hears at once, and is rung until one of them takes it.

Each in `Centre.urgent` has its "number", "at", "by", "by_id", "words", "request" and "taken_by",
and may have a "taker_id" or be "withdrawn".
"""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta
from typing import cast

from sqlalchemy import select

from operations.base.access import actor, require, speaks_for
from operations.base.deadlines import Duty, Matter
from operations.base.people import at_the_desk, crew_officers, everyone, on_duty, with_role
from operations.base.tx import CHANNEL, Priority, Recipient, Tx
from rules.days import DAY
from rules.events import Event, Notice
from rules.refusal import Refusal
from rules.timeline import Stage, timeline
from rules.wording import with_period
from storage.tables import CENTRE, Centre, Outbox, Person, Request
from storage.tables.base import Json

LONGEST = 1000
KEPT = 20
FIRST_REPEAT, LONGEST_WAIT = 3, 15  # minutes


def report(tx: Tx, request: Request | None, words: str, is_a_mayday: bool = False) -> Json:
    """More words from the same person, before it is taken, join the report and alert again."""
    person = actor(tx)
    if not is_a_mayday:
        _authorize(tx, request)
    words = f"MAYDAY. {words}".strip() if is_a_mayday else words
    code = request.code if request else None
    same = (r for r in _untaken(tx) if (r["by_id"], r["request"]) == (person.id, code))
    if known := next(same, None):
        return _add_words(tx, known, words)
    name = tx.heard.signed or person.name
    number = max((each["number"] for each in tx.centre.urgent), default=0) + 1
    new = {"number": number, "at": tx.now.isoformat(), "by": name, "by_id": person.id}
    new |= {"phone": person.phone, "words": words[:LONGEST], "request": code, "taken_by": None}
    taken = [each for each in tx.centre.urgent if each["taken_by"]]
    tx.centre.urgent = [*taken[-KEPT:], *_untaken(tx), new]
    tx.touch(tx.centre)
    tx.log(Event.URGENT, f"URGENT from {tx.by}: {words or 'no details yet.'}", request)
    _alert(tx, new, [CHANNEL, *alerted(tx, new), *_working_on(tx, person)])
    return new


def _working_on(tx: Tx, reporter: Person) -> list[Person]:
    """Whoever took their earlier reports of the last day, and so may be acting on old news."""
    own = (r for r in tx.centre.urgent if r["by_id"] == reporter.id and not _is_old(tx, r))
    takers = {each.get("taker_id") for each in own if not each.get("withdrawn")}
    return [person for person in everyone(tx) if person.id in takers and person is not reporter]


def alert_newcomers(tx: Tx) -> None:
    """After the desk or a duty changes hands."""
    for each in _untaken(tx):
        told = {row.person for row in _messages(tx, each["number"]) if row.follows}
        _alert(tx, each, [person for person in alerted(tx, each) if person not in told])


def withdraw(tx: Tx) -> str:
    """The actor's own latest. Everyone who was alerted hears, since they may be acting on it."""
    own = [each for each in tx.centre.urgent if each["by_id"] == actor(tx).id]
    latest = max(own, key=lambda each: each["number"], default=None)
    if latest is None or latest.get("withdrawn") or _is_old(tx, latest):
        raise Refusal("You have no urgent report to withdraw, so nothing was sent.")
    readers = _ever_alerted(tx, latest)
    _close(tx, latest | {"taken_by": latest["taken_by"] or tx.by, "withdrawn": True})
    text = f"{actor(tx).name} has withdrawn their urgent report: {latest['words'] or 'no details.'}"
    tx.log(Event.URGENT_TAKEN, text, request_of(tx, latest))
    about = {"urgent": latest["number"], "withdrawal": True}
    for reader in readers:
        tx.send(Notice.URGENT, reader, None, Priority.CALLOUT, about)
    return "Your urgent report is withdrawn, and everyone who was alerted is told."


def _ever_alerted(tx: Tx, urgent: Json) -> list[Recipient]:
    """Repeats go to more people than the first alert, and posts change hands."""
    readers = (row.person for row in _messages(tx, urgent["number"]))
    present = (reader for reader in readers if reader and reader.active)
    return list(dict.fromkeys([CHANNEL, *alerted(tx, urgent), *present]))


def _is_old(tx: Tx, urgent: Json) -> bool:
    return bool(urgent["taken_by"]) and tx.now - datetime.fromisoformat(urgent["at"]) > DAY


def _alert(tx: Tx, urgent: Json, recipients: Iterable[Recipient]) -> None:
    about = {"urgent": urgent["number"]}
    for to in dict.fromkeys(recipients):
        tx.send(Notice.URGENT, to, None, Priority.MAYDAY, about, follows=True)


def _close(tx: Tx, urgent: Json) -> None:
    _write(tx, urgent)
    for row in _messages(tx, urgent["number"]):
        if row.follows or row.ts:
            row.follows, row.due_at, row.revision = False, tx.now, row.revision + 1


def take(tx: Tx, number: int) -> str:
    found, person = find(tx, number), actor(tx)
    if found is None:
        raise Refusal("That urgent report is no longer open.")
    may = "coordinator" in person.roles or person in alerted(tx, found)
    require(tx, "take an urgent report", allowed=may, others="someone who was alerted")
    if found.get("withdrawn"):
        return f"{found['by']} has withdrawn it."
    if found["taken_by"]:
        return f"{found['taken_by']} already has it."
    taker = tx.heard.signed or person.name
    _close(tx, found | {"taken_by": taker, "taker_id": person.id})
    text = f"{taker} has taken the urgent report from {found['by']}."
    reporter = tx.session.get_one(Person, found["by_id"])
    tx.log(Event.URGENT_TAKEN, text, request_of(tx, found), tell=[reporter, *at_the_desk(tx)])
    said = f": {with_period(found['words'])}" if found["words"] else "."
    return f"You have it{said} Phone {reporter.contact}."


def find(tx: Tx, number: int) -> Json | None:
    return next((each for each in tx.centre.urgent if each["number"] == number), None)


def request_of(tx: Tx, urgent: Json) -> Request | None:
    return cast(Request, tx.subject(urgent["request"])) if urgent["request"] else None


def alerted(tx: Tx, urgent: Json) -> list[Person]:
    request, reporter = request_of(tx, urgent), tx.session.get_one(Person, urgent["by_id"])
    agencies = (
        [seat.agency for seat in request.away or request.lineup] if request else reporter.agencies
    )
    chiefs = (chief for agency in dict.fromkeys(agencies) for chief in on_duty(tx, agency))
    people = [*at_the_desk(tx), *with_role(tx, "area_coordinator"), *chiefs]
    return [person for person in dict.fromkeys(people) if person is not reporter]


def _authorize(tx: Tx, request: Request | None) -> None:
    person = actor(tx)
    seats = [seat for seat in request.seats if seat.held] if request else []
    is_aboard = any(person in (seat.person, *crew_officers(tx, seat)) for seat in seats)
    is_a_chief = bool(set(person.roles) - {"admin", "coordinator"}) or any(
        speaks_for(tx, agency) for agency in person.agencies
    )
    others = "someone on that team, a chief"
    require(tx, "send an urgent report", allowed=is_aboard or is_a_chief, others=others)


def _untaken(tx: Tx) -> list[Json]:
    return [each for each in tx.centre.urgent if not each["taken_by"]]


def _add_words(tx: Tx, known: Json, words: str) -> Json:
    if not words or words in known["words"]:
        return known
    known = known | {"words": f"{with_period(words)} {_earlier(known)}".strip()[:LONGEST]}
    _write(tx, known)
    tx.log(Event.URGENT, f"More from {tx.by}: {words}", request_of(tx, known))
    _alert(tx, known, _ever_alerted(tx, known))  # an edit would notify nobody
    return known


def _earlier(urgent: Json) -> str:
    return f"Earlier: {urgent['words']}" if urgent["words"] else ""


def _write(tx: Tx, changed: Json) -> None:
    number = changed["number"]
    tx.centre.urgent = [changed if each["number"] == number else each for each in tx.centre.urgent]
    tx.touch(tx.centre)


def _messages(tx: Tx, number: int) -> list[Outbox]:
    rows = select(Outbox).where(Outbox.subject == CENTRE, Outbox.notice == Notice.URGENT)
    return [row for row in tx.session.scalars(rows) if row.about["urgent"] == number]


def _matters(tx: Tx, center: Centre) -> Iterator[Matter]:
    for each in _untaken(tx):
        at = datetime.fromisoformat(each["at"]) + timedelta(minutes=FIRST_REPEAT)
        stage = Stage("overdue", at, FIRST_REPEAT, LONGEST_WAIT)
        yield Matter(str(each["number"]), timeline(stage), {"urgent": each["number"]})


def _everyone(tx: Tx, center: Centre, matter: Matter) -> Iterable[Recipient]:
    urgent = find(tx, matter.about["urgent"]) or {}
    coordinators = (p for p in with_role(tx, "coordinator") if p.id != urgent["by_id"])
    return [*alerted(tx, urgent), *coordinators]


CHASE_URGENT = Duty(Notice.URGENT, Centre, _matters, tell={"overdue": [_everyone]}, follows=True)
