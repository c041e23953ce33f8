"""The board, who is next up, and the log."""

from collections.abc import Sequence

from operations.base.whereabouts import status_of
from operations.overview.board import NextUp
from operations.overview.excerpts import Excerpt
from rules.lifecycle import ACTIVE
from rules.wording import counted, listed
from storage.tables import CENTRE, Alarm, LogEntry, Request
from views import card
from views.alarms.card import headline as alarm_headline
from views.blocks import Block, Button, Message, actions, context, listing, section
from views.log_pages import entry_blocks, entry_text, fits, page_buttons, paginate
from views.scene import Scene

REQUESTS_SHOWN = 15
METHODS = {
    "rotation": "Chosen by rotation: the seats went first to the agencies whose turn it was.",
    "closest": "Chosen by distance: the closest units that could go.",
    "named": "The units were named by the coordinator.",
}


def board(
    scene: Scene,
    requests: Sequence[Request],
    upcoming: NextUp,
    unreported: Sequence[str],
    alarms: Sequence[Alarm],
) -> Message:
    shown, more = requests[:REQUESTS_SHOWN], len(requests) - REQUESTS_SHOWN
    return Message(
        f"{tally(scene, requests)}. {_next_headline(upcoming)}",
        listing("Alarms", [alarm_headline(scene, alarm) for alarm in alarms]),
        actions(*(Button(alarm.code, f"status {alarm.code}") for alarm in alarms)),
        section(*(card.headline(scene, request) for request in shown)),
        context(f"And {counted(more, 'other request')}." if more > 0 else ""),
        listing("Note", upcoming.notes),
        listing("Not reported today", [listed(map(scene.profile.agency_name, unreported))]),
        actions(
            *(Button(_label(request), f"status {request.code}") for request in shown),
            Button("Request a team", "request"),
            Button("Help", "help"),
        ),
    )


def out_and_held(scene: Scene, requests: Sequence[Request]) -> tuple[int, int]:
    """A team that is to leave later is still held. One that has nothing yet is neither."""
    out = sum(any(status_of(seat, scene.now).is_away for seat in r.away) for r in requests)
    return out, sum(any(seat.held for seat in r.seats) for r in requests) - out


def tally(scene: Scene, requests: Sequence[Request]) -> str:
    out, held = out_and_held(scene, requests)
    text, waiting = f"{out} out, {held} held", len(requests) - out - held
    return f"{text}, {waiting} waiting" if waiting else text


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
        label + (" (substitute)" if why.startswith("substitute") else "")
        for label, why in upcoming.units.items()
    )
    return [
        section(", ".join(units) or ("No unit is available." if upcoming.team else ""), *officers),
        listing("Not going", upcoming.reasons),
        context("Substitutes depend on where the incident is." if substitutes else ""),
    ]


def _next_headline(upcoming: NextUp) -> str:
    return f"Next up: {upcoming.team}." if upcoming.team else "No rotation team is free."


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


def log_page(
    scene: Scene,
    title: str,
    code: str,
    found: Sequence[Excerpt],
    agency: str | None = None,
    why: bool = False,
    page: int = 1,
    method: str = "",
) -> Message:
    """Pages count from the oldest entry, so that a button keeps its meaning as the log grows."""
    pages = paginate(
        entry_blocks(_byline(scene, entry), entry_text(entry), picks, passed)
        for entry, picks, passed in found
    )
    page, command = min(page, len(pages)), f"history {code} {agency or ''}".strip()
    title += f": {scene.profile.agency_name(agency)} only" if agency else ""
    title += (", who went and why" if why else "") + (
        f" (page {page} of {len(pages)})" if len(pages) > 1 else ""
    )
    return Message(
        title,
        context(METHODS.get(method, "") if page == 1 else ""),
        *pages[page - 1],
        None if found else section("Nothing is logged yet."),
        actions(
            *page_buttons(command + (" why" if why else ""), page, len(pages)),
            None if why else Button("Who went and why", f"{command} why"),
            Button("Whole log", f"history {code}") if why or agency else None,
        ),
    )


def latest(scene: Scene, entries: Sequence[LogEntry], most: int) -> Message:
    """As many of the newest as fit. Give it more than `most`, and it offers the earlier ones."""
    blocks: list[Block] = []
    shown = 0
    for entry in reversed(entries[-most:]):
        about = f"{entry.subject} " if entry.subject not in (None, CENTRE) else ""
        more = entry_blocks(_byline(scene, entry), about + entry_text(entry), {}, {}) + blocks
        if blocks and not fits(more):
            break
        blocks, shown = more, shown + 1
    earlier = shown < len(entries)
    return Message(
        "The latest in the log",
        *blocks,
        None if entries else section("Nothing is logged yet."),
        actions(Button("Earlier", f"log before {entries[-shown].id}") if earlier else None),
    )


def _byline(scene: Scene, entry: LogEntry) -> str:
    behalf = f", for {entry.on_behalf_of}" if entry.on_behalf_of else ""
    return f"{scene.clock(entry.at)} {entry.by}{behalf}"


def _label(request: Request) -> str:
    """A finished team's number may be another's while its units drive home."""
    return request.name if request.state in ACTIVE else request.title


def closed_reminder(subject: Request | Alarm, task: str) -> Message:
    """In place of one that was answered, or that a later one has replaced."""
    return Message(
        f"{subject.title}: this reminder to {task} is no longer open.",
        actions(Button("Show the card", f"status {subject.code}")),
    )
