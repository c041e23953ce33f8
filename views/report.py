"""Season figures as a message, a PDF with charts, and a CSV."""

from statistics import median

from operations.overview.report import Report, Tally
from rules.wording import counted, listed
from views.blocks import Message, context, listing, section
from views.content import File, Files
from views.printing.pdf import Bars, Note, Sheet, Table, render
from views.printing.spreadsheet import Cell, spreadsheet
from views.scene import Scene

COLUMNS = {
    "Agency": 2.4, "Deployments": 1.6, "Engine-days": 1.5, "Leader turns": 1.1,
    "Trainee turns": 1.1, "Approvals given": 1.3, "Denied": 1, "Missed": 1, "Not reached": 1.1,
    "Backfills on time": 1.5, "Daily input on time": 1.7, "Median minutes to dispatch": 1.5,
}  # fmt: skip
CSV_COLUMNS = (
    *("from", "to", "agency", "deployments", "engine_days", "other_unit_days"),
    *("leader_turns", "trainee_turns"),
    *("approvals_given", "approvals_denied", "approvals_missed", "approvals_not_reached"),
    *("backfills_on_time", "backfills_due", "inputs_on_time", "inputs_due"),
    *("median_minutes_to_dispatch", "unable_to_fill"),
)
NOTE = (
    "A deployment or a turn counts on the day of its dispatch, unless it was canceled. An "
    "engine-day is 24 hours between dispatch and return. An approval is missed when the question "
    "reached the chief and got no answer in time."
)


def headline(report: Report) -> str:
    sent, days = counted(len(report.total.requests), "deployment"), report.total.engine_days
    unable = f", {counted(report.unable, 'request')} unable to fill" if report.unable else ""
    return f"{report.days}: {sent}, {days:.1f} engine-days{unable}."


def lines(scene: Scene, report: Report) -> dict[str, list[str]]:
    """Titled lines, for a phone or a terminal."""
    speeds = [
        f"{need}: median {middle}, slowest {slowest}, of {count}"
        for need, count, middle, slowest in _speeds(report)
    ]
    agencies = {scene.profile.agency_name(a): _said(t) for a, t in report.agencies.items()}
    return {
        "Minutes from request to dispatch": speeds,
        **agencies,
        "Nothing in this period": [listed(n for n, said in agencies.items() if not said)],
    }


def summary(scene: Scene, report: Report) -> Message:
    return Message(
        headline(report),
        context("The charts and the CSV are on their way to your direct messages."),
        *(listing(title, said) for title, said in lines(scene, report).items()),
        section(NOTE),
    )


def files(scene: Scene, report: Report) -> Files:
    named = {scene.profile.agency_name(code): tally for code, tally in report.agencies.items()}
    rows = [*named.items(), ("All agencies", report.total)]
    title, days = f"{scene.profile.name} season figures", report.days
    speeds = {"Need": 2, "Dispatches": 1, "Median minutes": 1, "Slowest minutes": 1}
    figures = [
        Table("", COLUMNS, [_printed(report, *row) for row in rows]),
        Table("From request to dispatch", speeds, _speeds(report)) if report.dispatches else None,
        Note(NOTE),
    ]
    charts = [
        Bars("Engine-days", {name: round(t.engine_days, 1) for name, t in named.items()}),
        Bars("Deployments", {name: len(t.requests) for name, t in named.items()}),
    ]
    sheets = [Sheet(title, charts, headline(report)), Sheet(title, figures, str(days))]
    stem = f"report-{days.first}-to-{days.last}"
    table = spreadsheet(CSV_COLUMNS, (_cells(report, *row) for row in rows))
    return Files(
        f"Season figures, {headline(report)}",
        [
            File(f"{stem}.pdf", f"{title}, {days}", render(title, sheets, landscape=True)),
            File(f"{stem}.csv", f"{title}, {days} (CSV)", table),
        ],
    )


def _said(t: Tally) -> list[str]:
    sent = f"{counted(len(t.requests), 'deployment')}, {t.engine_days:.1f} engine-days"
    sent += f", {t.other_unit_days:.1f} days of other units" if t.other_unit_days else ""
    asked = f"Approvals: {t.approved} given, {t.denied} denied, {t.missed} missed"
    asked += f", {t.not_reached} not reached" if t.not_reached else ""
    shown_if = {
        sent: t.requests or t.engine_days or t.other_unit_days,
        f"Turns: {t.leader_turns} as leader, {t.trainee_turns} as trainee": (
            t.leader_turns or t.trainee_turns
        ),
        asked: t.approved or t.denied or t.missed or t.not_reached,
        f"Backfills on time: {_of(t.backfills_on_time, t.backfills_due)}": t.backfills_due,
        f"Daily input on time: {_of(t.inputs_on_time, t.inputs_due)}": t.inputs_due,
    }
    return [line for line, shown in shown_if.items() if shown]


def _of(on_time: int, due: int) -> str:
    return f"{on_time} of {due}" if due else ""


def _speeds(report: Report) -> list[tuple[str, ...]]:
    needs: dict[str, list[float]] = {}
    for need, minutes in report.dispatches.values():
        needs.setdefault(need, []).append(minutes)
    return [
        (need.capitalize(), str(len(minutes)), f"{median(minutes):.1f}", f"{max(minutes):.1f}")
        for need, minutes in sorted(needs.items())
    ]


def _median(report: Report, tally: Tally) -> str:
    minutes = [report.dispatches[r][1] for r in tally.requests if r in report.dispatches]
    return f"{median(minutes):.1f}" if minutes else ""


def _counts(t: Tally) -> list[int]:
    return [t.leader_turns, t.trainee_turns, t.approved, t.denied, t.missed, t.not_reached]


def _printed(report: Report, name: str, t: Tally) -> list[str]:
    return [
        *(name, str(len(t.requests)), f"{t.engine_days:.1f}", *map(str, _counts(t))),
        *(_of(t.backfills_on_time, t.backfills_due), _of(t.inputs_on_time, t.inputs_due)),
        _median(report, t),
    ]


def _cells(report: Report, name: str, t: Tally) -> list[Cell]:
    days = [f"{t.engine_days:.2f}", f"{t.other_unit_days:.2f}"]
    on_time = [t.backfills_on_time, t.backfills_due, t.inputs_on_time, t.inputs_due]
    heading = [*map(str, report.days), name]
    unable = report.unable if t is report.total else None  # it is no one agency's
    return [*heading, len(t.requests), *days, *_counts(t), *on_time, _median(report, t), unable]
