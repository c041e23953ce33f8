"""Whether a unit or a person is named to be acted on, or to be spared: "except E22"."""

from itertools import pairwise

from handlers.parsing.tags import Tag, Tagger, Token, longest
from handlers.parsing.verbs import respelled
from handlers.parsing.vocabulary import PAUSES, SENTENCE_ENDS, filler_of, phrases
from rules.coverage.breakdowns import is_a_breakdown

SCANNED = 40  # words, in looking for other readings


def names_among(tagger: Tagger) -> list[Token]:
    places = (place for place in range(len(tagger.words[:SCANNED])) if not tagger.team(place))
    return [token for place in places if (token := name_at(tagger, place))]


def name_at(tagger: Tagger, place: int) -> Token | None:
    out = [unit for unit in tagger.numbered(place) if unit in tagger.held]
    number = Token(Tag.UNIT, out[0].name, place, place + 1) if len(out) == 1 else None
    names = (tagger.unit(place), tagger.post(place), tagger.person(place), number)
    return longest(*names, tagger.agency(place))


def has_a_minus(tagger: Tagger, name: Token) -> bool:
    return tagger.words[name.start].startswith("-")


def sparing_after(tagger: Tagger, place: int, or_negation: bool) -> Token | None:
    """The "stays" of "E22 stays", in the words from `place` up to the next name."""
    while place < len(tagger.words[:SCANNED]) and not name_at(tagger, place):
        if excuse := phrases("reasons").at(tagger.bare, place):
            place += excuse.size
            continue
        hedge = tagger.hedge(place) if or_negation else None
        if hedge and hedge.value == "negation":
            return hedge
        if staying := _staying(tagger, place):
            return staying
        place += 1
    return None


def _staying(tagger: Tagger, place: int) -> Token | None:
    if respelled(tagger.bare[place], phrases("sparing", "stays")):
        return Token(Tag.KEY, "stays", place, place + 1)
    return tagger.phrase(place, Tag.KEY, phrases("sparing", "stays", "after"))


def is_said_to_stay(tagger: Tagger, name: Token) -> bool:
    """As in "E22 stays", "E22 is not available" or "E22 broke down"."""
    if name.end == len(tagger.words) or tagger.words[name.end - 1][-1] in PAUSES:
        return False
    if phrases("sparing", "ours").at(tagger.bare, name.end):
        return True
    place = phrases("filler", "any").past(tagger.bare, name.end)
    rest = range(place, len(tagger.words[:SCANNED]))
    later = [n for n in rest if tagger.unit(n) or tagger.numbered(n)]
    if word := phrases("sparing", "stays", "kept", "brief").at(tagger.bare, place):
        end = place + word.size
        is_complete = end == len(tagger.words) or tagger.words[end - 1][-1] in PAUSES
        if is_complete or not (word.meaning == "brief" or end in later):
            return True
    is_of_others = later or phrases("wary", "parts").at(tagger.bare, place)
    if is_of_others or leads_into_a_reason(tagger, name.end):
        return False
    return is_a_breakdown(tagger.text(name.end))


def starts_a_sentence(tagger: Tagger, name: Token) -> bool:
    return tagger.words[name.start - 1][-1] in SENTENCE_ENDS


def pair_at_the_end(tagger: Tagger, names: list[Token]) -> list[Token]:
    """In "E21, E22 and E26 both broke", the remark cannot be of all three."""
    if len(names) > 2 and tagger.bare[names[-1].end : names[-1].end + 1] == ["both"]:
        return names[-2:]
    return []


def after_a_pause(tagger: Tagger, names: list[Token]) -> list[Token]:
    """Those of a list that follow its last period or semicolon, or else its last comma or time."""
    if pair := pair_at_the_end(tagger, names):
        return pair
    for name in reversed(names[1:]):
        if starts_a_sentence(tagger, name):
            return names[names.index(name) :]
    for before, name in reversed(list(pairwise(names))):
        is_timed = any(_says_when(tagger, place) for place in range(before.end, name.start))
        if is_timed or any(w[-1] in PAUSES for w in tagger.words[before.end - 1 : name.start]):
            return names[names.index(name) :]
    return []


def _says_when(tagger: Tagger, place: int) -> bool:
    return tagger.bare[place] == "now" or tagger.time(place) is not None


def with_words_of_their_own(tagger: Tagger, names: list[Token]) -> list[Token]:
    """The E27 of "E22, E27 mopping up": the end of a list that runs straight on into words."""
    paused, end = after_a_pause(tagger, names), names[-1].end
    own = paused or names[-1:]
    is_apart = starts_a_sentence(tagger, own[0]) or pair_at_the_end(tagger, names)
    return own if is_apart or not _starts_a_reason(tagger, end, bool(paused)) else []


def _starts_a_reason(tagger: Tagger, place: int, has_a_pause: bool) -> bool:
    """For the whole list. In "E22, E26 won't start", what is wrong may be wrong with E26 alone."""
    may_be_of_one = has_a_pause or is_a_breakdown(tagger.text(place))
    kinds = ("unwanted",) if may_be_of_one else ("unwanted", "unfit")
    is_known = phrases("reasons", *kinds).at(tagger.bare, place)
    return bool(is_known or leads_into_a_reason(tagger, place) or is_set_off(tagger, place))


def leads_into_a_reason(tagger: Tagger, place: int) -> bool:
    return phrases("sparing", "reason").at(tagger.bare, place) is not None


def is_set_off(tagger: Tagger, place: int) -> bool:
    return tagger.words[place - 1][-1] in f"{PAUSES}:" or tagger.words[place][0] in '"(-'


def makes_an_exception(tagger: Tagger) -> bool:
    """As in "except E22", "not E22" or "E22 stays"."""
    names = names_among(tagger)
    before = range(max((name.start for name in names), default=0))
    return (
        any(_spares_what_follows(tagger, place) for place in before)
        or any(has_a_minus(tagger, name) for name in names)
        or any(_goes_on(tagger, name) for name in names)
    )


def _spares_what_follows(tagger: Tagger, place: int) -> bool:
    word = tagger.bare[place]
    if tagger.hedge(place):
        return word != "only"
    return bool(respelled(word, phrases("sparing", "before")) or _staying(tagger, place))


def _goes_on(tagger: Tagger, name: Token) -> bool:
    later = range(name.end, len(tagger.words[:SCANNED]))
    is_going = any(phrases("sparing", "going").at(tagger.bare, place) for place in later)
    return is_going or sparing_after(tagger, name.end, or_negation=False) is not None


def follows_an_unknown_word(tagger: Tagger, verb: str, read_to: int) -> bool:
    """No list has every word for "except", so "save E22" is not taken for "E22"."""
    place = min((name.start for name in names_among(tagger)), default=0) - 1
    if place < read_to or tagger.words[place][-1] in PAUSES:
        return False
    is_known = tagger.bare[place] in ("only", "just", "because")
    return not (is_known or filler_of(verb).at(tagger.bare, place) or tagger.team(place))
