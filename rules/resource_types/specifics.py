"""What 508-4 says that an order must specify: a foam tender's concentrate, a fuel tender's fuel."""

import re
from collections.abc import Iterable
from functools import cache

from rules.resource_types.catalogue import catalogue


@cache
def _patterns() -> dict[str, re.Pattern[str]]:
    """By the detail that each is a value of. Several values may be joined, as in gas/diesel."""
    return {
        detail: re.compile(rf"(?i)(?<![\w.])(?:{one})(?:(?:/| and )(?:{one}))*(?!\w| tanker)")
        for kind in catalogue().values()
        for detail, one in kind.specify.items()
    }


def specifics() -> list[str]:
    return list(_patterns())


def to_specify(kinds: Iterable[str]) -> list[str]:
    known = (catalogue()[kind] for kind in kinds if kind in catalogue())
    return [detail for kind in known for detail in kind.specify]


def starts_with_a_value(detail: str, text: str) -> bool:
    return bool(_patterns()[detail].match(text))


def specified_in(text: str) -> dict[str, str]:
    found = {detail: pattern.findall(text) for detail, pattern in _patterns().items()}
    return {detail: " and ".join(values) for detail, values in found.items() if values}


def without_specifics(text: str) -> str:
    for pattern in _patterns().values():
        text = pattern.sub("", text)
    return " ".join(text.split())
