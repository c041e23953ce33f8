"""A question that a command answers without changing anything: "who's first up today?"."""

from handlers.parsing.tags import Tag, Tagger, Token, longest
from handlers.parsing.vocabulary import phrases
from operations.base.tx import Tx

LONGEST_QUESTION = 16  # words
_NAMED = (Tag.TEAM, Tag.ALARM, Tag.UNIT)


def looked_for(tx: Tx, text: str) -> str | None:
    """That command, where every word is accounted for. Other questions are for a person."""
    words = text.split()
    if len(words) > LONGEST_QUESTION:
        return None
    tagger = Tagger(tx, words)
    opener = tagger.phrase(0, Tag.FILLER, phrases("asking", "first"))
    tokens = _tokens(tagger) if opener else None
    if not tokens:
        return None
    topics = {token.value for token in tokens if token.tag == Tag.KEY}
    names = [token.value for token in tokens if token.tag in _NAMED]
    agencies = [token.value for token in tokens if token.tag == Tag.AGENCY]
    if len(names) == 1 and not agencies and topics <= {"status", "log"}:
        return f"{'log' if 'log' in topics else 'status'} {names[0]}"
    if names or len(topics) != 1 or (agencies and topics != {"coverage"}):
        return None
    return " ".join([*topics, *agencies])


def _tokens(tagger: Tagger) -> list[Token] | None:
    tokens, place = [], 0
    while place < len(tagger.words):
        token = longest(
            tagger.phrase(place, Tag.KEY, phrases("topics")),
            *(tag(place) for tag in (tagger.team, tagger.alarm, tagger.unit, tagger.agency)),
            tagger.phrase(place, Tag.FILLER, phrases("asking")),
            tagger.phrase(place, Tag.FILLER, phrases("filler", "any")),
        )
        if token is None:
            return None
        tokens.append(token)
        place = token.end
    return tokens
