"""Approving, denying and asking again."""

from functools import partial

from handlers.kit import CHIEFS, COORDINATORS, Command, Handlers
from handlers.parsing.words import Words
from operations.base.access import is_coordinator
from operations.base.tx import Tx
from operations.teams import approval
from rules.refusal import Refusal
from views.blocks import Message, answer


def _decide(approve: bool, tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    number, agency = None, words.agency(tx)
    if words and words.rest[0].startswith("#") and words.rest[0][1:].isdecimal():
        number = int(words.rest.pop(0)[1:])
    elif words and not agency and is_coordinator(tx):
        agency = tx.profile.agency_code(words.rest[0])
    asked = approval.find_approval(tx, request, agency, number)
    approval.decide(tx, asked, approve, words.reason(tx))
    return answer(f"{'Approved' if approve else 'Denied'}: {asked.question}")


def _ask(tx: Tx, words: Words) -> Message:
    request = words.request(tx)
    if not words:
        raise Refusal(f"Say which agency to ask again, after {request.code}.")
    agency = words.agency(tx) or tx.profile.agency_code(words.rest[0])
    name = tx.profile.agency_name(agency)
    if approval.ask_again(tx, request, agency):
        return answer(f"{name} is back on {request.title}, and is asked again.")
    return answer(
        f"{name} is no longer ruled out of {request.title}. It is asked when one of its units or "
        f"people is put on the team: /strike swap {request.code}"
    )


HANDLERS = Handlers(
    [
        Command("approve", "approve R12 GLN", "Says yes", CHIEFS, run=partial(_decide, True)),
        Command("deny", "deny R12 GLN", "Says no", CHIEFS, run=partial(_decide, False)),
        Command("ask", "ask R12 GLN", "Asks again after a no or a silence", COORDINATORS, run=_ask),
    ]
)
