"""An answer that names a fire or a town, but not the one that was asked about."""

from itertools import dropwhile

from handlers.parsing.tags import Tagger
from handlers.parsing.vocabulary import bare, phrases
from operations.base.tx import Tx
from operations.teams.codes import latest_questions
from rules.geography.locating import names_a_place
from storage.tables import Request

LEADS_IN = ("for", "to", "on", "at", "re", "the")
ENDS_A_NAME = ("fire", "incident", "complex")
LONGEST_NAME = 3  # words, before one of those


def names_another_fire(tx: Tx, request: Request, remark: str, is_a_yes: bool) -> bool:
    """A no may give another fire as its reason, so there only a name at the front counts."""
    typed = [word for word in remark.split() if bare(word)]
    named = list(dropwhile(lambda word: bare(word) in LEADS_IN, typed))
    words = [bare(word) for word in named]
    own = set(map(bare, _own_names(request).split()))
    if not words or own.issuperset(words):
        return False
    if names_a_place(" ".join(words)):
        return True
    if named != typed and words[0] not in own and _may_be_a_short_name(named, is_a_yes):
        return True
    tagger = Tagger(tx, words)
    others = _short_names(tx)
    for place in range(len(words)) if is_a_yes else _front(words):
        known = tagger.incident(place)
        if known and not own.issuperset(words[place : known.end]):
            return True
        if words[place] not in own and (words[place] in others or _is_a_fires_name(words, place)):
            return True
    return False


def reaches_further(words: list[str], request: Request, others: list[Request]) -> bool:
    """Whether an answer about `request` may be meant for any of the `others` too."""
    names = (f"{each.code} {each.name} {_own_names(each)}" for each in others)
    theirs = {bare(word) for name in names for word in name.split()}
    theirs -= {*map(bare, _own_names(request).split()), *LEADS_IN, *ENDS_A_NAME}
    said, every = [bare(word) for word in words], phrases("wary", "every")
    return any(word in theirs or every.at(said, place) for place, word in enumerate(said))


def _may_be_a_short_name(words: list[str], is_a_yes: bool) -> bool:
    """As after the "for" of "approve for Palisades". A no may be "for staffing"."""
    if len(words) >= LONGEST_NAME or phrases("wary", "not_a_fire").at([bare(words[0])]):
        return False
    return is_a_yes or words[0].istitle()


def _short_names(tx: Tx) -> set[str]:
    """The "oak" of each Oak Fire that is open, or that was asked about lately."""
    incidents = {each.incident for each in tx.outlines()}
    incidents |= {asked.request.incident for asked in latest_questions(tx)}
    return {bare(word) for each in incidents for word in each.split()[:1]} - {*LEADS_IN}


def _own_names(request: Request) -> str:
    move = request.move or {}
    names = (request.incident, request.place, request.county, *map(move.get, ("incident", "place")))
    return " ".join([*filter(None, names), "county"])


def _front(words: list[str]) -> list[int]:
    """Up to the first word that is no part of a name."""
    places: list[int] = []
    for place in range(min(len(words), LONGEST_NAME)):
        if phrases("wary", "not_a_place", "not_a_fire").at(words, place):
            break
        places.append(place)
    return places


def _is_a_fires_name(words: list[str], place: int) -> bool:
    """The "Oak" of "Oak Fire", but not the "Burbank" of "Burbank Fire Chief"."""
    following = words[place + 1 : place + 3]
    if not following or following[0] not in ENDS_A_NAME:
        return False
    is_a_title = phrases("wary", "after_fire").at(following, 1)
    is_described = words[place - 1 : place] in (["a"], ["an"])  # "a nasty fire"
    return not (is_a_title or is_described or phrases("wary", "not_a_fire").at(words, place))
