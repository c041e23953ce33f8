"""The roster in Slack: a summary, one agency, and one unit or person."""

from collections.abc import Sequence
from itertools import groupby

from operations.base.access import actor
from operations.base.tx import Tx
from operations.roster import reading as roster
from operations.roster.reading import Entry, Group
from rules.roster.changes import Changes
from rules.roster.typed import as_cell
from rules.wording import counted, listed, sentence
from storage.tables import Person, Unit
from views.blocks import (
    SECTION_LIMIT,
    Block,
    Button,
    Message,
    actions,
    clip,
    context,
    listing,
    section,
)

# Chosen so that a full page of the longest lines fits in a message.
PAGE, LONGEST_LINE = 30, 240
AGENCY_BUTTONS = 20
CENTRE = "center"

Line = tuple[str, str]  # its heading, and its text


def reference(entry: Entry) -> str:
    """How a button names an entry, so that a rename cannot point it at another."""
    return f"{'unit' if isinstance(entry, Unit) else 'person'} #{entry.id}"


def summary(tx: Tx, page: int = 1) -> Message:
    groups, every = roster.groups(tx).values(), roster.entries(tx)
    units = sum(isinstance(entry, Unit) for entry in every)
    lines = [("", _heading(group)) for group in groups]
    blocks, turning = _page(lines, page, "roster")
    visible = [group for group in groups if roster.sees_group(tx, group.code)]
    opening = [
        Button(group.code or "Center", f"roster {group.code or CENTRE}") for group in visible
    ]
    many = len(visible) > AGENCY_BUTTONS
    return Message(
        f"{tx.profile.name} roster: {_size(units, len(every) - units)}",
        *blocks,
        listing(f"You: {actor(tx).name}", _details(tx, actor(tx))),
        context("For one agency, add its name: /strike roster AGENCY" * many),
        None if many else actions(*opening),
        actions(*turning, Button("Find", "roster find") if visible else None, *_adding(tx)),
    )


def agency(tx: Tx, group: Group, page: int = 1) -> Message:
    held = roster.seated(tx)
    people = sorted(group.people, key=lambda p: (_seniority(p), p.name.casefold()))
    lines = [("People", _person_line(tx, person, held.get(person))) for person in people]
    lines += [("Units", _unit_line(unit, held.get(unit))) for unit in group.units]
    blocks, turning = _page(lines, page, f"roster {group.code or CENTRE}")
    return Message(
        _heading(group),
        *blocks,
        actions(*turning, Button("Find", "roster find"), *_adding(tx, group.code)),
    )


def entry(tx: Tx, shown: Entry, headline: str = "", notes: Sequence[str] = ()) -> Message:
    name, which = roster.label(shown), reference(shown)
    buttons = [Button("Bring back", f"roster restore {which}")]
    if shown.active:
        warning = f"{name} will no longer be offered or told anything. The history is kept."
        buttons = [
            Button("Change", f"roster change {which}"),
            Button("Retire", f"roster retire {which}", "danger", warning),
        ]
    return Message(
        headline or (name if shown.active else f"{name} is retired"),
        section(*notes),
        section(*_details(tx, shown)),
        actions(*buttons) if roster.is_admin(tx) else None,
    )


def saved(tx: Tx, shown: Entry, changes: Changes) -> Message:
    name = roster.label(shown)
    if changes.added:
        headline = f"{name} is on the roster."
    elif changes.retired:
        headline = f"{name} is retired."
    else:
        headline = f"{name} is changed." if changes else f"Nothing changed for {name}."
    notes = [*changes.changed, *(f"Warning: {warning}" for warning in changes.warnings)]
    offerable = isinstance(shown, Unit) or shown.qualifications
    if changes.added and offerable and tx.profile.duties.availability:
        notes.append("To be picked for a team, the agency must offer them: /strike available")
    return entry(tx, shown, headline, notes)


def _page(
    lines: Sequence[Line], page: int, command: str
) -> tuple[list[Block | None], list[Button]]:
    pages = max(-(-len(lines) // PAGE), 1)
    page = min(max(page, 1), pages)
    blocks = []
    for heading, run in groupby(lines[(page - 1) * PAGE : page * PAGE], key=lambda line: line[0]):
        texts = [clip(text, LONGEST_LINE) for _, text in run]
        size = (SECTION_LIMIT - len(heading)) // (max(map(len, texts)) + 1)
        blocks += [
            section(*texts[at : at + size], title="" if at else heading)
            for at in range(0, len(texts), size)
        ]
    turns = (("Previous", page - 1), ("Next", page + 1))
    buttons = [Button(word, f"{command} page {to}") for word, to in turns if 1 <= to <= pages]
    return [*blocks, context(f"Page {page} of {pages}" if pages > 1 else "")], buttons


def _adding(tx: Tx, code: str = "") -> list[Button]:
    kinds = ("person", "unit") if roster.is_admin(tx) else ()
    return [Button(f"Add a {kind}", f"roster add {kind} {code}".strip()) for kind in kinds]


def _heading(group: Group) -> str:
    code = f" ({group.code})" if group.code not in ("", group.name) else ""
    return f"{group.name}{code}: {_size(len(group.units), len(group.people))}"


def _size(units: int, people: int) -> str:
    staff = "1 person" if people == 1 else f"{people} people"
    return f"{counted(units, 'unit')}, {staff}" if units else staff


def _seniority(person: Person) -> tuple[bool, ...]:
    return "fire_chief" not in person.roles, not person.roles


def _person_line(tx: Tx, person: Person, team: str | None) -> str:
    phone = person.phone if roster.sees_contacts(tx, person) else None
    facts = _joined(
        team and f"on {team}",
        None if person.slack_id else "not in Slack",
        _posts(tx, person) or person.rank,
        person.shift and f"shift {person.shift}",
        *person.qualifications,
    )
    return f"• {_joined(person.name, phone)}" + (f"\n   {sentence(facts)}" if facts else "")


def _unit_line(unit: Unit, team: str | None) -> str:
    station = unit.station and f"station {unit.station}"
    facts = _joined(team and f"on {team}", _kind(unit), station, "key" if unit.key_station else "")
    return f"• {unit.name}: {facts}"


def _details(tx: Tx, shown: Entry) -> list[str]:
    facts = _unit_facts(tx, shown) if isinstance(shown, Unit) else _person_facts(tx, shown)
    facts = {"Now on": roster.seated(tx).get(shown), **facts}
    return [clip(f"{name}: {value}", LONGEST_LINE) for name, value in facts.items() if value]


def _person_facts(tx: Tx, person: Person) -> dict[str, str | None]:
    absent = "not found yet by email" if person.email else "no account"
    contacts = {"Phone": person.phone, "Email": person.email}
    return {
        "Agency": listed(map(tx.profile.agency_name, person.agencies)) or "center staff",
        "Roles": _posts(tx, person),
        "Rank": person.rank,
        "Qualifications": ", ".join(person.qualifications),
        "Works": _joined(person.schedule, person.shift).replace("shift, ", "shift "),
        "Minutes to staging": as_cell(person.minutes_to_staging),
        "Courses": as_cell(person.courses).replace(";", ", "),
        **(contacts if roster.sees_contacts(tx, person) else {}),
        "Slack": person.slack_id or absent,
    }


def _unit_facts(tx: Tx, unit: Unit) -> dict[str, str | None]:
    from rules.resource_types.catalogue import measures

    placed, known = unit.latitude is not None, measures()
    return {
        "Agency": tx.profile.agency_name(unit.agency),
        "Kind": _kind(unit),
        "Station": _joined(unit.station, "a key station" if unit.key_station else ""),
        "Staffing": as_cell(unit.staffing),
        "Position": f"{unit.latitude}, {unit.longitude}" if placed else "not given",
        **{
            sentence(known[key].label): known[key].amount(value)
            for key, value in unit.capabilities.items()
            if key in known
        },
    }


def _posts(tx: Tx, person: Person) -> str:
    return ", ".join(tx.profile.title(role) for role in person.roles)


def _kind(unit: Unit) -> str:
    return f"Type {unit.type} {unit.kind}" if unit.type else unit.kind


def _joined(*parts: str | None) -> str:
    return ", ".join(part for part in parts if part)
