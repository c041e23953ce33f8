"""Filling, cancelling, acknowledging, and taking a step back."""

from dataclasses import dataclass
from datetime import datetime
from functools import partial

from handlers.kit import COORDINATORS, LEADERS, Command, Handlers, Submission
from handlers.parsing.when import leading_time, time_and_reason
from handlers.parsing.words import Words
from operations.base.guards import authorize
from operations.base.timing import Mark, as_of
from operations.base.tx import Tx
from operations.staffing.readiness import vacancies
from operations.teams import dispatch, undo
from operations.teams.retiming import correct_time
from rules.lifecycle import Step
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Request
from views.blocks import Message, actions, answer, section
from views.dispatch import anyway_form, short_form
from views.forms import Modal
from views.incident import instructions
from views.steps import step_buttons


@dataclass
class _Fill:
    """`fill R12 [time] [short] [anyway] [without E21] [reason]`"""

    request: Request
    shown: str
    at: datetime | None
    short: bool
    anyway: bool
    without: list[str]

    def typed(self, tx: Tx) -> str:
        """What a form must hand back, after the request and its edition."""
        time = [tx.clock(self.at, dated=True)] if self.at else []
        return " ".join([*time, "without", *self.without] if self.without else time)


def _read_fill(tx: Tx, words: Words) -> _Fill:
    request, shown, at = words.request(tx), words.edition(), leading_time(tx, words)
    flags = {words.take("short", "anyway"), words.take("short", "anyway")}
    without = words.units(tx) if words.take("without") else []
    at = at or leading_time(tx, words)
    return _Fill(request, shown, at, "short" in flags or bool(without), "anyway" in flags, without)


def _reason_form(tx: Tx, words: Words) -> Modal | None:
    fill = _read_fill(tx, words)
    request = fill.request
    if words or not request.allows(Step.FILL):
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
    reason = words.reason(tx) if fill.short or fill.anyway else ""
    words.end(f"fill {fill.request.code}")
    return _fill(tx, fill, reason if fill.short else "", reason if fill.anyway else "")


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
    return Message(
        f"{request.title} is dispatched to {request.incident}{as_of(tx, fill.at or tx.now)}",
        section(listed(seat.label for seat in request.lineup)),
        *instructions(tx, request),
    )


def _cancel(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    at, reason = time_and_reason(tx, words, f"cancel {request.code}")
    said = dispatch.cancel(tx, request, reason, at)
    return answer(said, actions(*step_buttons(tx, request)))


def _retime(said: Mark, tx: Tx, words: Words) -> Message:
    request, at = words.request(tx), words.time(tx, "past")
    example = f"{'ordered' if said == 'requested' else said} {request.code} 1400"
    words.end(example)
    if at is None:
        raise Refusal(f"Say when: /strike {example}")
    return answer(correct_time(tx, request, said, at))


def _acknowledge(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    agency, leader, at = words.agency(tx), words.take("leader"), leading_time(tx, words)
    words.end(f"ack {request.code}")
    who = dispatch.acknowledge(tx, request, agency, bool(leader), at)
    return answer(f"Acknowledged for {who}: {request.name} to {request.incident}.")


def _undo(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    words.end(f"undo {request.code}")
    return answer(undo.undo(tx, request))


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
            "Acknowledges a dispatch. By phone, add the agency or leader",
            LEADERS,
            run=_acknowledge,
            aliases=("acknowledge",),
            step=Step.ACKNOWLEDGE,
        ),
    ],
    forms={"fill": _fill_submitted},
)
