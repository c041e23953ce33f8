"""Reading a typing question: a kind, perhaps a type, perhaps some figures."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from rules.refusal import Refusal, did_you_mean
from rules.resource_types.catalogue import (
    LONGEST_TEXT,
    Capability,
    Kind,
    Phrase,
    Type,
    catalogue,
    kind_phrases,
    listed_as,
    measures,
    named_types_joined,
    phrase,
    unknown_kind,
)

ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4, "v": 5, "vi": 6, "vii": 7}
FILLER = frozenset(phrase("a an and with of hose inch ft feet foot"))
NUMBER = re.compile(r"-?[\d.][\d,.]*")


@dataclass(frozen=True)
class Question:
    kind: Kind
    type: Type | None
    given: dict[str, float]


@dataclass(frozen=True)
class Mention:
    capability: Capability
    bare: bool  # a unit such as "ft", which gives way to a name beside it


def read_question(text: str) -> Question:
    if len(text) > LONGEST_TEXT:
        raise Refusal(f"That is too long for a look-up: the limit is {LONGEST_TEXT} characters.")
    text = re.sub(r'(?<=\d)["”″]', " inch ", named_types_joined(text))
    type, words = _take_type(phrase(text))
    kind, words = _take_kind(words)
    tokens = list(_tokens(kind, words))
    numbers = [token for token in tokens if isinstance(token, float)]
    keys = list(dict.fromkeys(_capabilities(tokens)))
    if type is None and len(numbers) == len(keys) + 1 and tokens[0] in range(10):
        type = int(numbers.pop(0))
    if len(numbers) != len(keys):
        raise Refusal(f"Give each figure once, with what it measures. {_hint(kind)}")
    if any(number < 0 for number in numbers):
        raise Refusal("A figure cannot be less than zero.")
    listed_kind, type = listed_as(kind.key, type)
    return Question(catalogue()[listed_kind], type, dict(zip(keys, numbers, strict=True)))


def _take_type(words: Phrase) -> tuple[Type | None, Phrase]:
    for at, word in enumerate(words):
        labelled = at > 0 and words[at - 1] in ("type", "t")
        if words[at : at + 2] == ("2", "ia"):
            return "2IA", words[: at - labelled] + words[at + 2 :]
        if word in ROMAN or word == "other" or (labelled and word.isdecimal()):
            type = int(word) if word.isdecimal() else ROMAN.get(word, word)
            return type, words[: at - labelled] + words[at + 1 :]
    return None, words


def _take_kind(words: Phrase) -> tuple[Kind, Phrase]:
    """The first and longest name; "pump" or "crew" is a kind only if nothing else is."""
    figures = {phrase(name) for measure in measures().values() for name in measure.synonyms}
    found = [
        (name in figures, at, -len(name), key)
        for name, key in kind_phrases().items()
        for at in range(len(words))
        if words[at : at + len(name)] == name
    ]
    best = min(found, default=None)
    # A later "4 crew" is a figure, not a hand crew, when the kind before it is misspelt.
    if best is None or (best[0] and any(word.isalpha() for word in words[: best[1]])):
        if typed := next((word for word in words if word.isalpha()), None):
            raise unknown_kind(typed)
        raise Refusal("Name a kind of resource, as in: engine 3.", "kind")
    _, at, shorter, key = best
    return catalogue()[key], words[:at] + words[at - shorter :]


def _vocabulary(kind: Kind) -> Mapping[Phrase, Mention]:
    own = [measures()[key] for key in kind.minimums]
    named = {phrase(name): Mention(c, bare=False) for c in own for name in c.names}
    return named | {phrase(unit): Mention(c, bare=True) for c in own for unit in c.bare}


def _tokens(kind: Kind, words: Phrase) -> Iterator[float | Mention]:
    vocabulary = _vocabulary(kind)
    while words:
        name = max((n for n in vocabulary if words[: len(n)] == n), key=len, default=words[:1])
        word, words = words[0], words[len(name) :]
        if name in vocabulary:
            yield vocabulary[name]
        elif NUMBER.fullmatch(word):
            yield float(word.replace(",", ""))
        elif word not in FILLER:
            near = did_you_mean(word, map(" ".join, vocabulary))
            raise Refusal(f'"{word}" is not a figure for this kind.{near} {_hint(kind)}')


def _capabilities(tokens: list[float | Mention]) -> Iterator[str]:
    for at, token in enumerate(tokens):
        if isinstance(token, Mention):
            beside = [tokens[near] for near in (at - 2, at + 1) if 0 <= near < len(tokens)]
            units = [t.capability.unit for t in beside if isinstance(t, Mention) and not t.bare]
            if not (token.bare and token.capability.unit and token.capability.unit in units):
                yield token.capability.key


def _hint(kind: Kind) -> str:
    if not kind.minimums:
        return f"508-4 sets no figures for this kind. Try: {kind.key}."
    figures = [
        f"{measures()[key].label} {measures()[key].amount(least)}"
        for key, least in kind.minimums_of(kind.types[0]).items()
    ]
    return f"For example: {kind.key}, {', '.join(figures)}."
