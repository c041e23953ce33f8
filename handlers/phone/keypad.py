"""A key pressed during a call. The route has already checked that Twilio sent it."""

from functools import partial

from handlers.conversation import perform
from handlers.phone.sharing import require_no_difference, take_the_phone
from handlers.replies import explain
from operations.base import receipts
from operations.base.access import actor
from operations.base.tx import Heard, Tx
from operations.delivery import phone
from operations.desk import Desk
from operations.overview.asked import asks_of
from rules.refusal import Refusal
from storage.tables import Ring
from views import calls
from views.blocks import Message


def hear_key(desk: Desk, call: str, version: str, key: str) -> str:
    """Returns the TwiML of what is said back. `version` is that of the question that was read."""
    heard = Heard(by_phone="keypad")
    work = partial(_press, call=call, version=version, key=key)
    try:
        with desk.read() as tx:
            number = _ring(tx, call).person.phone or ""
        require_no_difference(desk, number, heard, work)
        with desk.change() as tx:
            if not receipts.is_first(tx, f"key/{call}"):
                raise Refusal("This call has already been answered.")
            take_the_phone(tx, number, heard)
            phone.answered_by_hand(tx, _ring(tx, call))
            said = work(tx).headline
    except Exception as error:
        return calls.refusal(desk.profile, explain(error))
    return calls.last_words(said)


def _ring(tx: Tx, call: str) -> Ring:
    ring = phone.call_named(tx, call)
    if ring is None or ring.message is None:
        raise Refusal("This call is no longer waiting for an answer.")
    return ring


def _press(tx: Tx, call: str, version: str, key: str) -> Message:
    row = _ring(tx, call).message
    ask = next(iter(asks_of(tx, row, actor(tx))), None) if row else None
    if ask is None or not ask.keys:
        raise Refusal("This call is no longer waiting for an answer.")
    if version != ask.version:
        what = "The question has" if ask.approval else "The orders have"
        raise Refusal(f"{what} changed, so nothing was recorded.")
    if key not in ask.keys:
        raise Refusal("That key is not an answer, so nothing was recorded.")
    return perform(tx, ask.keys[key][1])
