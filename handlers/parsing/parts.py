"""Where the list after "only" or "without" ends. In "only E29, E28 stays", E28 is not on it."""

from dataclasses import replace
from itertools import pairwise

from handlers.parsing.asking import separate_remark
from handlers.parsing.said import Said
from handlers.parsing.sparing import (
    after_a_pause,
    has_a_minus,
    is_said_to_stay,
    is_set_off,
    leads_into_a_reason,
    pair_at_the_end,
    starts_a_sentence,
)
from handlers.parsing.tags import Tag, Tagger, Token
from handlers.parsing.vocabulary import phrases
from rules.coverage.breakdowns import is_a_breakdown
from rules.lifecycle import Step
from rules.refusal import Unsure
from rules.wording import listed

WITHHOLDING = ("without", "all but")
ADDS = "also"  # to the exceptions, or to the offer
JOINERS = ("and", "&", "the")
OR_AGAIN = "You can also say it again with no remark."


def require_plain_parts(said: Said, tagger: Tagger, stopped_at: int, is_an_answer: bool) -> None:
    for key in (*WITHHOLDING, "only", "") if is_an_answer else WITHHOLDING:
        names = [token for its, token in said.tokens if its == key and token.tag == Tag.UNIT]
        if len(names) < 2:
            continue
        own = (
            _after_a_break(said, tagger, names)
            or pair_at_the_end(tagger, names)
            or _in_a_new_sentence(said, tagger, names)
            or _before_a_remark(said, tagger, names, stopped_at, key in WITHHOLDING)
        )
        if own:
            raise _which_part(said, tagger, names, own)
    if own := _after_we_have(tagger, _offered(said)):
        raise _which_part(said, tagger, _offered(said), own)


def require_none_to_stay(said: Said, tagger: Tagger) -> None:
    """In "available E21, E26 stays" or "approve only E26 stays", E26 is the one not to go."""
    offered = _offered(said)
    if not offered or any(has_a_minus(tagger, name) for name in offered):
        return
    if not is_said_to_stay(tagger, offered[-1]):
        return
    likely, *others = _may_stay(said, tagger, offered)
    keeping = f"Are you keeping {listed(name.value for name in likely)} home?"
    asked = "Which are you keeping home?" if others else keeping
    readings = [_withholding(said, names) for names in (likely, *others)]
    raise separate_remark(readings, tagger, likely, f"{asked} {OR_AGAIN}")


def _offered(said: Said) -> list[Token]:
    return [t for key, t in said.tokens if t.tag == Tag.UNIT and key not in WITHHOLDING]


def _may_stay(said: Said, tagger: Tagger, offered: list[Token]) -> list[list[Token]]:
    """The last of them, or all. The likelier comes first."""
    if len(offered) == 1 or any(map(said.has, ("all", "none"))):
        return [offered]
    last = after_a_pause(tagger, offered) or offered[-1:]
    is_plural = phrases("sparing", "several").at(tagger.bare, offered[-1].end)
    return [offered, last] if is_plural and len(last) == 1 else [last, offered]


def _withholding(said: Said, names: list[Token]) -> Said:
    idle = [t for _, t in said.tokens if t.value == "only" or t.start >= names[-1].end]
    reading = said.leaving_out([*names, *idle])
    if said.step == Step.ANSWER and _offered(reading):
        return _with_only(reading)
    if not said.has("none"):
        key = "all but" if said.step == Step.ANSWER else "without"
        reading.tokens.append(("", Token(Tag.KEY, key, said.end, said.end)))
        reading.tokens += [(key, name) for name in names]
    return reading


def _with_only(said: Said) -> Said:
    """A yes that names units with no "only" would be asked about again."""
    offered = _offered(said)
    if said.step != Step.ANSWER or not offered or said.has("only"):
        return said
    place = [token for _, token in said.tokens].index(offered[0])
    only = ("", Token(Tag.KEY, "only", offered[0].start, offered[0].start))
    return replace(said, tokens=[*said.tokens[:place], only, *said.tokens[place:]])


def _which_part(said: Said, tagger: Tagger, names: list[Token], own: list[Token]) -> Unsure:
    """Each reading is a plain list, so that its button is not asked about again."""
    inside = range(names[0].end, names[-1].start)
    strays = [t for _, t in said.tokens if t.value == ADDS and t.start in inside]
    whole = replace(said.leaving_out(strays), reason=said.reason)
    some = replace(whole.leaving_out(own), reason=said.reason and tagger.text(own[0].start))
    if (offered := _offered(said)) and own[0] not in offered:  # "E21 not E22, E26 can go"
        place = [token for _, token in some.tokens].index(offered[-1]) + 1
        some.tokens[place:place] = [("", name) for name in own]
    asked = f"Does the list include {listed(name.value for name in own)}? {OR_AGAIN}"
    return separate_remark([_with_only(some), _with_only(whole)], tagger, own, asked)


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


def _after_we_have(tagger: Tagger, names: list[Token]) -> list[Token]:
    """In "available E21, we have E26", E26 may be offered too, or be what is left at home."""
    for before, name in pairwise(names):
        if "have" in tagger.bare[before.end : name.start]:
            return names[names.index(name) :]
    return []


def _in_a_new_sentence(said: Said, tagger: Tagger, names: list[Token]) -> list[Token]:
    """As in "without E21. E22, our best crew, leads". A thumb may put a period for every comma."""
    breaks = [starts_a_sentence(tagger, name) for name in names[1:]]
    is_plain = not any(breaks) or (all(breaks) and not _remark_after(said, tagger, names[-1]))
    return [] if is_plain else after_a_pause(tagger, names)


def _remark_after(said: Said, tagger: Tagger, name: Token) -> list[str]:
    """The words up to the next that has a meaning, unless they are only a courtesy."""
    later = (token.start for _, token in said.tokens if token.start >= name.end)
    words = tagger.bare[name.end : min(later, default=len(tagger.words))]
    return [] if phrases("sparing", "aside").past(words) == len(words) else words


def _before_a_remark(
    said: Said, tagger: Tagger, names: list[Token], stopped_at: int, is_withheld: bool
) -> list[Token]:
    """As in "only E29, E28 for us". Filler counts only where a pause sets the last names apart."""
    start, paused = names[-1].end, after_a_pause(tagger, names)
    words = _remark_after(said, tagger, names[-1])
    end = start + len(words)
    if not words or (leads_into_a_reason(tagger, start) and words[0] != "both"):
        return []
    if not is_withheld and is_a_breakdown(tagger.text(start, end)):
        return paused or names[-1:]
    if words[0] == "both" or is_set_off(tagger, start):
        return []
    if is_withheld and phrases("reasons", "unfit").at(words):
        return []
    is_unread = start <= stopped_at < end
    is_cleared = is_withheld and _is_cleared(tagger, names)
    return paused or (names[-1:] if is_unread or is_cleared else [])


def _is_cleared(tagger: Tagger, names: list[Token]) -> bool:
    """The E28 of "except E26 E28 ok"."""
    is_joined = names[-2].end < names[-1].start
    return not is_joined and bool(phrases("sparing", "cleared").at(tagger.bare, names[-1].end))
