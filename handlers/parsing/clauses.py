"""Whether a verb is said of all the units before it. In "21 22, 26 oos", only 26 may be out."""

from itertools import pairwise

from handlers.parsing.tags import Tag, Tagger, Token
from handlers.parsing.vocabulary import PAUSES, SENTENCE_ENDS

OF_EACH_UNIT = ("clear", "home", "inservice", "oos", "release", "relieved", "unavailable")
SINGULAR = ("is", "was", "has", "isn't")


def only_meant_for(command: str, subject: list[Token], tagger: Tagger, verb: Token) -> list[str]:
    """The command's words without the units that may be a clause of their own. Empty if none."""
    units = [token for token in subject if token.tag == Tag.UNIT]
    if command not in OF_EACH_UNIT or not units:
        return []
    if _has_units_of_its_own(tagger, verb):
        apart = units
    elif not (apart := _in_an_earlier_clause(tagger, units)):
        return []
    kept = (tagger.text(token.start, token.end) for token in subject if token not in apart)
    return [*kept, *tagger.words[verb.end :]]


def _has_units_of_its_own(tagger: Tagger, verb: Token) -> bool:
    """As in "21 22, withdraw 26"."""
    rest = range(verb.end, len(tagger.words))
    is_a_list = all(tagger.unit(n) or tagger.numbered(n) or tagger.bare[n] == "and" for n in rest)
    return bool(rest) and is_a_list


def _in_an_earlier_clause(tagger: Tagger, units: list[Token]) -> list[Token]:
    """A list has no period in it, starts its commas at once, and takes a plural verb."""
    gaps = [_mark_between(tagger, *pair) for pair in pairwise(units)]
    ends = [n for n, mark in enumerate(gaps, 1) if mark and mark in SENTENCE_ENDS]
    pauses = [n for n, mark in enumerate(gaps, 1) if mark]
    is_singular = tagger.bare[units[-1].end] in SINGULAR
    if ends or (pauses and (is_singular or not gaps[0])):
        return units[: (ends or pauses)[-1]]
    return units[:-1] if is_singular else []


def _mark_between(tagger: Tagger, before: Token, after: Token) -> str:
    marks = (word[-1] for word in tagger.words[before.end - 1 : after.start])
    return next((mark for mark in marks if mark in PAUSES), "")
