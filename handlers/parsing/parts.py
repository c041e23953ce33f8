"""Where the list after "only" or "without" ends. In "only E29, E28 stays", E28 is not on it."""

from dataclasses import replace
from itertools import pairwise

from handlers.parsing.asking import separate_remark
from handlers.parsing.said import Said
from handlers.parsing.sparing import after_a_pause, is_set_off, leads_into_a_reason
from handlers.parsing.tags import Tag, Tagger, Token
from handlers.parsing.vocabulary import phrases
from rules.coverage.breakdowns import is_a_breakdown
from rules.refusal import Unsure
from rules.wording import listed

WITHHOLDING = ("without", "all but")
ADDS = "also"  # to the exceptions, or to the offer
JOINERS = ("and", "&", "the")


def require_plain_parts(said: Said, tagger: Tagger, stopped_at: int, is_an_answer: bool) -> None:
    for key in (*WITHHOLDING, "only", "") if is_an_answer else WITHHOLDING:
        names = [token for its, token in said.tokens if its == key and token.tag == Tag.UNIT]
        if len(names) < 2:
            continue
        own = _after_a_break(said, tagger, names)
        if own := own or _before_a_remark(said, tagger, names, stopped_at, key in WITHHOLDING):
            raise _which_part(said, tagger, names, own)


def _which_part(said: Said, tagger: Tagger, names: list[Token], own: list[Token]) -> Unsure:
    """Each reading is a plain list, so that its button is not asked about again."""
    inside = range(names[0].end, names[-1].start)
    strays = [t for _, t in said.tokens if t.value == ADDS and t.start in inside]
    whole = replace(said.leaving_out(strays), reason=said.reason)
    some = replace(whole.leaving_out(own), reason=said.reason and tagger.text(own[0].start))
    if names[0] in said.loose_names:
        only = ("", Token(Tag.KEY, "only", names[0].start, names[0].start))
        some.tokens.insert(some.tokens.index(("", names[0])), only)
    asked = (
        f"Does the list include {listed(name.value for name in own)}? "
        "If no button fits, type it again with no remark."
    )
    return separate_remark([some, whole], tagger, own, asked)


def _after_a_break(said: Said, tagger: Tagger, names: list[Token]) -> list[Token]:
    """As in "without E29, send E28", or "E28 -E29"."""
    understood = {
        place
        for _, token in said.tokens
        if token.value != ADDS
        for place in range(token.start, token.end)
    }
    for before, name in pairwise(names):
        between = (place for place in range(before.end, name.start) if place not in understood)
        has_words = any(tagger.words[place].casefold() not in JOINERS for place in between)
        if has_words or tagger.words[name.start][0] in "-(":
            return names[names.index(name) :]
    return []


def _before_a_remark(
    said: Said, tagger: Tagger, names: list[Token], stopped_at: int, is_withheld: bool
) -> list[Token]:
    """As in "only E29, E28 for us". Filler counts only where a pause sets the last names apart."""
    start, paused = names[-1].end, after_a_pause(tagger, names)
    later = (token.start for _, token in said.tokens if token.start >= start)
    end = min(later, default=len(tagger.words))
    words = tagger.bare[start:end]
    if phrases("sparing", "aside").past(words) == len(words) or leads_into_a_reason(tagger, start):
        return []
    if not is_withheld and is_a_breakdown(tagger.text(start, end)):
        return paused or names[-1:]
    if is_set_off(tagger, start) or (is_withheld and phrases("reasons", "unfit").at(words)):
        return []
    return paused or (names[-1:] if start <= stopped_at < end else [])
