"""Looking at the roster, and an administrator's changes to it."""

import re

from handlers.kit import ANYONE, Command, Handlers, Submission
from handlers.parsing.words import Words
from operations.base.access import actor
from operations.base.lookup import find_person, find_unit, is_person, is_unit
from operations.base.tx import Tx
from operations.roster import editing
from operations.roster import reading as roster
from operations.roster.reading import Entry
from rules.refusal import Refusal, did_you_mean
from rules.roster import unit_key
from rules.roster.merging import CENTRE_STAFF
from rules.roster.people import people_layout
from rules.roster.units import units_layout
from storage.tables import Person, Unit
from views import roster as views
from views import roster_forms as forms
from views.blocks import Message
from views.forms import Choice, Modal, matching

_REFERENCE = re.compile(r"(person|unit) #([0-9]{1,12})")
_PAGE = re.compile(r"(?i)(?:^| )page ([0-9]{1,6})$")
RETIRE, RESTORE = ("retire", "remove", "delete"), ("restore",)


def _show(tx: Tx, words: Words) -> Message | Modal | None:
    if words.take(*RETIRE, *RESTORE):
        roster.require_admin(tx)
        return None if words else forms.find_form()
    if words.take("add"):
        return _add(tx, words)
    if words.take("change", "edit"):
        roster.require_admin(tx)
        if not words:
            return forms.find_form()
        entry = _entry(tx, words.text())
        return (forms.unit_form if isinstance(entry, Unit) else forms.person_form)(tx, entry)
    if words.take("find") and not words:
        return forms.find_form()
    return _look(tx, words.text())


def _look(tx: Tx, typed: str) -> Message:
    turned = _PAGE.search(typed)
    page, typed = int(turned[1]) if turned else 1, _PAGE.sub("", typed)
    if not typed:
        return views.summary(tx, page)
    groups = roster.groups(tx)
    is_centre = typed.casefold() in (
        views.CENTRE,
        "centre",
        "center staff",
        "centre staff",
        "staff",
    )
    code = tx.profile.find_agency(typed) or (CENTRE_STAFF if is_centre else typed)
    if code in groups:
        roster.require_sight(tx, roster.sees_group(tx, code))
        return views.agency(tx, groups[code], page)
    entry = actor(tx) if typed.casefold() == "me" else _entry(tx, typed)
    roster.require_sight(tx, roster.sees_entry(tx, entry))
    return views.entry(tx, entry)


def _add(tx: Tx, words: Words) -> Modal:
    roster.require_admin(tx)
    words.take("a", "an")
    if not (kind := words.take("person", "unit", "engine")):
        raise Refusal("Say which: /strike roster add person, or /strike roster add unit")
    agency = words.agency(tx)
    words.end(f"roster add {kind}")
    return (forms.person_form if kind == "person" else forms.unit_form)(tx, None, agency)


def _run(tx: Tx, words: Words) -> Message:
    change = editing.retire if words.take(*RETIRE, *RESTORE) in RETIRE else editing.restore
    entry = _entry(tx, words.text())
    return views.saved(tx, entry, change(tx, entry))


def _entry(tx: Tx, typed: str) -> Entry:
    if found := _REFERENCE.fullmatch(typed):
        return roster.by_number(tx, Unit if found[1] == "unit" else Person, int(found[2]))
    words = Words(typed)
    name = words.name(tx)
    name = typed if words else name
    if is_person(tx, name) and not is_unit(tx, name):
        return find_person(tx, name)
    if is_unit(tx, name) and not is_person(tx, name):
        return find_unit(tx, name)
    visible, key = _visible(tx), unit_key(name)
    named = [entry for entry in visible if key in _spellings(entry)]
    if len(named) == 1 and not named[0].active:
        return named[0]
    if len(named) > 1:
        raise Refusal(f'"{typed}" could mean more than one. Pick it with /strike roster find')
    agencies = [agency.name for agency in tx.profile.agencies.values()]
    near = did_you_mean(typed, [*agencies, *(entry.name for entry in visible)])
    raise Refusal(f'"{typed}" is not an agency, unit or person on the roster.{near}')


def _spellings(entry: Entry) -> set[str]:
    return {unit_key(entry.name), unit_key(roster.label(entry))}


def _visible(tx: Tx) -> list[Entry]:
    """An administrator finds the retired too, after the rest."""
    if not roster.is_admin(tx):
        return [entry for entry in roster.entries(tx) if roster.sees_entry(tx, entry)]
    every = [*roster.stored(tx.session, Person), *roster.stored(tx.session, Unit)]
    return sorted(every, key=lambda entry: not entry.active)


def _edited(tx: Tx, form: Submission) -> Entry | None:
    roster.require_admin(tx)
    if not form.subject:
        return None
    reference, _, version = form.subject.rpartition(" ")
    entry = _entry(tx, reference) if reference else None
    if entry is None or forms.version(entry) != version:
        raise Refusal("This was changed after the form opened. Close it and open it again.")
    return entry


def _person_submitted(tx: Tx, form: Submission) -> Message:
    person, columns = _edited(tx, form), people_layout(tx.profile).columns
    if isinstance(person, Unit):
        raise Refusal(f"{person.label} is not a person.")
    typed = {name: ";".join(form.many(name)) for name in form.values if name in columns}
    return views.saved(tx, *editing.save_person(tx, person, typed))


def _unit_submitted(tx: Tx, form: Submission) -> Message:
    unit, columns = _edited(tx, form), units_layout(tx.profile).columns
    if isinstance(unit, Person):
        raise Refusal(f"{unit.name} is not a unit.")
    typed = {name: form.one(name) for name in form.values if name in columns}
    return views.saved(tx, *editing.save_unit(tx, unit, typed))


def _entries(tx: Tx, subject: str, typed: str) -> list[Choice]:
    return matching(forms.entry_choices(_visible(tx)), typed)


HANDLERS = Handlers(
    [
        Command(
            "roster",
            "roster",
            "The roster. Add an agency, unit or person to see more. An administrator can also "
            "type add person, add unit, change E21, retire E21 or restore E21",
            ANYONE,
            run=_run,
            show=_show,
        )
    ],
    forms={
        "roster find": lambda tx, form: _look(tx, form.one("entry")),
        "roster person": _person_submitted,
        "roster unit": _unit_submitted,
    },
    menus={
        forms.ENTRIES: _entries,
        forms.AGENCIES: lambda tx, subject, typed: matching(forms.agency_choices(tx), typed),
    },
)
