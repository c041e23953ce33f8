"""The board, who is next up, and the log."""

from collections.abc import Sequence

from operations.board import NextUp
from rules.wording import counted, listed
from storage.tables import Alarm, LogEntry, Request
from views import card
from views.alarms.card import headline as alarm_headline
from views.blocks import Block, Button, Message, actions, context, listing, section
from views.scene import Scene

REQUESTS_SHOWN = 15


def board(
    scene: Scene,
    requests: Sequence[Request],
    upcoming: NextUp,
    unreported: Sequence[str],
    alarms: Sequence[Alarm],
) -> Message:
    held = sum(request.state == "open" for request in requests)
    shown, more = requests[:REQUESTS_SHOWN], len(requests) - REQUESTS_SHOWN
    return Message(
        f"{len(requests) - held} out, {held} held. {_next_headline(upcoming)}",
        listing("Alarms", [alarm_headline(scene, alarm) for alarm in alarms]),
        actions(*(Button(alarm.code, f"status {alarm.code}") for alarm in alarms)),
        section(*(card.headline(scene, request) for request in shown)),
        context(f"And {counted(more, 'other request')}." if more > 0 else ""),
        listing("Note", upcoming.notes),
        listing("Not reported today", [listed(map(scene.profile.agency_name, unreported))]),
        actions(
            *(Button(request.name, f"status {request.code}") for request in shown),
            Button("Request a team", "request"),
            Button("Help", "help"),
        ),
    )


def next_up(scene: Scene, upcoming: NextUp) -> Message:
    lists = [
        f"{name}: {', '.join(order)} (until {scene.clock(until)})"
        for name, (order, until) in upcoming.lists.items()
    ]
    return Message(
        _next_headline(upcoming),
        *next_team(upcoming),
        listing("Note", upcoming.notes),
        listing("Lists", lists),
    )


def next_team(upcoming: NextUp) -> list[Block | None]:
    substitutes = any(why.startswith("substitute") for why in upcoming.units.values())
    officers = (
        f"{post.capitalize()}: {who or 'nobody'}" for post, who in upcoming.officers.items()
    )
    units = (
        label + " (substitute)" * why.startswith("substitute")
        for label, why in upcoming.units.items()
    )
    return [
        section(", ".join(units) or "No unit is available." * bool(upcoming.team), *officers),
        listing("Not going", upcoming.reasons),
        context("Substitutes depend on where the incident is." * substitutes),
    ]


def _next_headline(upcoming: NextUp) -> str:
    return f"Next up: {upcoming.team}." if upcoming.team else "No rotation team is free."


def entry_text(entry: LogEntry) -> str:
    return f"{entry.text} Reason: {entry.reason}" if entry.reason else entry.text


def news(
    scene: Scene, entries: Sequence[LogEntry], heading: str, *buttons: Button | None
) -> Message:
    """Log entries as a message. `heading` names their subject, where that is not plain already."""
    first, *rest = map(entry_text, entries)
    return Message(
        f"{heading}: {first}" if heading else first,
        section(*rest),
        context(_byline(scene, entries[0])),
        actions(*buttons),
    )


def log(scene: Scene, title: str, entries: Sequence[LogEntry], with_reasons: bool) -> Message:
    blocks = []
    for entry in entries:
        about = "" if with_reasons or not entry.subject else f"{entry.subject} "
        blocks.append(f"{_byline(scene, entry)}: {about}{entry_text(entry)}")
        if with_reasons:
            blocks += [f"    {who}: {why}" for who, why in entry.data.get("picks", {}).items()]
            blocks += [
                f"    Not (more of) {who}: {why}"
                for who, why in entry.data.get("passed", {}).items()
            ]
    return Message(title, *_paged(blocks or ["Nothing is logged yet."]))


def _paged(lines: list[str], room: int = 2800) -> list[Block | None]:
    pages = [""]
    for line in lines:
        if len(pages[-1]) + len(line) > room:
            pages.append("")
        pages[-1] += f"{line}\n"
    return [section(page) for page in pages if page]


def _byline(scene: Scene, entry: LogEntry) -> str:
    behalf = f", for {entry.on_behalf_of}" if entry.on_behalf_of else ""
    return f"{scene.clock(entry.at)} {entry.by}{behalf}"
