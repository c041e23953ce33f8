"""The command worksheet as a PDF. Whatever was not recorded is left as room to write in."""

from collections.abc import Sequence
from datetime import datetime
from functools import partial
from itertools import zip_longest

from operations.alarms import standing
from operations.alarms.command import SIZE_UP
from operations.alarms.lookup import labels
from operations.alarms.mayday import DETAILS
from operations.alarms.worksheet import members
from rules.times import clock_text
from rules.wording import sentence
from storage.tables import Alarm, LogEntry
from storage.tables.base import Json
from views.alarms.card import calls, marks_so_far
from views.content import File, Files
from views.log_pages import entry_text
from views.printing.pdf import Fields, Note, Part, Sheet, Table, font_warning, render
from views.scene import Scene


def worksheet(scene: Scene, alarm: Alarm, log: Sequence[LogEntry]) -> Files:
    time, title = partial(_time, scene, alarm), f"Command worksheet, {alarm.code}"
    entries = [(time(entry.at), entry.by, entry_text(entry)) for entry in log]
    checklists = (
        _ticks(scene, alarm, sentence(name), items, alarm.checklists.get(name, {}))
        for name, items in scene.profile.alarms.checklists.items()
    )
    history = Table("Log", {"Time": 1, "By": 2, "Entry": 9}, entries)
    sheets = [
        Sheet("Command worksheet", _record(scene, alarm), alarm.title),
        *(_mayday(scene, alarm, number) for number in range(1, len(alarm.maydays) + 1)),
        Sheet("Checklists and log", [*checklists, history], alarm.title),
    ]
    footer = f"{scene.profile.name} · printed {scene.clock(scene.now, dated=True)} · local time"
    file = File(f"{alarm.code}-command-worksheet.pdf", title, render(title, sheets, footer))
    return Files(f"The command worksheet for {alarm.title}.{font_warning(sheets)}", [file])


def _record(scene: Scene, alarm: Alarm) -> list[Part | None]:
    profile, command, time = scene.profile, alarm.command, partial(_time, scene, alarm)
    units = [
        (
            seat.label, standing.class_label(profile, seat.unit), call,
            str(standing.aboard(profile, seat, scene.now) or ""),
            *map(time, (seat.dispatched_at, seat.acknowledged_at, seat.arrived_at, seat.home_at)),
        )
        for call, seats in calls(alarm).items()
        for seat in seats
        if seat.unit and seat.dispatched_at
    ]  # fmt: skip
    sectors = [
        (name, sector["supervisor"], labels(members(alarm, name)), sector["where"])
        for name, sector in alarm.sectors.items()
    ]
    columns = {"Unit": 1.8, "Class": 2.4, "Called by": 2.6, "Crew": 0.9}
    columns |= dict.fromkeys(("Sent", "Resp.", "Scene", "Clear"), 1.1)
    return [
        Fields(
            {
                "Date": f"{alarm.opened_at.astimezone(profile.zone):%Y-%m-%d}",
                "Dispatched": time(alarm.dispatched_at),
                "First arrival": time(alarm.first_arrival),
                "Closed": time(alarm.closed_at),
                "Command": command.get("name"),
                "Commander": command.get("holder"),
                "Command post": command.get("post"),
                "Terminated": time(alarm.terminated_at),
            }
            | {name.capitalize(): alarm.size_up.get(name) for name in SIZE_UP},
            across=4,
        ),
        Table("Units", columns, units, blank_rows=3),
        Table(
            "Divisions and groups",
            {"Name": 3, "Supervisor": 2, "Units": 4, "Where": 3}, sectors, blank_rows=4,
        ),
        Table(
            "Updates and accountability checks",
            {"Time": 1, "Mark": 2, "Accounted for": 2, "Update": 7}, _checks(scene, alarm), 3,
        ),
        Table("Water supply", {"What": 1, "Noted": 5}, list(alarm.water.items()))
        if alarm.water
        else None,
        Note(f"The dispatcher's record, made from the radio. {profile.alarms.note}"),
    ]  # fmt: skip


def _checks(scene: Scene, alarm: Alarm) -> list[tuple[str, ...]]:
    marks = marks_so_far(scene, alarm)
    names = {
        m.answered_at: f"{m.minutes} min" + (", late" if m.outcome == "late" else "") for m in marks
    }
    rows = [(m.at, f"{m.minutes} min, {m.outcome}", "", "") for m in marks if m.answered_at is None]
    for check in alarm.checks:
        at = datetime.fromisoformat(check["at"])
        rows.append((at, names.get(at, ""), "All" if check["accounted"] else "NO", check["report"]))
    return [(_time(scene, alarm, at), *rest) for at, *rest in sorted(rows)]


def _mayday(scene: Scene, alarm: Alarm, number: int) -> Sheet:
    record, time = alarm.maydays[number - 1], partial(_time, scene, alarm)
    fields = {"Called": time(record["at"]), "Cleared": time(record["cleared_at"])}
    fields["Recorded by"] = record["by"]
    fields |= {name.capitalize(): record["details"].get(name) for name in (*DETAILS, "heard")}
    steps = _ticks(scene, alarm, "Steps", scene.profile.alarms.mayday, record["steps"])
    return Sheet(f"Mayday {number}", [Fields(fields), steps], alarm.title)


def _ticks(scene: Scene, alarm: Alarm, title: str, items: Sequence[str], ticks: Json) -> Table:
    """In two columns, read downwards."""
    cells = [
        (item, _time(scene, alarm, ticks.get(item))) for item in dict.fromkeys([*items, *ticks])
    ]
    half = (len(cells) + 1) // 2
    rows = [(*a, *b) for a, b in zip_longest(cells[:half], cells[half:], fillvalue=("", ""))]
    return Table(title, {"Item": 5, "Done": 1, "Item ": 5, "Done ": 1}, rows)


def _time(scene: Scene, alarm: Alarm, at: datetime | str | None) -> str:
    """With its day, where that is not the day on which the alarm was opened."""
    moment = datetime.fromisoformat(at) if isinstance(at, str) else at
    return clock_text(moment, alarm.opened_at, scene.profile.zone) if moment else ""
