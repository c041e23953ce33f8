"""Sharing an order's request numbers out among its teams. None is ever made up."""

import re

from rules.refusal import Refusal
from rules.wording import counted

_NUMBER = r"[A-Z]-?\d{1,6}(?:\.\d+)?"
_RANGE = re.compile(r"(?i)([A-Z]-?)(\d{1,6}) ?(?:-|to|through|thru) ?(?:\1)?(\d{1,6})")
_LIST = re.compile(rf"(?i){_NUMBER}(?:(?:,? and |[,/&]? ?){_NUMBER})*")
LONGEST_RANGE = 20


def is_numbers(typed: str) -> bool:
    return bool(_RANGE.fullmatch(typed) or _LIST.fullmatch(typed))


def request_numbers(typed: str, teams: int) -> list[str]:
    """One for each team, in order. It is empty for a team that was given none."""
    given = [typed] if teams == 1 else _apart(typed)
    if len(given) > teams:
        raise Refusal(
            f"That is {counted(len(given), 'request number')} for {teams} requests. "
            "Give one for each. Nothing was requested.",
            "request",
        )
    if len({number.casefold() for number in given}) < len(given):
        raise Refusal("Each request has a number of its own. Nothing was requested.", "request")
    return given + [""] * (teams - len(given))


def _apart(typed: str) -> list[str]:
    if found := _RANGE.fullmatch(typed):
        first, last = int(found[2]), int(found[3])
        if first < last <= first + LONGEST_RANGE:
            return [f"{found[1]}{number}" for number in range(first, last + 1)]
    if _LIST.fullmatch(typed):
        return re.findall(_NUMBER, typed, re.IGNORECASE)
    return [part.strip() for part in typed.split(",")]
