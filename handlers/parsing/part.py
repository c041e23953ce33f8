"""Reading the part of a question that a chief approves: `only E22`, `but not E23`, `only 1`."""

import re

from handlers.parsing.order import NUMBERS
from handlers.parsing.typed import unit_names
from handlers.parsing.words import Words
from operations.base.lookup import is_person
from operations.base.tx import Tx
from operations.teams.parts import Part
from rules.profile.teams import POSTS
from rules.refusal import Refusal
from storage.tables import Approval

ONLY = ("only", "but only", "just", "for only")
WITHOUT = ("but not", "not", "except", "except for", "without", "all but", "all except", "minus")
_HEDGES = {"not", "except", "only", "but", "without", "if", "unless", "minus"}


def read_part(tx: Tx, words: Words) -> Part | None:
    if words.take(*ONLY):
        count = _count(words)
        return Part(only=_seats(tx, words)) if count is None else Part(count=count)
    if words.take(*WITHOUT):
        return Part(without=_seats(tx, words))
    ahead = Words(" ".join(words.rest))
    if (units := ahead.units(tx)) and ahead.take("only"):
        words.rest = ahead.rest
        return Part(only=units)
    return None


def require_whole(tx: Tx, reason: str, approval: Approval) -> None:
    """A yes that goes on to hedge, or to name one of those asked about, may not be a yes to all."""
    said = {word.strip(",.;:!?()").casefold() for word in reason.split()}
    names = {name.casefold() for name in unit_names(reason.split())} | said
    seats = {slot.name.split()[-1].casefold() for slot in approval.asked_slots if slot.kind}
    seats |= {slot.post for slot in approval.asked_slots if slot.post != "unit"}
    if said & _HEDGES or names & seats:
        example = next((f" only {slot.name}" for slot in approval.asked_slots), "")
        raise Refusal(
            f'"{reason}" may limit your answer, so nothing was recorded. Approve with no '
            "condition, or say exactly what may go: "
            f"/strike approve {approval.request.code} "
            f"{approval.agency}{example}"
        )


def _count(words: Words) -> int | None:
    typed = words.rest[0].casefold().rstrip(",.") if words else ""
    if not (re.fullmatch("[0-9]", typed) or typed in NUMBERS):
        return None
    del words.rest[0]
    words.take("engine", "engines", "unit", "units")
    return NUMBERS.get(typed) or int(typed)


def _seats(tx: Tx, words: Words) -> list[str]:
    """Units, posts and people, up to whatever is none of them."""
    seats: list[str] = []
    while words:
        ahead = Words(" ".join(words.rest))
        ahead.take("and", "or", "&")
        ahead.take("the", "my", "our")
        found = ahead.units(tx) or _officer(tx, ahead)
        if not found:
            break
        seats, words.rest = [*seats, *found], ahead.rest
    if not seats:
        raise Refusal(
            "Say which units or people, as in: only E22, but not E23, or only 1. Nothing changed."
        )
    return seats


def _officer(tx: Tx, words: Words) -> list[str]:
    if post := words.take(*POSTS):
        return [post]
    name = words.name(tx) if words else ""
    return [name] if name and is_person(tx, name) else []


def require_plain_no(tx: Tx, words: Words, approval: Approval) -> None:
    ahead = Words(" ".join(words.rest))
    word = ahead.take(*ONLY, "except", "but not")
    if units := ahead.units(tx) if word else []:
        rest = "but not" if word in ONLY else "only"
        raise Refusal(
            "To refuse part, approve the rest. Nothing was recorded. Try: "
            f"/strike approve {approval.request.code} {approval.agency} {rest} {' '.join(units)}"
        )
