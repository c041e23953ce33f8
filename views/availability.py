"""The daily input: its prompt, its escalation and its form."""

from collections.abc import Mapping, Sequence

from operations.overview.feeds import Weather
from operations.staffing.readiness import crew_today
from operations.teams.availability import Input
from rules.wording import listed
from storage.tables import Unit
from views.blocks import Button, Message, actions, context, section
from views.feeds import red_flag
from views.forms import Choice, Modal, choose_many, text_input
from views.scene import Scene


def prompt(scene: Scene, last: Input, overdue: bool, weather: Weather | None) -> Message:
    name, duty = scene.profile.agency_name(last.agency), scene.profile.duties.availability
    headline = f"What can {name} send today?"
    if overdue and duty:
        headline = f"{name}'s availability was due at {duty.due:%H:%M}. What can it send today?"
    return Message(
        headline,
        red_flag(scene, weather),
        section(last_input(scene, last)),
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


def recorded(scene: Scene, given: Input) -> Message:
    return Message(
        f"{scene.profile.agency_name(given.agency)} can send: {given.summary}.",
        context("" if scene.profile.duties.availability else "This stands until it is changed."),
        actions(Button("Change", f"available {given.agency}")),
    )


def form(scene: Scene, roster: Input, last: Input) -> Modal:
    people = [
        choose_many(
            post,
            f"{post.capitalize()}s",
            [(person.name, person.name) for person in who],
            [person.name for person in last.people.get(post, ())],
            menu="agency people",
        )
        for post, who in roster.people.items()
    ]
    offered = [unit.name for unit in last.units]
    return Modal(
        "available", "Availability", "Save", roster.agency,
        section(title=f"What can {scene.profile.agency_name(roster.agency)} send today?"),
        choose_many("units", "Units", unit_choices(roster.units), offered, menu="agency units"),
        *people,
        context('Choosing nothing means "none".'),
    )  # fmt: skip


def unit_choices(units: Sequence[Unit]) -> list[Choice]:
    return [(u.name, f"{u.name} ({f'Type {u.type} ' if u.type else ''}{u.kind})") for u in units]


def crew_form(scene: Scene, units: Sequence[Unit]) -> Modal:
    hint = 'One person a line, rank first. Add "early" for someone who will need early relief.'
    inputs = [
        text_input(
            unit.code,
            unit.label,
            "\n".join(
                f"{m['rank']} {m['name']}".strip() + " early" * m["early_relief"]
                for m in crew_today(scene.profile, unit, scene.now)
            ),
            hint=hint,
            lines=True,
            longest=2000,
        )
        for unit in units
    ]
    return Modal("crew", "Name the crew", "Save", "", *inputs)
