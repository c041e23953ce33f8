"""Whether a routine report speaks of someone being hurt."""

import re

_HURT = re.compile(
    r"(?i)\b(injur\w*|hurt|burns|(was|got|been) burned|burnover"
    r"|entrap\w*|trapped|hospital\w*|medevac\w*|airlift\w*|transported|unconscious|collapsed"
    r"|heat (stroke|exhaustion|illness)|chest pains?|bleeding|fractur\w*|sprain\w*|fatal\w*"
    r"|broke\w* (his|her|their|an?) (arm|leg|ankle|wrist)|broken (arm|leg|ankle|wrist)"
    r"|snake ?bite|smoke inhalation|rollover|rolled over|crash\w*|accident)\b"
)
_DENIED = re.compile(r"(?i)\b(no|nobody|none|not|without|zero|0)\b( \w+){0,2} $")


def speaks_of_an_injury(report: str) -> bool:
    return any(
        not _DENIED.search(report[: found.start()][-40:]) for found in _HURT.finditer(report)
    )
