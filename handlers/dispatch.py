"""Filling, canceling, acknowledging, and taking a step back."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial

from handlers.kit import COORDINATORS, LEADERS, Command, Handlers, Submission
from handlers.parsing.breakdowns import keeping_the_breakdown
from handlers.parsing.doubts import Reason
from handlers.parsing.reader import MANY, Takes
from handlers.parsing.said import Said
from handlers.parsing.tags import Tag
from handlers.parsing.words import Words
from handlers.suggestions import require_no_open_question
from operations.base.guards import authorize
from operations.base.lookup import find_person
from operations.base.timing import Mark, as_of
from operations.base.tx import Tx
from operations.coverage.advice import pressing_advice
from operations.delivery.outdated import sent_elsewhere
from operations.staffing.announcing import announced
from operations.staffing.readiness import awaited, vacancies
from operations.teams import dispatch, undo
from operations.teams.acknowledging import acknowledge, to_acknowledge
from operations.teams.latest_orders import OrdersChanged, mark_of, missed_on_the_road
from operations.teams.retiming import correct_time
from operations.teams.silent import LEADER
from rules.lifecycle import OUT, Step
from rules.refusal import Refusal, Unsure
from rules.wording import listed
from storage.tables import Request, Seat
from views.blocks import Message, actions, answer, section
from views.coverage import suggestions
from views.dispatch import anyway_form, short_form
from views.forms import Modal
from views.incident import instructions
from views.present_orders import present_orders
from views.readback import readback
from views.steps import step_buttons

FILL = Takes(
    "fill", Step.FILL, units=MANY, people=True, posts=True, time=True, past=True, mark=True,
    flags=("short", "anyway"), heads=("without",), loose_names=False,
    reason=Reason(("unfit", "stretched"), counts=True),
    reason_if=lambda said: said.values(Tag.KEY), for_a_unit="swap",
)  # fmt: skip
CANCEL = Takes(
    "cancel", Step.CANCEL, time=True, past=True,
    reason=Reason(("unwanted", "unfit"), ("matters", "parts")), for_a_unit="drop",
)  # fmt: skip
ACKNOWLEDGE = Takes(
    "ack", Step.ACKNOWLEDGE, agencies=1, time=True, past=True, mark=True,
    people=True, flags=(LEADER,), is_an_answer=True,
)  # fmt: skip
UNDO = Takes("undo", mark=True)


@dataclass
class _Fill:
    """`fill R12 [time] [short] [anyway] [without E21] [reason]`"""

    request: Request
    shown: str
    at: datetime | None
    short: bool
    anyway: bool
    without: list[str]
    reason: str

    def typed(self, tx: Tx) -> str:
        """What a form must hand back, after the request and its edition."""
        time = [tx.clock(self.at, dated=True)] if self.at else []
        return " ".join([*time, "without", *self.without] if self.without else time)


def _read_fill(tx: Tx, words: Words) -> _Fill:
    said = FILL.read(tx, words)
    without, at = said.names("without"), said.time("past")
    short = said.has("short") or bool(without)
    return _Fill(said.request(), said.mark, at, short, said.has("anyway"), without, said.reason)


def _reason_form(tx: Tx, words: Words) -> Modal | None:
    fill = _read_fill(tx, words)
    request = fill.request
    if fill.reason or not request.allows(Step.FILL):
        return None
    if fill.anyway and (doubts := dispatch.unconfirmed(tx, request)):
        authorize(tx, request, Step.FILL)
        return anyway_form(request, doubts.values(), fill.typed(tx), vacancies(tx.profile, request))
    if fill.short and (lacking := vacancies(tx.profile, request)):
        authorize(tx, request, Step.FILL)
        return short_form(request, lacking, fill.typed(tx))
    return None


def _fill_typed(tx: Tx, words: Words) -> Message:
    fill = _read_fill(tx, words)
    return _fill(tx, fill, fill.reason if fill.short else "", fill.reason if fill.anyway else "")


def _fill_submitted(tx: Tx, form: Submission) -> Message:
    fill, anyway = _read_fill(tx, Words(form.subject)), form.one("anyway")
    return _fill(tx, fill, form.one("reason") or (anyway if fill.without else ""), anyway)


def _fill(tx: Tx, fill: _Fill, short_because: str, anyway_because: str) -> Message:
    request = fill.request
    corrected = dispatch.fill(
        tx, request, short_because, fill.without, fill.shown, fill.at, anyway_because
    )
    if corrected:
        return answer(corrected)
    sent = f"{request.title} is dispatched to {request.incident}{as_of(tx, fill.at or tx.now)}"
    return Message(
        announced(tx.profile, request, sent),
        section(listed(seat.label for seat in request.lineup)),
        *instructions(tx, request),
        readback(tx, request),
        *suggestions(pressing_advice(tx)),
    )


def _cancel(tx: Tx, words: Words) -> Message:
    said = CANCEL.read(tx, words)
    request = said.request()
    with keeping_the_breakdown(said, request):
        done = dispatch.cancel(tx, request, said.reason, said.time("past"))
    return answer(done, actions(*step_buttons(tx, request)))


def _retime(mark: Mark, tx: Tx, words: Words) -> Message:
    verb = "ordered" if mark == "requested" else mark
    said = Takes(verb, time=True, past=True, flags=("now",)).read(tx, words)
    request, at = said.request(), tx.now if said.has("now") else said.time("past")
    if at is None:
        raise Refusal(f"Say when: /strike {verb} {request.code} 1400")
    return answer(correct_time(tx, request, mark, at))


def _acknowledge(tx: Tx, words: Words) -> Message:
    said = ACKNOWLEDGE.read(tx, words)
    require_no_open_question(tx, words, said)
    request = said.request(lambda: to_acknowledge(tx, said.agency))
    person = find_person(tx, name) if (name := said.one(Tag.PERSON)) else None
    leaving = [seat for seat in awaited(request) if seat not in request.ordered]
    was_redirected = missed_on_the_road(tx, request) is not None
    try:
        who = acknowledge(
            tx, request, said.agency, said.has(LEADER), said.time("past"), said.mark, person
        )
    except OrdersChanged as changed:
        if tx.heard.by_phone:
            raise
        raise _changed_since(tx, request, said, changed.seats) from None
    if request.state not in OUT:
        return answer(f"Acknowledged for {who}: {request.name} is {request.standing}.")
    if off := [seat.label for seat in leaving if not seat.awaited_since]:
        is_off = f"{listed(off)} {'is' if len(off) == 1 else 'are'} off {request.name}"
        return answer(f"Acknowledged for {who}: {is_off}, which goes to {request.where}.")
    text = f"Acknowledged for {who}: {request.name} to {request.where}."
    if was_redirected and request.allows(Step.ARRIVE):
        text += " It is not marked as arrived. Once you are there, say: arrived"
    return answer(text)


def _changed_since(tx: Tx, request: Request, said: Said, seats: list[Seat]) -> Unsure:
    now = " ".join(present_orders(tx, request, (), sent_elsewhere(tx, request)).lines)
    again = f"{said.without(Tag.MARK).typed(request.code, time=False)} {mark_of(seats)}"
    whose = said.agency or said.one(Tag.KEY) or said.one(Tag.PERSON)
    label = f"Acknowledge these for {whose}" if whose else "Acknowledge these"
    return Unsure(f"Nothing was recorded. {now}", {label: again})


def _undo(tx: Tx, words: Words) -> Message:
    said = UNDO.read(tx, words)
    past = int(said.mark[1:].partition(".")[0]) if said.mark else None
    return answer(undo.undo(tx, said.request(), past))


HANDLERS = Handlers(
    [
        Command(
            "fill",
            "fill R12",
            "Dispatches it, or says what it waits for. A time says when it really went: "
            "fill R12 1405. To send fewer, with a reason: "
            "fill R12 short without E21 IC will take four",
            COORDINATORS,
            run=_fill_typed,
            show=_reason_form,
            step=Step.FILL,
            aliases=("dispatch",),
        ),
        Command(
            "cancel",
            "cancel R12 not needed",
            "Calls it off. A time goes before the reason. Whoever has left must be marked home",
            COORDINATORS,
            run=_cancel,
            step=Step.CANCEL,
        ),
        Command(
            "ordered",
            "ordered R12 1400",
            "Says when the order really came, if it was entered later",
            COORDINATORS,
            run=partial(_retime, "requested"),
        ),
        Command(
            "reassigned",
            "reassigned R12 1400",
            "Says when the team was really moved to its present incident",
            COORDINATORS,
            run=partial(_retime, "reassigned"),
        ),
        Command("undo", "undo R12", "Takes back the last step", COORDINATORS, run=_undo),
        Command(
            "ack",
            "ack 1201A",
            "Acknowledges a dispatch. By phone, add the agency, leader or a name",
            LEADERS,
            run=_acknowledge,
            aliases=("acknowledge",),
            step=Step.ACKNOWLEDGE,
        ),
    ],
    forms={"fill": _fill_submitted},
)
