"""Setting whose turn it is on a list that turns over by date."""

from operations.base.access import require
from operations.base.tx import CHANNEL, Tx
from operations.staffing.edits import dated_lists
from rules.events import Event
from rules.refusal import Refusal
from rules.rotation import list_order, with_first
from rules.wording import listed


def list_label(tx: Tx, name: str) -> str:
    return tx.profile.lists[name].label or name.replace("_", " ")


def set_first(tx: Tx, name: str, agency: str | None, reason: str) -> str:
    """The list keeps its order, and goes on turning over on the same days."""
    require(tx, "set who is next up")
    profile, dated, label = tx.profile, dated_lists(tx)[name], list_label(tx, name)
    order = list_order(dated, tx.now, profile.zone)
    if agency is None or agency not in order:
        raise Refusal(f"Say which agency is first for {label}: {listed(order, 'or')}.")
    if not reason:
        raise Refusal(
            f"Give a reason for the log, as in: /strike next {label} {agency} agreed trade"
        )
    if order[0] == agency:
        return f"{profile.agency_name(agency)} is already first for {label}."
    turned = dated_lists(tx)[name] = with_first(dated, agency, tx.now, profile.zone)
    stored = {"written": profile.lists[name], "used": turned}
    tx.centre.lists = tx.centre.lists | {
        name: {key: each.model_dump(mode="json") for key, each in stored.items()}
    }
    tx.touch(tx.centre)
    text = f"{profile.agency_name(agency)} is now first for {label}."
    tx.log(Event.NEXT_UP, text, tell=[CHANNEL], reason=reason)
    return text
