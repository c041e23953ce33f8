"""The roster's forms. Each input is named after the column that an import would read it from."""

from collections.abc import Sequence

from operations.base.tx import Tx
from operations.roster import reading as roster
from operations.roster.reading import Entry
from rules.resource_types.catalogue import STAFFING, catalogue, measures
from rules.roster.cells import LONGEST_CELL, LONGEST_TEXT
from rules.roster.merging import blank_person, blank_unit
from rules.roster.people import ROLES, SCHEDULES
from rules.roster.typed import as_cells
from rules.wording import sentence
from storage.tables import Unit
from views.blocks import Block, digest, section
from views.forms import MANY, Choice, Modal, choose_many, choose_one, text_input, type_ahead
from views.roster import reference

AGENCIES, ENTRIES = "roster agencies", "roster entries"


def version(entry: Entry) -> str:
    """A form carries this, so that it cannot overwrite a change made after it opened."""
    return digest(roster.fields_of(entry))[:16]


def agency_choices(tx: Tx) -> list[Choice]:
    return [(code, f"{agency.name} ({code})") for code, agency in tx.profile.agencies.items()]


def entry_choices(entries: Sequence[Entry]) -> list[Choice]:
    return [(reference(e), roster.label(e) + ("" if e.active else " (retired)")) for e in entries]


def find_form() -> Modal:
    entry = type_ahead("entry", "Person or unit", ENTRIES)
    return Modal("roster find", "Find on the roster", "Show", "", entry)


def person_form(tx: Tx, person: Entry | None, agency: str | None = None) -> Modal:
    blank = blank_person() | {"agencies": [agency] if agency else []}
    record = roster.fields_of(person) if person else blank
    cells = as_cells(record)

    def text(name: str, label: str, hint: str = "") -> Block:
        return text_input(name, label, cells[name], hint=hint, longest=LONGEST_CELL)

    roles = [(role, sentence(tx.profile.title(role))) for role in ROLES]
    schedules = [(schedule, sentence(schedule)) for schedule in SCHEDULES]
    return Modal(
        "roster person",
        "Change a person" if person else "Add a person",
        "Save",
        _subject(person),
        text_input("name", "Name", cells["name"], required=True, longest=LONGEST_TEXT),
        choose_many("agency", "Agencies", agency_choices(tx), record["agencies"], AGENCIES),
        choose_many("roles", "Roles", roles, record["roles"]),
        text("phone", "Phone", "With its area code"),
        text("email", "Email", "Finds their Slack account, if no member id is given"),
        text("slack_id", "Slack member id", "Copy member ID, on their Slack profile"),
        text("rank", "Rank"),
        text("qualifications", "Qualifications", "Such as STEN; STEN(T)"),
        choose_one("schedule", "Schedule", schedules, cells["schedule"], required=False),
        text("shift", "Shift", "Its letter"),
        text("minutes_to_staging", "Minutes to staging", "For a 40-hour chief, after hours"),
        text("courses", "Courses", "Such as S-215; RT-130 2026-04-01"),
    )


def unit_form(tx: Tx, unit: Entry | None, agency: str | None = None) -> Modal:
    record = roster.fields_of(unit) if unit else blank_unit()
    cells, known = as_cells(record), measures()

    def text(name: str, label: str, hint: str = "") -> Block:
        return text_input(name, label, cells.get(name), hint=hint)

    kinds = [(kind, sentence(kind)) for kind in catalogue()]
    minimums = catalogue()[record["kind"]].minimums if record["kind"] in catalogue() else {}
    figures = [key for key in known if key in (*minimums, *cells) and key != STAFFING]
    answers = [("no", "No"), ("yes", "Yes")]
    return Modal(
        "roster unit",
        "Change a unit" if unit else "Add a unit",
        "Save",
        _subject(unit),
        *([section(title=unit.label)] if isinstance(unit, Unit) else _naming(tx, agency or "")),
        choose_one("kind", "Kind", kinds, cells["kind"]),
        text("type", "Type", "Its number"),
        text("station", "Station"),
        choose_one("key_station", "Key station", answers, cells["key_station"]),
        text("staffing", "Staffing"),
        text("latitude", "Latitude", "Decimal degrees"),
        text("longitude", "Longitude", "Decimal degrees; west is negative"),
        *(text(key, sentence(known[key].label), known[key].unit) for key in figures),
    )


def _naming(tx: Tx, agency: str) -> list[Block]:
    """Only a new unit is named: history refers to the old one by its name."""
    choices = agency_choices(tx)
    return [
        choose_one("agency", "Agency", choices, agency)
        if len(choices) <= MANY
        else type_ahead("agency", "Agency", AGENCIES, agency),
        text_input("unit", "Unit", required=True, hint="Such as E21"),
    ]


def _subject(entry: Entry | None) -> str:
    return f"{reference(entry)} {version(entry)}" if entry else ""
