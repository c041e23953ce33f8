"""What a person is being asked, so that a short reply can be matched to it.

Each ask comes from a message that they have had, and that still wants an answer.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import Enum, auto
from typing import Any

from sqlalchemy import select

from operations.base.gathering import open_items
from operations.base.lookup import unit_numbered
from operations.base.people import may_answer
from operations.base.tx import Tx
from operations.overview.board import unreported
from operations.staffing.readiness import uncovered
from operations.teams.acknowledging import (
    acknowledgment,
    acknowledgment_for,
    owed_by,
    own_acknowledgment,
)
from operations.teams.availability import latest_input
from operations.teams.codes import is_locked
from operations.teams.latest_orders import rings_to
from operations.teams.yeses import incident_of
from rules.events import Notice
from rules.lifecycle import OUT
from rules.wording import listed
from storage.tables import Approval, Deadline, Outbox, Person, Request, Ring, Subject
from storage.tables.base import Json


class Reply(Enum):
    YES = auto()
    NO = auto()
    OK = auto()
    COPY = auto()
    SAME = auto()
    ALL = auto()
    NONE = auto()
    DONE = auto()
    TAKE = auto()
    UNITS = auto()  # its command has {} for them
    TIME = auto()  # likewise


@dataclass(frozen=True)
class Ask:
    matter: str  # the same for every message about it
    buttons: Mapping[str, str]  # a label, and its command
    replies: Mapping[Reply, str] = field(default_factory=dict)
    hint: str = ""  # how to answer by text
    approval: Approval | None = None
    subject: str = ""
    keys: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # what each does, and how
    if_not: Mapping[str, str] = field(default_factory=dict)  # buttons, for a no with no command
    mark: str = ""  # of the orders that it acknowledges

    @property
    def version(self) -> str:
        return str(self.approval.version) if self.approval else self.mark


def open_asks(tx: Tx, person: Person) -> dict[str, tuple[Ask, datetime]]:
    """By matter, with when the person first had a message about it."""
    texts = rings_to(tx, person).where(Ring.sid.is_not(None))
    posts = select(Outbox).where(
        Outbox.person_id == person.id,
        Outbox.sent_at.is_not(None),
        Outbox.notice.in_([*ASKS, Notice.OVERDUE]),
    )
    had = [(row, row.sent_at) for row in tx.session.scalars(posts)]
    had += [
        (ring.message, ring.tried_at)
        for ring in tx.session.scalars(texts)
        if ring.message and (ring.person is person or _has_the_same(tx, person, ring.message))
    ]
    found: dict[str, tuple[Ask, datetime]] = {}
    for row, at in sorted(had, key=lambda each: each[0].id):
        for ask in asks_of(tx, row, person):
            first, since = found.get(ask.matter, (ask, at or tx.now))
            merged = replace(first, buttons={**first.buttons, **ask.buttons})
            found[ask.matter] = replace(merged, replies={**first.replies, **ask.replies}), since
    return found


def _has_the_same(tx: Tx, person: Person, message: Outbox) -> bool:
    theirs = select(Outbox.about).where(
        Outbox.person_id == person.id,
        Outbox.subject == message.subject,
        Outbox.notice == message.notice,
    )
    return message.about in tx.session.scalars(theirs).all()


def asks_of(tx: Tx, row: Outbox, person: Person) -> list[Ask]:
    if row.matter and tx.session.get(Deadline, row.matter) is None:
        return []
    parts = [(row.notice, row.subject, row.about)]
    if row.notice == Notice.OVERDUE:
        parts = [(Notice(i["duty"]), i["subject"], i["about"]) for i in open_items(tx, row)]
    asks = (
        (ASKS[notice](tx, tx.subject(code), about, person), code)
        for notice, code, about in parts
        if notice in ASKS
    )
    return [replace(ask, subject=code) for ask, code in asks if ask]


def message_at(tx: Tx, channel: str, ts: str) -> Outbox | None:
    return tx.session.scalar(select(Outbox).where(Outbox.ts == ts, Outbox.channel == channel))


def _approval(tx: Tx, request: Request, about: Json, person: Person) -> Ask | None:
    asked = next((each for each in request.pending if each.id == about["approval"]), None)
    if asked is None or person not in may_answer(tx, asked):
        return None
    yes, no, code = f"approve {asked.target}", f"deny {asked.target}", asked.codes[-1]
    name = f"{asked.agency} to {incident_of(asked)} ({request.name})".removeprefix(" to ")
    return Ask(
        f"approval/{asked.id}",
        {f"Approve {name}": yes, f"Deny {name}": no},
        {Reply.YES: yes, Reply.NO: no, Reply.UNITS: f"{yes} {{}}"},
        "" if is_locked(asked) else f"Reply APPROVE {code} or DENY {code}",
        asked,
        keys={} if is_locked(asked) else {"1": ("approve", yes), "2": ("deny", no)},
    )


def _acknowledgment(request: Request, command: str) -> Ask:
    news = f"to {request.incident}" if request.state in OUT else request.standing
    return Ask(
        f"dispatch/{request.code}",
        {f"Acknowledge {request.title} {news}": command},
        dict.fromkeys((Reply.YES, Reply.OK, Reply.COPY), command),
        "Reply COPY to acknowledge",
        keys={"1": ("acknowledge", command)},
        mark=command.partition("#")[2],
    )


def _orders(tx: Tx, request: Request, about: Json, person: Person) -> Ask | None:
    seat = next(seat for seat in request.seats if seat.id == about["seat"])
    if seat in request.ordered and seat.awaited_since:
        return _acknowledgment(request, own_acknowledgment(request, seat))
    return None


def _callout(tx: Tx, request: Request, about: Json, person: Person) -> Ask | None:
    """One message asks for both an acknowledgment and the backfill."""
    agency, backfill = about["agency"], _backfill(tx, request, about, person)
    if not any(s.unit and s.awaited_since and s.agency == agency for s in request.ordered):
        return backfill
    ask = _acknowledgment(request, acknowledgment_for(request, agency))
    if backfill is None:
        return ask
    return replace(
        ask,
        buttons={**ask.buttons, **backfill.buttons},
        replies={**ask.replies, **backfill.replies},
    )


def _change(tx: Tx, subject: Subject, about: Json, person: Person) -> Ask | None:
    if isinstance(subject, Request) and (owed := owed_by(tx, subject, person)):
        return _acknowledgment(subject, acknowledgment(subject, owed))
    return None


def _urgent(tx: Tx, center: Subject, about: Json, person: Person) -> Ask | None:
    number = about["urgent"]
    report = next((each for each in tx.centre.urgent if each["number"] == number), None)
    if report is None or report["taken_by"]:
        return None
    command = f"urgent take {number}"
    return Ask(
        f"urgent/{number}",
        {f"Take the urgent report from {report['by']}": command},
        {Reply.TAKE: command},
        "Reply MINE to take it",
        keys={"1": ("take it", command)},
    )


def _backfill(tx: Tx, request: Request, about: Json, person: Person) -> Ask | None:
    seats = uncovered(request, about["agency"])
    if not (seats and tx.profile.duties.backfill):
        return None
    units = " ".join(f'"{seat.unit.code}"' for seat in seats if seat.unit)
    command, names = f"backfill {request.code}", listed(sorted(seat.name for seat in seats))
    later = {"Give a time": f"{command} {units}"}
    return Ask(
        f"dispatch/{request.code}",
        {f"{names} backfilled": f"{command} {units} done", **later},
        {
            Reply.DONE: f"{command} {units} done",
            Reply.TIME: f"{command} {units} {{}}",
        },
        f"Reply DONE if {names} {'is' if len(seats) == 1 else 'are'} covered, or with a time",
        if_not=later,
    )


def _availability(tx: Tx, center: Subject, about: Json, person: Person) -> Ask | None:
    agency = about["agency"]
    if agency not in unreported(tx):
        return None
    command, last = f"available {agency}", latest_input(tx, agency)
    return Ask(
        f"availability/{agency}",
        {
            f"{agency} same as yesterday": f"{command} same",
            f"{agency} none today": f"{command} none",
        },
        {
            Reply.SAME: f"{command} same",
            Reply.ALL: f"{command} all",
            Reply.NONE: f"{command} none",
            Reply.UNITS: f"{command} {{}}",
        },
        f"Reply SAME, NONE, or units such as {last.units[0].name if last.units else 'E21'}",
    )


def _report(tx: Tx, request: Request, about: Json, person: Person) -> Ask | None:
    same = f"checkin {request.code} same"
    return Ask(
        f"report/{request.code}",
        {f"Check in {request.name}": f"checkin {request.code}"},
        {Reply.SAME: same},
        "Reply SAME, or CHECKIN and your report"
        if request.report
        else "Reply CHECKIN and your report",
    )


def _step(verb: str, label: str) -> Callable[[Tx, Request, Json, Person], Ask]:
    def ask(tx: Tx, request: Request, about: Json, person: Person) -> Ask:
        command = f"{verb} {request.code}"
        return Ask(
            f"{verb}/{request.code}",
            {f"{request.title} is {label}": command},
            {Reply.YES: command, Reply.TIME: f"{command} {{}}"},
            f"Reply {verb.upper()}, with the time if it was earlier",
        )

    return ask


def _fill(tx: Tx, request: Request, about: Json, person: Person) -> Ask:
    """No short word dispatches a team."""
    return Ask(
        f"fill/{request.code}", {f"Fill {request.name}": f"fill {request.code} {request.edition}"}
    )


def _move_up(tx: Tx, center: Subject, about: Json, person: Person) -> Ask | None:
    if "lapsed" in about:
        return None
    move = about["move"]
    unit = unit_numbered(tx, move["unit"])
    yes = f'moveup "{unit.code}" to {move["agency"]}-{move["station"]} suggested'
    no = f'moveup "{unit.code}" decline'
    return Ask(
        f"move-up/{unit.id}",
        {f"Move {unit.name} up": yes, f"Keep {unit.name}": no},
        {Reply.YES: yes, Reply.NO: no},
        "Reply ACCEPT or DECLINE",
    )


def _breakdown(tx: Tx, center: Subject, about: Json, person: Person) -> Ask | None:
    unit = unit_numbered(tx, about["unit"])
    if not unit.out_of_service or unit.out_of_service["confirmed"]:
        return None
    yes, no = f'oos "{unit.code}"', f'inservice "{unit.code}"'
    return Ask(
        f"breakdown/{unit.id}",
        {f"{unit.name} out of service": yes, f"{unit.name} in service": no},
        {Reply.YES: yes, Reply.NO: no},
        f"Reply OOS {unit.name} or INSERVICE {unit.name}",
    )


ASKS: dict[Notice, Callable[[Tx, Any, Json, Person], Ask | None]] = {
    Notice.APPROVAL: _approval,
    Notice.QUESTION: _approval,
    Notice.ORDERS: _orders,
    Notice.CALLOUT: _callout,
    Notice.BACKFILL: _backfill,
    Notice.AVAILABILITY: _availability,
    Notice.CHECKIN: _report,
    Notice.REPORT: _report,
    Notice.ENROUTE: _step("enroute", "en route"),
    Notice.ARRIVE: _step("arrived", "there"),
    Notice.NEWS: _change,
    Notice.URGENT: _urgent,
    Notice.HOME: _step("home", "home"),
    Notice.FILL: _fill,
    Notice.MOVE_UP: _move_up,
    Notice.BREAKDOWN: _breakdown,
}
