"""A yes whose chief has since written something that may take it back."""

from collections.abc import Iterable, Sequence
from datetime import datetime

from operations.base.lookup import find_seat
from operations.base.people import at_the_desk, contacts, may_answer
from operations.base.tx import Tx
from operations.teams.verdicts import decider
from operations.teams.yeses import standing_yeses
from rules.events import Event
from rules.lifecycle import State
from rules.refusal import Unsure
from rules.wording import sentence
from storage.tables import Approval, Request, Seat

LONGEST = 300


def put_in_doubt(tx: Tx, yeses: Iterable[Approval], words: str) -> None:
    """Earlier words are kept, or "thanks anyway" would hide "do not send them"."""
    for yes in (each for each in yeses if each.request.state == State.OPEN):
        said = [*(yes.doubt or {}).get("words", ()), words[:LONGEST]]
        yes.doubt = {"at": tx.now.isoformat(), "words": said[:1] + said[1:][-2:]}
        tx.touch(yes.request)


def doubted_yes(approval: Approval) -> Approval | None:
    """On the same matter. A later yes settles it, and so does the dispatch."""
    latest = standing_yeses(approval)[-1:] if approval.request.state == State.OPEN else []
    return next((yes for yes in latest if yes.doubt), None)


def doubted_yeses(request: Request, going: Iterable[Seat]) -> list[Approval]:
    agencies = {"", *(seat.agency for seat in going)}
    own = (yes for yes in request.approvals if yes.doubt and yes.agency in agencies)
    return [yes for yes in own if yes is doubted_yes(yes)]


def what_was_written(tx: Tx, yes: Approval) -> str:
    doubt = yes.doubt or {}
    words, at = '", "'.join(doubt["words"]), tx.clock(datetime.fromisoformat(doubt["at"]))
    return f'{sentence(decider(tx.profile, yes))} said yes, but by {at} had written: "{words}".'


def ways_to_settle(yes: Approval) -> dict[str, str]:
    return {
        "Take the yes back": f"deny {yes.target} instead",
        "The yes stands": f"approve {yes.target} reinstated",
    }


def require_no_doubt(tx: Tx, request: Request, without: Sequence[str]) -> None:
    staying = [find_seat(tx, request, name, request.waiting) for name in without]
    for yes in doubted_yeses(request, [seat for seat in request.waiting if seat not in staying]):
        raise Unsure(
            f"{request.title} was not sent. {what_was_written(tx, yes)} "
            f"If unsure, phone {contacts(may_answer(tx, yes))}.",
            ways_to_settle(yes),
        )


def confirm(tx: Tx, yes: Approval, by_phone_for: str | None) -> str:
    request, yes.doubt = yes.request, None
    text = f"The yes from {decider(tx.profile, yes)} for {request.title} stands."
    tx.log(
        Event.CONFIRMED, text, request, tell=at_the_desk(tx),
        agency=yes.agency or None, on_behalf_of=by_phone_for,
    )  # fmt: skip
    return text
