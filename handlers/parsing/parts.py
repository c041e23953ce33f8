"""Where the list after "only" or "without" ends. In "only E29, E28 stays", E28 is not on it."""

from itertools import pairwise

from handlers.parsing.asking import which_part
from handlers.parsing.said import Said
from handlers.parsing.sparing import after_a_pause, is_set_off, leads_into_a_reason
from handlers.parsing.tags import NAMES, Tag, Tagger, Token
from handlers.parsing.vocabulary import phrases
from rules.coverage.breakdowns import is_a_breakdown

WITHHOLDING = ("without", "all but")
JOINERS = ("and", "&", "the")


def require_plain_parts(said: Said, tagger: Tagger, stopped_at: int, is_an_answer: bool) -> None:
    for key in (*WITHHOLDING, "only", "") if is_an_answer else WITHHOLDING:
        names = [token for its, token in said.tokens if its == key and token.tag == Tag.UNIT]
        if len(names) < 2:
            continue
        own = _after_a_break(said, tagger, names)
        if own := own or _before_a_remark(said, tagger, names, stopped_at, key in WITHHOLDING):
            raise which_part(said, tagger, own)


def _after_a_break(said: Said, tagger: Tagger, names: list[Token]) -> list[Token]:
    """As in "without E29, send E28", or "E28 -E29"."""
    listed = {
        place
        for _, token in said.tokens
        if token.tag in (*NAMES, Tag.AGENCY) or token.value in (*WITHHOLDING, "only")
        for place in range(token.start, token.end)
    }
    for before, name in pairwise(names):
        between = (place for place in range(before.end, name.start) if place not in listed)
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
