"""Choosing the one number that can be texted, from all those on a row."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from rules.refusal import Refusal
from rules.roster import cells

MOBILE, PLAIN, WORK, HOME = range(4)
HEADINGS = (
    r"(work|home|office|business|personal|direct|primary|other|alt|alternate|dept|department|duty"
    r"|city|contact)?(phone|telephone|tel|ph|cell|cellular|mobile)(phone)?(number|no)?\d?"
    r"(value|work|home|office|cell|mobile)?|work|home|office|(contact|direct)(number|line)"
)
EXTENSION = re.compile(r"(?i)(?<=[\d)])[ ,;(]*(x|ext\.?|extension|#)[ :]*\d{1,6}\)?(?=\D*$)")
LABEL = re.compile(r"(?i)\(?\b(cell|mobile|work|office|home|desk|tel|[cmwoh])\b[:.)]*")
APART = re.compile(
    r"(?i):::|[;\n|]|,(?= *[^\dxe ])|, (?=\(?\d{3})|(?<=\d{4}) ?/|(?<=\)) ?/| or "
    r"|(?<=\d) (?=[a-z]{1,6}: )"
)
UNTEXTABLE = re.compile(r"(?i)fax|pager")


class Number(NamedTuple):
    preference: int
    typed: str
    heading: str


class Choice(NamedTuple):
    number: Number | None
    passed_over: list[str]  # each with the reason


def preference(label: str, otherwise: int = PLAIN) -> int:
    for words, rank in (("cell|mobile|[cm]", MOBILE), ("home|h", HOME)):
        if re.search(rf"(?i)(?<![a-z])({words})(phone|ular)?(?![a-z])", label):
            return rank
    is_work = re.search(r"(?i)work|office|business|desk|other|alt|\b[wo]\b", label)
    return WORK if is_work else otherwise


def numbers_in(cell: str, heading: str, label: str = "", extension: str = "") -> list[Number]:
    """Two in one cell are told apart only if a word says which is the mobile."""
    if not cell or UNTEXTABLE.search(label):
        return []
    usual = preference(f"{heading} {label}")
    parts = [part.strip() for part in APART.split(cell) if part.strip()]
    if ":::" not in cell and [preference(part) for part in parts].count(MOBILE) != 1:
        parts = [cell]
    numbers = []
    for part in parts:
        rank, typed = preference(part, usual), LABEL.sub("", part).strip() or part
        if extension and rank not in (MOBILE, HOME):
            typed = f"{typed} x{extension.lstrip('xX')}"
        numbers.append(Number(rank, typed, heading))
    return numbers


def choose(numbers: Iterable[Number]) -> Choice:
    """A mistake in a mobile's number is left for the column's reader to refuse."""
    passed_over = []
    for number in sorted(numbers, key=lambda each: each.preference):
        if EXTENSION.search(number.typed) or re.fullmatch(r"(?i)(x|ext\.?) ?\d+", number.typed):
            passed_over.append(f'"{number.typed}" has an extension, which cannot be texted')
        elif number.preference >= WORK and not _is_number(number.typed):
            passed_over.append(f'"{number.typed}" is not one phone number with its area code')
        else:
            return Choice(number, passed_over)
    return Choice(None, passed_over)


def _is_number(typed: str) -> bool:
    try:
        return bool(cells.phone(typed))
    except Refusal:
        return False
