"""A question's code. Only the real phone is sent it, so quoting it shows whose answer this is."""

from collections.abc import Collection, Iterable

from sqlalchemy import select

from operations.base.people import at_the_desk, contacts, may_answer
from operations.base.tx import Tx
from rules.events import Event
from storage.tables import Approval, Person

MOST_WRONG = 5
REMEMBERED = 100


def is_locked(approval: Approval) -> bool:
    return approval.wrong_codes >= MOST_WRONG


def questions_of(tx: Tx, people: Collection[Person]) -> list[Approval]:
    """Open or closed, on the teams that are not finished."""
    approvals = (asked for request in tx.active_requests() for asked in request.approvals)
    return [asked for asked in approvals if any(p in people for p in may_answer(tx, asked))]


def latest_questions(tx: Tx) -> list[Approval]:
    """Whoever was asked, and though their request is over. The newest is last."""
    latest = select(Approval).order_by(Approval.id.desc()).limit(REMEMBERED)
    return list(tx.session.scalars(latest))[::-1]


def count_wrong_code(tx: Tx, open_questions: Iterable[Approval]) -> None:
    """It could have been a guess at any of them."""
    for asked in open_questions:
        asked.wrong_codes += 1
        if asked.wrong_codes == MOST_WRONG:
            text = (
                f"Five wrong codes came by text, so this can now be answered only in Slack or "
                f"through the center: {asked.question} Phone: {contacts(may_answer(tx, asked))}"
            )
            tx.log(Event.LOCKED, text, asked.request, tell=at_the_desk(tx), automatic=True)
