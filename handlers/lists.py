"""Reading `next Type 1 engines LKS agreed trade`."""

from handlers.parsing.doubts import Reason
from handlers.parsing.reader import Takes
from handlers.parsing.tags import Tagger
from handlers.parsing.vocabulary import Phrases, bare
from handlers.parsing.words import Words
from operations.base.tx import Tx
from operations.staffing.lists import list_label, set_first
from rules.refusal import Unsure
from views.blocks import Message, answer

LOOKED_THROUGH = 12  # words


def names_an_agency(tx: Tx, words: Words) -> bool:
    tagger = Tagger(tx, words.rest[:LOOKED_THROUGH])
    return bool(tx.profile.lists) and any(map(tagger.agency, range(len(tagger.words))))


def take_list(tx: Tx, words: Words) -> str | None:
    """By its label or its key, before the agency or after it."""
    names = Phrases({name: [name, list_label(tx, name)] for name in tx.profile.lists})
    lowered = [bare(word) for word in words.rest[:LOOKED_THROUGH]]
    for place in range(len(lowered)):
        if found := names.at(lowered, place):
            del words.rest[place : place + found.size]
            return found.meaning
    return None


def set_position(tx: Tx, words: Words) -> Message:
    name = take_list(tx, words)
    takes = Takes(f"next {name or ''}".strip(), team=False, agencies=1, reason=Reason())
    said = takes.read(tx, words)
    if name is None:
        lists = (key for key, each in tx.profile.lists.items() if said.agency in each.agencies)
        choices = {list_label(tx, key): said.typed(key) for key in lists}
        raise Unsure("Say which list. Nothing was changed.", choices)
    return answer(set_first(tx, name, said.agency, said.reason))
