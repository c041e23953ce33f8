"""Log entries as blocks, in pages short enough for a phone. Nothing is ever cut."""

import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence

from storage.tables import LogEntry
from views.blocks import Block, Button, context, section

PAGE_CHARACTERS, PAGE_BLOCKS = 5000, 30
PIECE = 2000  # well inside what a section holds
_MILES = re.compile(r", ([\d.]+ mi)(?: away)?")


def entry_text(entry: LogEntry) -> str:
    return f"{entry.text} Reason: {entry.reason}" if entry.reason else entry.text


def entry_blocks(
    byline: str, text: str, picks: Mapping[str, str], passed: Mapping[str, str]
) -> list[Block]:
    blocks = [
        context(byline),
        *map(section, _pieces(text)),
        *_reasons("Picked, and why", picks),
        *_reasons("Passed over, or held to fewer", passed),
    ]
    return [block for block in blocks if block]


def paginate(entries: Iterable[list[Block]]) -> list[list[Block]]:
    """An entry stays on one page, unless it is longer than a page."""
    pages: list[list[Block]] = [[]]
    for blocks in entries:
        for part in [blocks] if fits(blocks) else ([block] for block in blocks):
            if pages[-1] and not fits(pages[-1] + part):
                pages.append([])
            pages[-1] += part
    return pages


def fits(blocks: Sequence[Block]) -> bool:
    size = len(json.dumps(blocks, ensure_ascii=False))
    return len(blocks) <= PAGE_BLOCKS and size <= PAGE_CHARACTERS


def page_buttons(command: str, page: int, pages: int) -> list[Button | None]:
    targets = {"First": 1, "Earlier": page - 1, "Later": page + 1, "Latest": pages}
    shown = {"First": page > 2, "Earlier": page > 1, "Later": page < pages}
    shown["Latest"] = page < pages - 1
    return [Button(name, f"{command} page {to}") for name, to in targets.items() if shown[name]]


def _reasons(title: str, reasons: Mapping[str, str]) -> Iterator[Block | None]:
    """Those with the same reason share a line, each with its own distance. Rare reasons lead."""
    groups: dict[str, list[str]] = {}
    for who, why in reasons.items():
        miles = _MILES.search(why)
        groups.setdefault(_MILES.sub("", why, 1), []).append(
            f"{who} ({miles[1]})" if miles else who
        )
    ordered = sorted(groups.items(), key=lambda group: len(group[1]))
    lines = "\n".join(f"• {', '.join(who)}: {why}" for why, who in ordered)
    return (section(piece, title=title) for piece in _pieces(lines))


def _pieces(text: str) -> Iterator[str]:
    while len(text) > PIECE:
        breaks = (text.rfind(space, PIECE // 2, PIECE) for space in "\n ")
        cut = next((place + 1 for place in breaks if place > 0), PIECE)
        yield text[:cut]
        text = text[cut:]
    if text:
        yield text
