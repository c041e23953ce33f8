"""The phrases of `vocabulary.toml`, ready to be matched."""

import tomllib
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

PUNCTUATION = ",.;:!?"
PAUSES = ",.;!-"
SENTENCE_ENDS = ".;!"
_NEED_THE_APOSTROPHE = ("we're", "we'll", "i'll", "i'd", "we'd")


class Match(NamedTuple):
    meaning: str
    size: int  # in words


class Phrases:
    """Each phrase, and what it means."""

    def __init__(self, meanings: Mapping[str, Iterable[str]]) -> None:
        self.meanings = {
            tuple(map(bare, phrase.split())): meaning
            for meaning, phrases in meanings.items()
            for phrase in phrases
        }
        for phrase, meaning in list(self.meanings.items()):
            self.meanings.setdefault(tuple(map(_unpunctuated, phrase)), meaning)
        self._longest: dict[str, int] = {}
        for first, *others in self.meanings:
            self._longest[first] = max(self._longest.get(first, 0), 1 + len(others))

    def at(self, words: Sequence[str], place: int = 0) -> Match | None:
        """The longest that starts there. The words must be `bare`."""
        longest = self._longest.get(words[place], 0) if place < len(words) else 0
        for size in range(min(longest, len(words) - place), 0, -1):
            if (meaning := self.meanings.get(tuple(words[place : place + size]))) is not None:
                return Match(meaning, size)
        return None

    def past(self, words: Sequence[str], place: int = 0) -> int:
        """The place after any run of them."""
        while found := self.at(words, place):
            place += found.size
        return place


def bare(word: str) -> str:
    return word.casefold().strip(PUNCTUATION + "()")


def _unpunctuated(word: str) -> str:
    """As thumbs type it, unless that is another word."""
    return word if word in _NEED_THE_APOSTROPHE else word.replace("'", "")


def spellings(phrase: str) -> set[str]:
    return {phrase, " ".join(map(_unpunctuated, phrase.split()))}


@cache
def tables_of(module: str) -> dict[str, dict[str, list[str]]]:
    """Those in the TOML file beside it."""
    return tomllib.loads(Path(module).with_suffix(".toml").read_text(encoding="utf-8"))


def table(name: str) -> dict[str, list[str]]:
    return tables_of(__file__)[name]


@cache
def phrases(name: str, *rows: str) -> Phrases:
    """A whole table, or those of these rows that it has."""
    return Phrases({row: each for row, each in table(name).items() if not rows or row in rows})


@cache
def keys(*names: str) -> Phrases:
    """Each key is a word for itself."""
    return Phrases({name: [name, *table("keys").get(name, ())] for name in names})


@cache
def filler_of(name: str) -> Phrases:
    """Saying the verb twice, as in "yes, approved", says nothing more."""
    again = [each for rows in ("verbs", "answers") for each in table(rows).get(name, ())]
    again = [each for each in again if not phrases("reasons").at(each.split())]
    return Phrases({"": [*table("filler")["any"], *table("filler").get(name, ()), *again, name]})


def with_synonyms(name: str, known: Mapping[str, Iterable[str]]) -> Phrases:
    """What a profile has and calls it, with the other names that anyone might use."""
    return _with_synonyms(name, *((key, tuple(own)) for key, own in known.items()))


@cache
def _with_synonyms(name: str, *rows: tuple[str, tuple[str, ...]]) -> Phrases:
    known = dict(rows)
    others = {key: table(name).get(key, []) for key in known}
    phrases = Phrases(others | {key: [*others[key], key, *own] for key, own in known.items()})
    phrases.meanings |= Phrases(known).meanings  # the profile's own word wins
    return phrases
