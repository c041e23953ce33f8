"""Taking the words that a command has no use for as its reason, unless they may be more."""

import re

from handlers.parsing.doubts import LONGEST_REASON, Doubt, Reason, find_doubt, names_a_part
from handlers.parsing.said import Said
from handlers.parsing.tags import Tag, Tagger
from handlers.parsing.vocabulary import PUNCTUATION, phrases
from operations.base.access import actor
from operations.base.lookup import find_unit, is_unique
from rules.coverage.breakdowns import is_a_breakdown

_DIGITS = re.compile(r"\d+")
_MEASURE = re.compile(r"[\d/]+-?(h|hrs?|hours?|days?|mins?|st|nd|rd|th|ft|psi|gpm|v|%)")


def take_reason(
    said: Said, tagger: Tagger, start: int, first_word: int, reason: Reason, takes_a_list: bool
) -> Doubt | None:
    """Any filler lies between `start` and `first_word`. It is kept even if it is doubted."""
    if tagger.bare[first_word] == "because":
        start = first_word = first_word + 1
    quoted = tagger.quoted(first_word) if first_word < len(tagger.words) else None
    if quoted and first_word + quoted.size == len(tagger.words):
        said.reason = quoted.meaning
        return None
    said.reason = tagger.text(start).strip(" -,;:")
    if not said.names() and _is_talked_of(tagger, start, first_word):
        return Doubt(f'"{said.reason[:100]}" may be about the command, and not a reason')
    if number := _stray_number(tagger, first_word, takes_a_list):
        return Doubt(f'"{number[:100]}" may be a unit or a count')
    doubt = find_doubt(tagger, first_word, reason, _used(said))
    if not doubt and (word := _garbled_unit(said, tagger, first_word, takes_a_list)):
        return Doubt(f'"{word[:100]}" may name a unit')
    if not doubt and _goes_on_with_the_list(said, tagger, start):
        return Doubt(f'"{said.reason[:100]}" may name another unit')
    return doubt


def _is_talked_of(tagger: Tagger, start: int, first_word: int) -> bool:
    """As in "cancel on 1201A was a rumor"."""
    is_known = phrases("reasons").at(tagger.bare, first_word)
    return tagger.bare[start : start + 1] in (["was"], ["is"]) and not is_known


def _goes_on_with_the_list(said: Said, tagger: Tagger, start: int) -> bool:
    """As in "oos E21 and the water tender", but not "release E21 and out of service"."""
    follows_a_unit = any(t.tag == Tag.UNIT and t.end == start for _, t in said.tokens)
    if not (follows_a_unit and tagger.bare[start] in ("and", "&", "plus")):
        return False
    return bool(names_a_part(said.reason)) or not is_a_breakdown(said.reason)


def _stray_number(tagger: Tagger, start: int, takes_a_list: bool) -> str | None:
    """As in `cancel R1 22`, or `oos E21 and twenty three`."""
    words = tagger.bare[start:][:LONGEST_REASON]
    for place, word in enumerate(words, start):
        is_spelled = phrases("wary", "tens").at(word.split("-")) and not tagger.is_a_measure(place)
        if is_spelled and (place == start or takes_a_list):
            return tagger.text(place)
        if word.isdecimal() and (len(words) == 1 or _may_be_a_unit(tagger, place, takes_a_list)):
            return word
    return None


def _may_be_a_unit(tagger: Tagger, place: int, takes_a_list: bool) -> bool:
    """One that is out; or any, where a list of them could go on: "21 pump and 24 brakes"."""
    units = tagger.numbered(place)
    if any(unit in tagger.held for unit in units):
        return True
    return bool(units) and takes_a_list and not tagger.is_a_measure(place)


def _garbled_unit(said: Said, tagger: Tagger, start: int, takes_a_list: bool) -> str | None:
    """A unit's number inside a word, as in "21/22" or "28s"; or "2o" at the end of a list."""
    used = {digits for name in said.values(Tag.UNIT) for digits in _DIGITS.findall(name)}
    for place, word in enumerate(tagger.bare[start:], start):
        if word.isdecimal() or _MEASURE.fullmatch(word) or tagger.team(place):
            continue
        numbers = set(_DIGITS.findall(word)) - used
        units = [unit for number in numbers for unit in tagger.with_number(number)]
        ends_a_list = takes_a_list and numbers and tagger.bare[start:] == [word]
        if ends_a_list or any(takes_a_list or unit in tagger.held for unit in units):
            return tagger.words[place].strip(PUNCTUATION)
    return None


def _used(said: Said) -> set[str]:
    """What the command acts on, which its reason may name again."""
    tx, units = said.tx, said.values(Tag.UNIT)
    agencies = (find_unit(tx, name).agency for name in units if is_unique(tx, name))
    at_home = actor(tx).agencies if said.verb == "deny" else ()  # "we have a fire in Glendale"
    return {*at_home, *(token.value.rpartition("-")[2] for _, token in said.tokens), *agencies}
