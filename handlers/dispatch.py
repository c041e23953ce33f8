"""Filling, cancelling, acknowledging, and taking a step back."""

from handlers.kit import COORDINATORS, LEADERS, Command, Handlers, Submission
from handlers.parsing.words import Words
from operations.base.access import require
from operations.base.lookup import find_request
from operations.base.tx import Tx
from operations.staffing.readiness import vacancies
from operations.teams import dispatch, undo
from rules.wording import listed
from storage.tables import Request
from views.blocks import Message, answer, section
from views.dispatch import short_form
from views.forms import Modal
from views.incident import instructions


def _short_form(tx: Tx, words: Words) -> Modal | None:
    require(tx, "dispatch a team")
    request = words.request(tx)
    lacking = vacancies(tx.profile, request) if request.state == "open" else []
    return short_form(request, lacking) if words.take("short") and not words and lacking else None


def _fill_typed(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    shown = words.edition()
    short, without = words.take("short"), words.units(tx) if words.take("without") else []
    reason = words.reason(tx) if short or without else ""
    words.end(f"fill {request.code}")
    dispatch.fill(tx, request, reason, without, shown)
    return _filled(tx, request)


def _fill_submitted(tx: Tx, form: Submission) -> Message:
    code, _, shown = form.subject.partition(" ")
    request = find_request(tx, code)
    dispatch.fill(tx, request, form.one("reason"), shown=shown)
    return _filled(tx, request)


def _filled(tx: Tx, request: Request) -> Message:
    return Message(
        f"{request.title} is dispatched to {request.incident}.",
        section(listed(seat.label for seat in request.lineup)),
        *instructions(tx, request),
    )


def _cancel(tx: Tx, words: Words) -> Message:
    require(tx, "cancel a request")
    request = words.request(tx)
    dispatch.cancel(tx, request, words.reason(tx))
    turn = f" {request.team} keeps its turn." if request.turn is not None else ""
    return answer(f"{request.title} is cancelled.{turn}")


def _acknowledge(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    agency, leader = words.agency(tx), words.take("leader")
    words.end(f"ack {request.code}")
    who = dispatch.acknowledge(tx, request, agency, bool(leader))
    return answer(f"Acknowledged for {who}: {request.name} to {request.incident}.")


def _undo(tx: Tx, words: Words) -> Message:
    require(tx, "take back a step")
    request = words.request(tx)
    words.end(f"undo {request.code}")
    return answer(undo.undo(tx, request))


HANDLERS = Handlers(
    [
        Command(
            "fill",
            "fill R12",
            "Dispatches it, or says what it waits for. To send fewer, with a reason: "
            "fill R12 short without E21 IC will take four",
            COORDINATORS,
            run=_fill_typed,
            show=_short_form,
            aliases=("dispatch",),
        ),
        Command("cancel", "cancel R12 not needed", "Calls it off", COORDINATORS, run=_cancel),
        Command("undo", "undo R12", "Takes back the last step", COORDINATORS, run=_undo),
        Command(
            "ack",
            "ack 1201A",
            "Acknowledges a dispatch. By phone, add the agency or leader",
            LEADERS,
            run=_acknowledge,
            aliases=("acknowledge",),
        ),
    ],
    forms={"fill": _fill_submitted},
)
