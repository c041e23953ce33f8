"""Words written to the bot with no `/strike`: in its DM, after a mention, or in a text."""

from dataclasses import replace
from datetime import timedelta

from handlers.hearing import act, look, require_short
from handlers.short_replies import Declined, courtesy, spelled_out
from operations.base.tx import Tx
from rules.events import Notice
from rules.refusal import Unsure
from storage.tables import Outbox
from views.blocks import Message, answer
from views.forms import Modal

TOO_OLD = timedelta(minutes=30)  # which only downtime can cause


def respond(tx: Tx, text: str, under: Outbox | None = None) -> Message:
    require_short(text)
    if returned := courtesy(tx, text):
        return answer(returned)
    if under and under.notice == Notice.NEWS:
        tx.heard = replace(tx.heard, read_at=under.finished_at)
    return perform(tx, spelled_out(tx, text, under))


def _require_recent(tx: Tx) -> None:
    at = tx.heard.written_at
    if at and tx.now - at > TOO_OLD:
        raise Declined(f"Strike Desk was down at {tx.clock(at)}, so that was not acted on.", {})


def perform(tx: Tx, command: str) -> Message:
    """Slack opens a form only from a command or a press, so one is offered as a button."""
    shown = look(tx, command)
    if isinstance(shown, Modal):
        wanted = f" ({', '.join(shown.typed_in[:4]).lower()})" if shown.typed_in else ""
        text = f"That needs more detail{wanted}, so nothing was done yet."
        raise Unsure(text, {"Open the form": command})
    if shown:
        return shown
    _require_recent(tx)
    return act(tx, command)
