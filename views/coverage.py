"""Who is left at home: the overview, one agency, suggested move-ups and the map."""

from collections.abc import Mapping
from dataclasses import replace

from operations.coverage.stations import Address, AgencyCover, own_station, present_station
from operations.overview.coverage import AtHome
from rules.coverage.advice import Advice
from rules.coverage.stations import Station
from rules.wording import counted, few, listed, sentence, some
from storage.tables import Unit
from views.blocks import Block, Button, Message, actions, context, listing, section
from views.content import File, Files
from views.coverage_map import alt_text, draw_map
from views.scene import Scene

AGENCIES_SHOWN = 25
MAP = Button("Map", "coverage map")


def overview(scene: Scene, home: AtHome) -> Message:
    unplaced = [station.label for station in home.stations if station.point is None]
    return Message(
        headline(home),
        *suggestions(home.advice),
        agency_lines(scene, home),
        context(f"No coordinates, so left off the map: {some(unplaced)}." if unplaced else ""),
        actions(MAP, Button("Refresh", "coverage")),
    )


def headline(home: AtHome) -> str:
    at_home = sum(agency.in_quarters for agency in home.agencies)
    engines = counted(sum(agency.engines for agency in home.agencies), "engine")
    return f"{at_home} of {engines} at home. {_could_send(home)}".strip()


def _could_send(home: AtHome) -> str:
    teams = [
        counted(count, f"more Type {type_} team") for type_, count in home.teams.items() if count
    ]
    why = " Leaders are the limit." if home.is_short_of_leaders else ""
    if not teams:
        return f"No more whole teams could be sent.{why}" if home.teams else ""
    return f"Could still send {listed(teams, 'or')}.{why}"


def agency_lines(scene: Scene, home: AtHome) -> Block | None:
    lines = [_line(scene, cover) for cover in home.agencies]
    return listing("At home, worst off first", few(lines, AGENCIES_SHOWN))


def _line(scene: Scene, cover: AgencyCover) -> str:
    profile = scene.profile
    line, keep = (
        f"{profile.agency_name(cover.agency)}: {cover.words}",
        profile.agencies[cover.agency].keep,
    )
    if cover.in_quarters < keep:
        return f"{line}. Below the {keep} that it keeps"
    return f"{line}. No key station is staffed" if cover.has_lost_its_key_stations else line


def one_agency(scene: Scene, cover: AgencyCover, units: Mapping[str, list[str]]) -> Message:
    stations = [_station(station) for station in cover.stations]
    return Message(
        f"{_line(scene, cover)}.",
        listing("Stations", few(stations, 40)),
        listing("Units", unit_lines(units)),
        actions(MAP, Button("Every agency", "coverage")),
    )


def _station(station: Station) -> str:
    notes = [str(station.staffing)]
    if station.key:
        notes.append("key station")
    if station.point is None:
        notes.append("no coordinates")
    return f"{station.name}: {', '.join(notes)}"


def unit_lines(units: Mapping[str, list[str]]) -> list[str]:
    return few([f"{sentence(where)}: {some(names, 20)}" for where, names in units.items()], 15)


def suggestions(advice: Advice, with_buttons: bool = True) -> list[Block | None]:
    if not advice.moves:
        return []
    buttons = [
        _accept(f"Move {move.words}", move.mover.label, Address(move.to.agency, move.to.name))
        for move in advice.moves
    ]
    lines = [f"• {move.words}" for move in advice.moves]
    return [
        listing("Suggested move-ups", [*lines, advice.benefit]),
        actions(*buttons) if with_buttons else None,
    ]


def move_up_asked(unit: Unit, to: Address, why: str) -> Message:
    return Message(
        f"Move-up suggested: can {unit.label} cover {to.label}?",
        section(why, f"It would leave station {own_station(unit).station}."),
        context("This is advice. Nothing moves unless you or the center accept it."),
        actions(
            replace(_accept("Accept", unit.code, to), style="primary"),
            Button("Decline", f'moveup "{unit.code}" decline'),
            MAP,
        ),
    )


def move_up_closed(unit: Unit, to: Address) -> Message:
    if unit.cover and present_station(unit) == to:
        return Message(f"Accepted: {unit.label} to {to.label}.", actions(back_button(unit)))
    return Message(f"No longer asked for: {unit.label} to {to.label}.")


def back_button(unit: Unit) -> Button:
    return Button(f"{unit.name} is back", f'moveup "{unit.code}" back')


def service_buttons(unit: Unit) -> list[Button]:
    """Whichever would change something."""
    state, buttons = unit.out_of_service, []
    if not (state and state["confirmed"]):
        buttons.append(Button(f"{unit.name} out of service", f'oos "{unit.code}"'))
    if state:
        buttons.append(Button(f"{unit.name} in service", f'inservice "{unit.code}"'))
    return buttons


def breakdown(unit: Unit, is_posted: bool) -> Message | None:
    state = unit.out_of_service
    if not state or state["confirmed"]:
        settled = f"Settled: {unit.label} is {'out of' if state else 'in'} service."
        why = section(f"Reason: {state['reason']}") if state and state["reason"] else None
        buttons = actions(*service_buttons(unit)) if state else None
        return Message(settled, why, buttons) if is_posted else None
    return Message(
        f"Is {unit.label} out of service?",
        section(f"It was taken off: {state['reason']}. It is not picked until someone says."),
        actions(*service_buttons(unit)),
    )


def map_file(scene: Scene, stations: list[Station]) -> Files:
    when = scene.clock(scene.now, dated=True)
    picture, words = (
        draw_map(stations, f"{scene.profile.name} coverage", when),
        alt_text(stations, when),
    )
    return Files(f"Coverage, {when}.", [File("coverage.png", "Coverage map", picture, words)])


def _accept(label: str, unit: str, to: Address) -> Button:
    return Button(label, f'moveup "{unit}" to {to.code} suggested')
