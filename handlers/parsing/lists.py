"""Whether the names in a command are one list, of which it says one thing."""

from dataclasses import replace
from itertools import pairwise

from handlers.parsing.asking import not_a_list, only_some, some_or_all
from handlers.parsing.doubts import Doubt
from handlers.parsing.said import Said
from handlers.parsing.sparing import after_a_pause, makes_an_exception, with_words_of_their_own
from handlers.parsing.tags import NAMES, Tag, Tagger, Token
from handlers.parsing.vocabulary import PAUSES
from rules.coverage.breakdowns import is_a_breakdown
from rules.refusal import Unsure


def require_one_list(said: Said, tagger: Tagger, stopped_at: int, doubt: Doubt | None) -> None:
    """The last names may start another clause, which says something else of them."""
    names = said.loose_names
    if stopped_at == len(tagger.words) or names[-1].end < said.end:
        return
    if not (own := with_words_of_their_own(tagger, names)):
        return
    if not said.reason and is_a_breakdown(tagger.text(stopped_at)):  # "E22 in service, E27 OOS"
        raise only_some(said, tagger, own)
    if not _says_when_or_whether(tagger, stopped_at, doubt):
        raise some_or_all(said, tagger, own)
    if after_a_pause(tagger, names):
        raise only_some(said, tagger, own)


def _says_when_or_whether(tagger: Tagger, stopped_at: int, doubt: Doubt | None) -> bool:
    """Words that a button for the whole list would drop, or pass off as a reason."""
    token = (doubt and doubt.token) or tagger.time(stopped_at)
    return bool(token and (token.start == stopped_at or token.tag == Tag.TIME))


def require_no_range(said: Said, tagger: Tagger) -> None:
    """ "21 to 23" would otherwise be those two, without 22."""
    units = [token for _, token in said.tokens if token.tag == Tag.UNIT]
    for first, last in pairwise(units):
        if tagger.bare[first.end : last.start] == ["to"]:
            raise not_a_list(said, tagger, first, last)


def require_one_time(said: Said, tagger: Tagger, stopped_at: int) -> None:
    """In "E22 now, E27 at 1530", "now" is a second time and not filler."""
    time = said.one(Tag.TIME)
    if time and "now" in tagger.bare[said.loose_names[0].end : stopped_at]:
        raise Unsure(
            f'That says both "now" and "{time}", so nothing was done. '
            "Give each time in a separate command.",
            {},
        )


def exception_to_the_whole(
    said: Said, tagger: Tagger, stopped_at: int, verb_pauses: bool
) -> Token | None:
    """As in "all but E22" or "home, E22 broke down", where any button would include E22."""
    names, end = said.loose_names, len(tagger.words)
    if not names:
        return Token(Tag.KEY, "", stopped_at, end) if makes_an_exception(tagger) else None
    is_news = names_start_a_clause(said, tagger, verb_pauses) and not said.reason
    return replace(names[0], end=end) if is_news else None


def names_start_a_clause(said: Said, tagger: Tagger, verb_pauses: bool) -> bool:
    first = min(token.start for _, token in said.tokens if token.tag in NAMES)
    return verb_pauses or any(word[-1] in PAUSES for word in tagger.words[:first])
