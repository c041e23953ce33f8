"""Writes the fixture in `e3cd06c/` by driving that release's own code.

    git worktree add ../released e3cd06c
    PYTHONPATH=../released python tests/release/write_database.py tests/release/e3cd06c

The imports and commands here are that release's, so they do not follow later changes.
"""

import json
import sqlite3
import sys
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from operations.export import export

from bot.training import drill
from operations.desk import Desk
from practice.standin import StandIn
from rules.profile import load_profile
from rules.profile.loading import SHIPPED
from storage.database import Database, latest_revision
from tests.harness import Centre, still_clock


def do(desk, *commands, who=None):
    """A minute apart, so that no two steps share a time. A refusal logs nothing."""
    for words in commands:
        desk.skip(minutes=1)
        enter(desk, words, who)
        desk.catch_up()


def enter(desk, words, who=None):
    member, logged = who or desk.coordinator, len(desk.events())
    desk.slack.command(member.id, words)
    assert len(desk.events()) > logged, f"{words}: {member.answer.shown}"


def cover(desk, code):
    """Or the reminders would be most of the fixture."""
    enter(desk, f"backfill {' '.join(desk.request(code).units)} done")
    desk.catch_up()


def tuesday(desk):
    do(desk, "request planned Canyon Fire at Malibu order CA-LAC-001234", "fill R1", "enroute R1")
    cover(desk, "R1")

    do(desk, "request planned Oak Fire at Ojai", "fill R2", "enroute R2", "cancel R2 fire is out")

    do(desk, "request planned Ridge Fire at Santa Clarita")
    do(desk, "crew E81 Captain First Crew, Engineer First Crew early", "fill R3", "enroute R3")
    cover(desk, "R3")

    do(desk, "request planned Mesa Fire at Palmdale type 3", "fill R4", "enroute R4")
    cover(desk, "R4")
    do(desk, "reassign R4 Lake Fire at Castaic", "approve R4")

    do(desk, "request planned Creek Fire at Acton send 1 water tender", "cancel R5 not needed")

    desk.skip_to("1600")
    do(desk, "arrived R1", "arrived R3", "arrived R4", "checkin R1 holding the south flank")
    desk.skip_to("2000")
    do(desk, "release R1")
    desk.skip_to("2130")
    do(desk, "home R1")


def wednesday(desk):
    desk.skip_to("0730")
    desk.offer(others="all")
    do(desk, "checkin R4 mopping up")
    do(desk, "checkin R3 structure defense on Division C", who=desk.leader("R3"))
    do(desk, "relief R3 E81 fatigue", "approve R3")
    do(desk, "crew E81 Captain Second Crew, Engineer Second Crew", "relieved R3 E81")

    desk.skip_to("1000")
    do(desk, "reassign R3 Grade Fire at Simi Valley", who=desk.leader("R3"))
    do(desk, "approve R3", who=desk.member("UAREA"))
    do(desk, "checkin R3 meant for another team", "undo R3", "checkin R3 laying hose at the ranch")

    desk.skip_to("1300")
    do(desk, "request planned Bridge Fire at Wrightwood report 9/11 1400")
    do(desk, "approve R6 GLN", who=desk.fire_chief("GLN"))
    desk.approve_all("R6")

    do(desk, "request planned Valley Fire at Calabasas", "fill R7", "enroute R7")
    do(desk, "request planned Pass Fire at Moorpark", "fill R8", "enroute R8")
    do(desk, "alarm structure at 12 Main St, Glendale hydrants", "fill A1")


def last_minutes(desk):
    """All within ten minutes of the snapshot, so that each step can still be taken back."""
    do(desk, "request planned Line Fire at Highland")
    do(desk, "deny R9 PAS", who=desk.fire_chief("PAS"))
    do(desk, "approve R9 GLN")

    enter(desk, "request planned Hill Fire at Agoura Hills send 2 engines")
    first, second = desk.request("R10").units
    enter(desk, f"swap R10 {first} E57")
    enter(desk, f"swap R10 {second} E91 commander asked for it")
    enter(desk, f"command A1 establish {desk.export()['alarms'][0]['units'][0]['unit']}")

    do(desk, f"swap R7 {desk.request('R7').units[0]} E56 pump failed")
    enter(desk, "checkin R3 moved to the orchard", who=desk.leader("R3"))
    do(desk, "release R4", "cancel R8 turned around")
    desk.skip(minutes=2)

    # Nothing is sent from here on, as when the bot is stopped for an upgrade.
    enter(desk, "request planned Flat Fire at Lancaster send 1 water tender")
    enter(desk, "alarm medical at 40 Oak St, Pasadena")
    enter(desk, "fill R6")


def raw_tables(file):
    with closing(sqlite3.connect(file)) as database:
        names = database.execute("SELECT name FROM sqlite_master WHERE type = 'table'").fetchall()
        for (name,) in sorted(names):
            rows = database.execute(f"SELECT * FROM {name} ORDER BY 1")
            yield name, [[column[0] for column in rows.description], *rows]


def lines(items):
    compact = (json.dumps(item, ensure_ascii=False, separators=(",", ":")) for item in items)
    return "[\n" + ",\n".join(compact) + "\n]"


def snapshot(desk, file):
    tables = ",\n".join(f'"{name}": {lines(rows)}' for name, rows in raw_tables(file))
    posted = (m for m in desk.slack.workspace.messages.values() if not m.only_for)
    with desk.bot.desk.read() as tx:
        exported = "".join(export(tx))
    return {
        "database.json": f'{{"at": "{desk.clock().isoformat()}", "tables": {{\n{tables}\n}}}}\n',
        "export.json": exported,
        "slack.json": lines({"channel": m.channel} | m.payload for m in posted) + "\n",
        "verdugo.toml": (SHIPPED / "verdugo.toml").read_text(encoding="utf-8"),
    }


def main(out):
    assert latest_revision() == "0001", "Put a checkout of e3cd06c on PYTHONPATH."
    clock = still_clock()
    with TemporaryDirectory() as folder, StandIn(now=clock) as slack:
        file = Path(folder, "release.db")
        empty = Desk(Database(f"sqlite:///{file}"), load_profile("verdugo"), clock)
        empty.database.migrate()
        drill.load_roster(empty, drill.sample_rosters("verdugo"))
        drill.offer_everything(empty)
        empty.database.close()

        desk = Centre(slack, clock, f"sqlite:///{file}", "verdugo")
        for part in (tuesday, wednesday, last_minutes):
            part(desk)
        assert slack.refused == []
        out.mkdir(exist_ok=True)
        for name, text in snapshot(desk, file).items():
            (out / name).write_text(text, encoding="utf-8")
        desk.stop()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
