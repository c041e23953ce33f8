"""The kinds and capabilities in this folder's TOML files, and the words that name them."""

import re
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from typing import Any

from rules.refusal import Refusal, did_you_mean

STAFFING = "staffing"
LONGEST_TEXT = 300
WORD = re.compile(r"(?:(?<!\w)-)?(?:\d{1,3}(?:,\d{3})+(?!\d)|\d*\.?\d+)|[^\W\d_]+|%")

_WITH_INITIAL_ATTACK = re.compile(
    r"(?i)\b(?:2|ii)[ -]?(?:ia|(?:with )?initial attack(?: capability)?)\b"
)

Phrase = tuple[str, ...]
Type = int | str  # a number, a name such as "2IA", or "other"


@dataclass(frozen=True)
class Capability:
    key: str
    label: str
    unit: str = ""
    synonyms: list[str] = field(default_factory=list)
    bare: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [self.key, self.label, *self.synonyms]

    def amount(self, value: float) -> str:
        return f"{value:,.10g} {self.unit}".strip().replace(" %", "%")


@dataclass(frozen=True)
class Kind:
    key: str
    title: str
    synonyms: list[str] = field(default_factory=list)
    types: list[Type] = field(default_factory=list)
    minimums: dict[str, list[float]] = field(default_factory=dict)
    needs: dict[str, list[str]] = field(default_factory=dict)
    strike_team: str | None = None
    notes: list[str] = field(default_factory=list)
    unclear: list[str] = field(default_factory=list)
    same_as: dict[str, tuple[str, int]] = field(default_factory=dict)
    specify: dict[str, str] = field(default_factory=dict)

    def minimums_of(self, type: Type | None) -> dict[str, float]:
        if type is None or type not in self.types:
            return {}
        column = self.types.index(type)
        return {key: row[column] for key, row in self.minimums.items() if row[column]}

    def needs_of(self, type: Type) -> dict[str, str]:
        column = self.types.index(type)
        return {label: row[column] for label, row in self.needs.items() if row[column]}


def _read(name: str) -> dict[str, Any]:
    return tomllib.loads((files("rules.resource_types") / name).read_text(encoding="utf-8"))


@cache
def catalogue() -> Mapping[str, Kind]:
    return {key: Kind(key, **table) for key, table in _read("kinds.toml").items()}


@cache
def measures() -> Mapping[str, Capability]:
    return {key: Capability(key, **table) for key, table in _read("capabilities.toml").items()}


def phrase(text: str) -> Phrase:
    """Words and numbers, without case, punctuation or plural endings."""
    return tuple(
        re.sub(r"(?<=bus)es$|(?<=\w[^us])s$", "", word) for word in WORD.findall(text.casefold())
    )


@cache
def kind_phrases() -> Mapping[Phrase, str]:
    return {
        phrase(name): kind.key
        for kind in catalogue().values()
        for name in (kind.key, kind.title, *kind.synonyms)
    }


def listed_as(kind: str, type: Type | None) -> tuple[str, Type | None]:
    """The kind and type that 508-4 has for it: a Type 6 engine is a brush patrol."""
    others = catalogue()[kind].same_as if kind in catalogue() else {}
    listed_kind, listed_type = others.get(str(type), (kind, type))
    return listed_kind, listed_type


def named_types_joined(text: str) -> str:
    """Type II with initial attack, however it is written, as the one word 2IA."""
    return _WITH_INITIAL_ATTACK.sub("2IA", text)


def kinds() -> Collection[str]:
    return catalogue().keys()


def find_kind(text: str) -> str | None:
    return kind_phrases().get(phrase(text)) if len(text) <= LONGEST_TEXT else None


def kind_named(text: str) -> str:
    if kind := find_kind(text):
        return kind
    raise unknown_kind(text)


def unknown_kind(text: str) -> Refusal:
    typed = text.strip()[:60]
    names = [name for kind in catalogue().values() for name in (kind.key, *kind.synonyms)]
    return Refusal(
        f'"{typed}" is not a kind of resource.{did_you_mean(typed, names)} '
        f"The kinds are {', '.join(sorted(kinds()))}.",
        "kind",
    )


def capability_names() -> Mapping[str, tuple[str, ...]]:
    """Each optional roster column with its other headings. Staffing has a column of its own."""
    return {key: tuple(c.synonyms) for key, c in measures().items() if key != STAFFING}
