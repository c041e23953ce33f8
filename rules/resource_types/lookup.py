"""The answer to a typing question, as plain text."""

from collections.abc import Mapping
from typing import NamedTuple

from rules.refusal import Refusal
from rules.resource_types.catalogue import Kind, Type, catalogue, measures
from rules.resource_types.minimums import misses, team_letter, team_staffing
from rules.resource_types.question import read_question
from rules.wording import listed, sentence

Section = tuple[str, list[str]]


class Lookup(NamedTuple):
    headline: str
    sections: list[Section]


def look_up(text: str) -> Lookup:
    if not text.strip():
        return _index()
    question = read_question(text)
    kind, type, given = question.kind, question.type, question.given
    if not kind.types:
        return _answer(kind, f"{kind.title}: not typed by FEMA 508-4", [])
    if type is not None and type not in kind.types:
        has = f"{kind.title}: FEMA 508-4 has no {_name(type)}, only {_names(kind)}."
        raise Refusal(" ".join([has, *kind.notes, *kind.unclear]))
    if given:
        return _classify(kind, given) if type is None else _check(kind, type, given)
    if type is None:
        columns = [(_name(each), _column(kind, each)) for each in kind.types]
        return _answer(kind, f"{kind.title}: FEMA 508-4 minimums", columns)
    sections = [("Minimums", _column(kind, type)), ("On a strike team", _on_a_team(kind, type))]
    return _answer(kind, f"{kind.title}, {_name(type)}: FEMA 508-4 minimums", sections)


def _index() -> Lookup:
    everything = sorted(catalogue().values(), key=lambda kind: kind.key)
    examples = ["engine", "engine 3", "engine 1250 gpm 500 gal 4 crew"]
    return Lookup(
        "Kinds of resource",
        [
            ("Typed by FEMA 508-4", [f"{k.key}: {_names(k)}" for k in everything if k.types]),
            ("Not typed by FEMA 508-4", [k.key for k in everything if not k.types]),
            ("Try", examples),
        ],
    )


def _classify(kind: Kind, given: Mapping[str, float]) -> Lookup:
    """The best type that no figure rules out, and what stands between it and each better one."""
    best = next((type for type in kind.types if not misses(kind, type, given)), None)
    better = kind.types if best is None else kind.types[: kind.types.index(best)]
    sections = [("Given", _figures(given))]
    sections += [_lacks(kind, type, given) for type in reversed(better)]
    if best is None:
        return _answer(kind, f"{kind.title}: meets no type of FEMA 508-4", sections)
    return _met(kind, best, given, sections)


def _check(kind: Kind, type: Type, given: Mapping[str, float]) -> Lookup:
    sections = [("Given", _figures(given)), _lacks(kind, type, given)]
    if misses(kind, type, given):
        sections.append(_not_given(kind, type, given))
        return _answer(kind, f"{kind.title}: does not meet {_name(type)}", sections)
    return _met(kind, type, given, sections)


def _met(kind: Kind, type: Type, given: Mapping[str, float], sections: list[Section]) -> Lookup:
    unknown = _not_given(kind, type, given)
    caveat = ", if what was not given is met too" if unknown[1] else ""
    return _answer(kind, f"{kind.title}: {_name(type)}{caveat}", [*sections, unknown])


def _lacks(kind: Kind, type: Type, given: Mapping[str, float]) -> Section:
    return f"Lacks for {_name(type)}", [sentence(miss) for miss in misses(kind, type, given)]


def _not_given(kind: Kind, type: Type, given: Mapping[str, float]) -> Section:
    return f"Not given, and needed for {_name(type)}", _column(kind, type, given)


def _column(kind: Kind, type: Type, known: Mapping[str, float] | None = None) -> list[str]:
    figures = {k: least for k, least in kind.minimums_of(type).items() if k not in (known or {})}
    return _figures(figures) + [f"{label}: {need}" for label, need in kind.needs_of(type).items()]


def _figures(figures: Mapping[str, float]) -> list[str]:
    return [
        f"{sentence(measures()[key].label)}: {measures()[key].amount(value)}"
        for key, value in figures.items()
    ]


def _on_a_team(kind: Kind, type: Type) -> list[str]:
    if not (kind.strike_team and isinstance(type, int)):
        return []
    return [
        f"Crew on each {kind.key}: {team_staffing(kind.key, type)}",
        f"Team letter: {team_letter(type)}",
    ]


def _answer(kind: Kind, headline: str, sections: list[Section]) -> Lookup:
    closing = [("Notes", kind.notes), ("Unclear in our copy of 508-4", kind.unclear)]
    return Lookup(headline, [(title, [*lines]) for title, lines in sections + closing if lines])


def _name(type: Type) -> str:
    return "Other (unnumbered)" if type == "other" else f"Type {type}"


def _names(kind: Kind) -> str:
    return listed(map(_name, kind.types))
