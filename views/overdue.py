"""Several matters in one message, which shrinks as they are answered."""

from collections.abc import Sequence
from datetime import datetime

from rules.wording import few
from views.blocks import Block, Message, listing, section
from views.scene import Scene

WITH_BUTTONS = 6
LISTED = 30


def gathered(
    matters: Sequence[Message],
    answered: Sequence[str],
    headline: str,
    ending: Sequence[Block | None],
) -> Message:
    """Each matter comes as the message that it would have been alone."""
    done = listing("Answered", few(answered, LISTED // 3))
    if len(matters) == 1:
        return Message(matters[0].headline, *matters[0].blocks[1:], *ending, done)
    blocks: list[Block | None] = []
    for matter in matters[:WITH_BUTTONS]:
        blocks.append(section(*matter.lines[1:2], title=matter.headline))
        blocks += [block for block in matter.blocks if block["type"] == "actions"][:1]
    rest = [matter.headline for matter in matters[WITH_BUTTONS:]]
    return Message(headline, *blocks, listing("And", few(rest, LISTED)), *ending, done)


def all_answered(scene: Scene, since: datetime, answered: Sequence[str]) -> Message:
    return Message(
        f"No longer open. Raised {scene.clock(since, dated=True)}:",
        section(*few(answered, LISTED)),
    )


def superseded(headline: str) -> Message:
    return Message(f"{headline} A later message has what is still open.")
