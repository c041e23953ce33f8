"""Words that follow a place and say nothing of where it is."""

import re

from rules.geography.county import find_county
from rules.geography.mentions import mentions_in
from rules.geography.qualifiers import take_counties
from rules.geography.words import LINKS, STREETS, words_of

_JOINT = re.compile(r"(?i)[,;(]| - | (?=(?:and|in|on|off|by|from|to|just|about) )")
# A clause that starts with a small letter and goes on to a name: ", meet at Central Park".
_REMARK = re.compile(r", ([a-z]+)(?: [a-z]+){0,3} [A-Z]")
_LEADS_TO_A_PLACE = LINKS | {"the", "corner", "intersection", "cross", "community"}
_OF_THE_GROUND = re.compile(
    r"(north|south|east|west)+(ern|bound)?|[nsew]{1,2}|[nsew]b|mi|miles?|ca|calif|california"
    r"|[0-9]{5}|[0-9]*\.[0-9]+|county|co|area|canyon|cyn|creek|river|lake|reservoir|ridge|peak"
    r"|mountains?|mtn|mount|mt|hills?|valley|flats?|springs?|ranch|park|forest|wilderness|pass"
    r"|campground|reservation|summit|dam|bridge|airport|base|school|town|city|i|us|line|limits"
)


def trailing_words(text: str) -> str:
    """The "hold that" of "Corona, hold that". Empty unless something before them says where."""
    end = len(text)
    for joint in reversed(list(_JOINT.finditer(text))):
        if _says_where(text[joint.end() : end]):
            break
        end = joint.start()
    remarks = (found.start() for found in _REMARK.finditer(text[:end]) if _is_a_remark(found[1]))
    end = next(remarks, end)
    is_after_a_town = any(mention.firm for mention in mentions_in(words_of(text[:end])))
    return text[end:].strip(" ,;()-.") if is_after_a_town else ""


def _is_a_remark(first: str) -> bool:
    return first not in _LEADS_TO_A_PLACE and not _says_where(first)


def _says_where(piece: str) -> bool:
    words = words_of(piece)
    if any(word in STREETS or _OF_THE_GROUND.fullmatch(word) for word in words):
        return True
    is_a_county = find_county(piece.strip(" ).")) or take_counties(words)[1]
    return bool(is_a_county) or any(not piece.islower() or m.firm for m in mentions_in(words))
