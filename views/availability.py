"""The daily input: its prompt, its escalation and its form."""

from collections.abc import Mapping, Sequence

from operations.base.whereabouts import Whereabouts
from operations.overview.feeds import Weather
from operations.teams.availability import Input
from rules.lifecycle import Status
from rules.profile.teams import OVERHEAD
from rules.wording import listed
from storage.tables import Person, Unit
from views import coverage
from views.blocks import Button, Message, actions, context, listing, section
from views.feeds import red_flag
from views.forms import Choice, Modal, choose_many
from views.scene import Scene


def prompt(
    scene: Scene,
    last: Input,
    overdue: bool,
    weather: Weather | None,
    units: Mapping[str, list[str]] | None = None,
) -> Message:
    name, duty = scene.profile.agency_name(last.agency), scene.profile.duties.availability
    headline = f"What can {name} send today?"
    if overdue and duty:
        headline = f"{name}'s availability was due at {duty.due:%H:%M}. What can it send today?"
    return Message(
        headline,
        red_flag(scene, weather),
        section(last_input(scene, last)),
        listing("Now", coverage.unit_lines(units))
        if units and [*units] != ["in quarters"]
        else None,
        context("Until it answers, it is left out of recommendations." if overdue else ""),
        actions(*buttons(last)),
    )


def last_input(scene: Scene, last: Input) -> str:
    if last.reported_at is None:
        return "It has not reported before."
    return f"Last input, {scene.clock(last.reported_at)}: {last.summary}"


def buttons(last: Input) -> list[Button | None]:
    command = f"available {last.agency}"
    return [
        Button("Same as yesterday", f"{command} same", "primary") if last.reported_at else None,
        Button("Change" if last.reported_at else "Report", command),
        Button("None today", f"{command} none"),
    ]


def unreported(scene: Scene, phones: Mapping[str, str]) -> Message | None:
    """`phones` maps each late agency to whom to phone."""
    if not phones:
        return None
    names = {agency: scene.profile.agency_name(agency) for agency in phones}
    who = listed(names.values()) if len(names) <= 12 else f"{len(names)} agencies"
    return Message(
        f"Availability not reported: {who}.",
        section(*(f"{names[agency]}: {contacts}" for agency, contacts in phones.items())),
        context("They are left out of recommendations until they answer."),
        actions(*(Button(f"Enter {agency}", f"available {agency}") for agency in phones)),
    )


def recorded(scene: Scene, given: Input, replaced: Input | None = None) -> Message:
    """`replaced` is what the day's offer had, and the new list leaves out."""
    broken = listed(unit.name for unit in given.units if unit.out_of_service)
    gone = replaced if replaced and not replaced.is_empty else None
    return Message(
        f"{scene.profile.agency_name(given.agency)} can send: {given.summary}.",
        section(f"No longer offered: {gone.summary}.") if gone else None,
        section(f"Out of service, and not picked until put back: {broken}.") if broken else None,
        context("" if scene.profile.duties.availability else "This stands until it is changed."),
        actions(
            Button("Change", f"available {given.agency}"), _offer_again(gone) if gone else None
        ),
    )


def _offer_again(gone: Input) -> Button:
    words = [f'"{unit.name}"' for unit in gone.units]
    for post, who in gone.people.items():
        words += [post, *(f'"{person.name}"' for person in who)] if who else []
    return Button("Offer those too", f"available {gone.agency} also {' '.join(words)}")


def form(scene: Scene, roster: Input, last: Input, where: Whereabouts | None = None) -> Modal:
    people = [
        choose_many(
            post,
            "Single overhead" if post == OVERHEAD else f"{post.capitalize()}s",
            [(person.name, _placed(person.name, person, where)) for person in who],
            [person.name for person in last.people.get(post, ())],
            menu="agency people",
        )
        for post, who in roster.people.items()
    ]
    units, offered = unit_choices(roster.units, where), [unit.name for unit in last.units]
    return Modal(
        "available", "Availability", "Save", roster.agency,
        section(title=f"What can {scene.profile.agency_name(roster.agency)} send today?"),
        choose_many("units", "Units", units, offered, menu="agency units"),
        *people,
        context('Choosing nothing means "none".'),
    )  # fmt: skip


def unit_choices(units: Sequence[Unit], where: Whereabouts | None = None) -> list[Choice]:
    kinds = {unit: f"Type {unit.type} {unit.kind}" if unit.type else unit.kind for unit in units}
    return [(u.name, _placed(f"{u.name} ({kind})", u, where)) for u, kind in kinds.items()]


def _placed(name: str, who: Unit | Person, where: Whereabouts | None) -> str:
    return (
        name
        if where is None or where.status(who) == Status.QUARTERS
        else f"{name}, {where.words(who)}"
    )
