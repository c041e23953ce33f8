"""The morning summary, and the report of agencies that cannot be reached."""

from collections.abc import Mapping, Sequence

from operations.overview.board import NextUp
from operations.overview.summary import Summary
from operations.teams.availability import Input
from rules.days import day_count
from rules.lifecycle import FINISHED, State
from rules.wording import counted, few, some
from storage.tables import Person, Request
from views import card, coverage
from views.blocks import Button, Message, actions, clip, context, listing, section
from views.board import next_team, out_and_held
from views.feeds import red_flag
from views.scene import Scene

AGENCIES_SHOWN = 25
TEAMS_SHOWN = 12


def summary(scene: Scene, day: Summary) -> Message:
    out, held = out_and_held(scene, day.requests)
    counts = f"{counted(out, 'team')} out" + (f", {held} held." if held else ".")
    if day.at_home:
        counts += f" {coverage.headline(day.at_home)}"
    today = scene.now.astimezone(scene.profile.zone)
    offering = [each for each in day.free if each.units or any(each.people.values())]
    name = scene.profile.agency_name
    empty = [name(each.agency) for each in day.free if each not in offering]
    return Message(
        f"Summary for {today:%a %b} {today.day}, {today:%H:%M}. {counts}",
        red_flag(scene, day.weather),
        coverage.agency_lines(scene, day.at_home) if day.at_home else None,
        listing("Can send", few([_offer(scene, each) for each in offering], AGENCIES_SHOWN)),
        section(
            f"Nothing free: {some(empty)}." if empty else None,
            f"No input today: {some([*map(name, day.unreported)])}." if day.unreported else None,
        ),
        section(title=next_title(day.upcoming)),
        *next_team(day.upcoming),
        listing("Teams", few([_team(scene, each) for each in day.requests], TEAMS_SHOWN)),
        actions(
            Button("Show the board", "status"), coverage.MAP, Button("Request a team", "request")
        ),
    )


def next_title(upcoming: NextUp) -> str:
    return f"Next up: {upcoming.team}" if upcoming.team else "No rotation team is free"


def progress(scene: Scene, request: Request) -> str:
    """Its day and its last report, once it is dispatched."""
    started = request.started_at
    if started is None or started > scene.now or request.state in FINISHED:
        return ""
    report = f"Last report {scene.clock(request.reported_at)}" if request.reported_at else ""
    day = f"Day {day_count(scene.profile, started, scene.now)}. "
    said = f"{report or 'No report yet'}."
    return said if request.state == State.ARRIVED else day + said  # its headline has the day


def unreachable(scene: Scene, chiefs: Mapping[str, Sequence[Person]]) -> Message | None:
    if not chiefs:
        return None
    names = {agency: scene.profile.agency_name(agency) for agency in chiefs}
    return Message(
        f"Slack reaches nobody on duty at {some([*names.values()])}. "
        "Please phone for today's availability.",
        *(
            listing(names[agency], few([*map(_phone, who)], 6) or ["No chief is on the roster."])
            for agency, who in chiefs.items()
        ),
        context("An administrator can fix the roster."),
        actions(*(Button(f"Enter {agency}", f"available {agency}") for agency in chiefs)),
    )


def _offer(scene: Scene, free: Input) -> str:
    parts = [some([unit.name for unit in free.units], 6)] if free.units else []
    parts += [counted(len(who), post) for post, who in free.people.items() if who]
    return clip(f"{scene.profile.agency_name(free.agency)}: {'; '.join(parts)}", 110)


def _team(scene: Scene, request: Request) -> str:
    return f"{clip(card.headline(scene, request), 180)}. {progress(scene, request)}".strip()


def _phone(chief: Person) -> str:
    return chief.contact if chief.phone else f"{chief.name} (no phone number on the roster)"
