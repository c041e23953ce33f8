"""The type-ahead of current fires."""

from handlers.kit import Handlers
from operations.base.tx import Tx
from operations.overview import feeds
from views.blocks import Block
from views.feeds import fire_choice, fire_picker
from views.forms import Choice, matching


def picker(tx: Tx) -> Block | None:
    """None while there is no fire to pick, which leaves the form as it is without feeds."""
    listed = feeds.current(tx, feeds.INCIDENTS)
    return fire_picker(feeds.is_sample(tx, feeds.INCIDENTS)) if listed else None


def _fires(tx: Tx, subject: str, typed: str) -> list[Choice]:
    return matching([fire_choice(fire) for fire in feeds.current(tx, feeds.INCIDENTS)], typed)


HANDLERS = Handlers(menus={"fires": _fires})
