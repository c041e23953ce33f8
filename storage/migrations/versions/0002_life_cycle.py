"""An explicit life cycle: trips, what a yes granted, what went, and one record for undo.

Everything is spelled out here, and nothing imported, so that later code cannot change what it does.
"""

import re
from collections import defaultdict
from datetime import UTC, datetime
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

Row = dict[str, Any]

# Each step as release 0001 named it: the step that it is, and the event that it logged.
STEPS = {
    "the request": ("request", "requested"),
    "the answer given by phone": ("answer", "approved", "denied"),
    "the change to the team": ("swap", "swapped"),
    "the correction": ("correct", "corrected"),
    "the dispatch": ("fill", "dispatched"),
    "the cancellation": ("cancel", "cancelled"),
    "the acknowledgment": ("acknowledge", "acknowledged"),
    "the answer about backfill": (
        "backfill",
        "backfilled",
        "backfill promised",
        "backfill taken on",
    ),
    "the naming of the crew": ("crew", "crew"),
    "the ticks on the checklist": ("checklist", "checklist"),
    "the list of equipment": ("checklist", "losses"),
    "the daily report": ("check in", "checkin"),
    "the request for relief": ("relieve", "relief asked"),
    "the crew change": ("relieve", "relieved"),
    "the request to move": ("move", "move asked"),
    'the report "en route"': ("leave", "enroute", "time corrected"),
    'the report "checked in at the incident"': ("arrive", "arrived", "time corrected"),
    'the report "released"': ("release", "released", "time corrected"),
    'the report "home"': ("return", "home", "time corrected"),
}
ONE_SEAT = ("release", "seat released", "seat home")
TERMS = re.compile(r" need\. Type: (?P<kind>.*)\. Severity: (?P<severity>.*)\.$", re.DOTALL)


def upgrade() -> None:
    _add_columns()
    data = _Data()
    for seat in data.seats.values():
        _freeze(data, seat)
    for request in data.rows("requests").values():
        _split_trip(request)
        _record_grants(data, request)
        _rewrite_undo(data, request)
    for seat in data.seats.values():
        seat |= _by_hand(seat["chosen"], seat)
    data.save()


def _add_columns() -> None:
    def listing(name: str, empty: str = "[]") -> sa.Column[Any]:
        return sa.Column(name, sa.JSON(), nullable=False, server_default=empty)

    def flag(name: str) -> sa.Column[Any]:
        return sa.Column(name, sa.Boolean(), nullable=False, server_default=sa.false())

    added: dict[str, list[sa.Column[Any]]] = {
        "centre": [listing("rotation"), listing("lists", "{}")],
        "requests": [
            sa.Column("county_note", sa.Text()),
            listing("freed"),
            listing("taken_back"),
            sa.Column("paused_at", sa.DateTime()),
        ],
        "seats": [
            flag("taken_off"),
            flag("excused"),
            sa.Column("went_as", sa.JSON(none_as_null=True)),
            sa.Column("leaves_at", sa.DateTime()),
            sa.Column("awaited_since", sa.DateTime()),
            sa.Column("stood_down_at", sa.DateTime()),
            listing("relief_crew"),
        ],
        "approvals": [
            listing("asked"),
            listing("granted"),
            listing("terms", "{}"),
            sa.Column("version", sa.Integer(), nullable=False, server_default="1"),
            listing("known"),
            flag("reopened"),
        ],
    }
    for table, columns in added.items():
        for column in columns:
            op.add_column(table, column)
    op.execute("ALTER TABLE seats RENAME COLUMN pinned TO chosen")


class _Data:
    """The rows, to be changed in place. Only what was changed is written back."""

    def __init__(self) -> None:
        self.bind, self.tables = op.get_bind(), sa.MetaData()
        self.tables.reflect(self.bind)
        self._read: dict[str, tuple[dict[Any, Row], dict[Any, Row]]] = {}
        self.seats, self.units = self.rows("seats"), self.rows("units")
        self.seats_of, self.approvals_of = self._by_request("seats"), self._by_request("approvals")

    def rows(self, name: str) -> dict[Any, Row]:
        if name not in self._read:
            (key,) = self.tables.tables[name].primary_key
            found = self.bind.execute(self.tables.tables[name].select().order_by(key)).mappings()
            stored = {row[key.name]: dict(row) for row in found}
            self._read[name] = stored, {number: dict(row) for number, row in stored.items()}
        return self._read[name][1]

    def log(self, request: Row) -> list[Row]:
        log = self.tables.tables["log"]
        query = sa.select(log.c.id, log.c.at, log.c.event, log.c.data).order_by(log.c.id)
        found = self.bind.execute(query.where(log.c.subject == f"R{request['id']}"))
        return [dict(row) for row in found.mappings()]

    def save(self) -> None:
        for name, (stored, rows) in self._read.items():
            table = self.tables.tables[name]
            (key,) = table.primary_key
            for number, row in rows.items():
                if changed := {c: value for c, value in row.items() if value != stored[number][c]}:
                    self.bind.execute(table.update().where(key == number), changed)

    def _by_request(self, name: str) -> dict[int, list[Row]]:
        groups = defaultdict(list)
        for row in self.rows(name).values():
            groups[row["request_id"]].append(row)
        return groups


def _iso(moment: datetime) -> str:
    return moment.replace(tzinfo=UTC).isoformat()


def _by_hand(pinned: bool, seat: Row) -> Row:
    """It also marked a seat that was kept only as the rival of an overridden exclusion."""
    chosen = pinned and seat["why"].startswith("chosen by")
    return {"chosen": chosen, "taken_off": pinned and seat["dropped"]}


def _particulars(data: _Data, seat: Row) -> Row:
    if unit := data.units.get(seat["unit_id"]):
        return {name: unit[name] for name in ("name", "kind", "type")}
    return {name: data.rows("people")[seat["person_id"]][name] for name in ("name", "rank")}


def _freeze(data: _Data, seat: Row) -> None:
    """What went is taken to be what the roster says today, there being no older record."""
    seat["excused"] = seat["override"] is not None
    if seat["dispatched_at"] is None:
        return
    seat["went_as"] = _particulars(data, seat)
    if seat["request_id"] and not seat["acknowledged_at"]:
        seat["awaited_since"] = seat["dispatched_at"]
    unit = data.units.get(seat["unit_id"])
    if unit and unit["crew_at"] and seat["held"] and seat["crews"]:
        aboard = seat["crews"][-1]
        named_since = unit["crew_at"].replace(tzinfo=UTC) >= datetime.fromisoformat(aboard["since"])
        if named_since and unit["crew"] != aboard["members"]:
            seat["relief_crew"] = unit["crew"]


def _split_trip(request: Row) -> None:
    """A step taken before a reassignment belongs to the incident that the team then had."""
    legs = [dict(leg) for leg in request["earlier"]]
    for step in ("enroute_at", "arrived_at"):
        for leg in legs:
            at = request[step]
            leg[step] = None
            if at and at.replace(tzinfo=UTC) <= datetime.fromisoformat(leg["until"]):
                leg[step], request[step] = _iso(at), None
    request["earlier"] = legs


def _record_grants(data: _Data, request: Row) -> None:
    """From the words of each question, which are all that was kept of what it showed."""
    yeses: dict[tuple[str, str], list[Row]] = {}
    for approval in data.approvals_of[request["id"]]:
        about, earlier = (approval["agency"], approval["scope"]), []
        if approval["kind"] == "outside_region":
            approval["terms"], earlier = _terms(approval), yeses.get(about, [])
        shown = _shown(data, request, approval)
        approval["asked"] = [slot for slot in shown if slot not in earlier]
        approval["granted"] = shown if approval["outcome"] == "approved" else earlier
        approval["known"] = [slot["name"] for slot in approval["granted"]]
        if approval["kind"] == "outside_region" and not approval["set_aside"]:
            yeses[about] = approval["granted"]


def _terms(approval: Row) -> Row:
    said = next(filter(None, map(TERMS.search, approval["facts"])), None)
    words = said.groupdict() if said else {"kind": "", "severity": ""}
    return {name: "" if each == "not given" else each.casefold() for name, each in words.items()}


def _shown(data: _Data, request: Row, approval: Row) -> list[Row]:
    slots: list[Row] = []
    for seat in data.seats_of[request["id"]]:
        who, is_unit = _particulars(data, seat), seat["post"] == "unit"
        name = f"{seat['agency']} {who['name']}" if is_unit else who["name"]
        slot = {"name": name, "post": seat["post"], "kind": who.get("kind"), "exact": False}
        phrase = re.escape(who["name"] if is_unit else f"{name} as {seat['post']}")
        is_named = re.search(rf" {phrase}(,| and | to )", approval["question"])
        if is_named and seat["agency"] == approval["agency"] and slot not in slots:
            slots.append(slot)
    if approval["kind"] == "outside_region":  # whoever has been renamed since
        for post, count in approval["covers"].items():
            for _ in range(count - sum(slot["post"] == post for slot in slots)):
                slots.append({"name": f"one {post}", "post": post, "kind": None, "exact": False})
    return slots


def _rewrite_undo(data: _Data, request: Row) -> None:
    """From the latest step back, since each was stored without the values that it left."""
    log = data.log(request)
    request["taken_back"] = _taken_back(log)
    log = [entry for entry in log if entry["id"] not in request["taken_back"]]
    state = dict(request)
    seats = {seat["id"]: dict(seat) for seat in data.seats_of[request["id"]]}
    records = []
    for old in reversed(request["undo"]):
        step, *events = STEPS.get(old["name"], ONE_SEAT)
        entry = next((entry for entry in reversed(log) if entry["event"] in events), None)
        log = [earlier for earlier in log if not entry or earlier["id"] < entry["id"]]
        record = {
            "step": step,
            "name": old["name"],
            "at": _iso(entry["at"] if entry else request["opened_at"]),
            "small": old.get("small", "approval" in old),
            "added": old.get("added", []),
            "entries": [entry["id"]] if entry else [],
            "outlines": {f"R{request['id']}": _outline(state, seats)},
        }
        record["changes"] = _changes(data, old, state, seats)
        records.append(record)
    request["undo"] = records[::-1]


def _taken_back(log: list[Row]) -> list[int]:
    standing: list[Row] = []
    taken = []
    for entry in log:
        if entry["event"] != "undone":
            standing.append(entry)
            continue
        _, *events = STEPS.get(entry["data"]["step"], ONE_SEAT)
        if undone := next((each for each in reversed(standing) if each["event"] in events), None):
            standing.remove(undone)
            taken.append(undone["id"])
    return taken


def _outline(request: Row, seats: dict[int, Row]) -> Row:
    return {
        "state": request["state"],
        "scope": request["scope"],
        "move": request["move"]["scope"] if request["move"] else None,
        "seats": sorted(number for number, seat in seats.items() if not seat["dropped"]),
    }


def _changes(data: _Data, old: Row, request: Row, seats: dict[int, Row]) -> list[Row]:
    """Leaves `request` and `seats` as they were before the step."""
    changes = []
    if "approval" in old:
        answer = dict(data.rows("approvals")[old["approval"]])
        changes.append(_change("approvals", answer["id"], answer, {"outcome": "pending"}))
    if before := _restorable(old.get("request", {})):
        changes.append(_change("requests", request["id"], request, before))
    for number, values in old.get("seats", {}).items():
        seat = seats[int(number)]
        changes += _crew_renamed(data, seat, values)
        changes.append(_change("seats", seat["id"], seat, _seat_before(seat, values)))
    for number in old.get("added", ()):
        seats[number]["dropped"] = True
    if "relist" in old:
        changes.append(_struck_off(data, seats[old["relist"]]))
    return changes


def _restorable(values: Row) -> Row:
    return {name: old for name, old in values.items() if name not in ("ticket", "reasons")}


def _change(table: str, key: int | str, row: Row, before: Row) -> Row:
    after = {name: _encoded(row[name]) for name in before}
    row |= before
    return {"table": table, "key": key, "before": before, "after": after}


def _encoded(value: Any) -> Any:
    return {"instant": _iso(value)} if isinstance(value, datetime) else value


def _seat_before(seat: Row, values: Row) -> Row:
    before = _restorable(values)
    if "pinned" in before or "dropped" in before:
        pinned = before.pop("pinned", seat["chosen"])
        before |= _by_hand(pinned, seat | before)
    if before.get("acknowledged_at", True) is None:
        before["awaited_since"] = _encoded(seat["dispatched_at"])
    if before.get("dispatched_at", True) is None:
        before |= dict.fromkeys(("went_as", "leaves_at", "awaited_since"))
    return before


def _crew_renamed(data: _Data, seat: Row, values: Row) -> list[Row]:
    """Or the names that were taken back would go as the unit's next crew."""
    unit, crews = data.units.get(seat["unit_id"]), values.get("crews", [])
    if not (unit and crews and len(crews) == len(seat["crews"])):
        return []
    named = {"crew": seat["crews"][-1]["members"]}
    return [_change("units", unit["id"], named, {"crew": crews[-1]["members"]})]


def _struck_off(data: _Data, seat: Row) -> Row:
    offer = dict(data.rows("availability")[seat["agency"]])
    post, who = seat["post"], seat["unit_id"] or seat["person_id"]
    still_out = [other for other in offer["left_out"].get(post, []) if other != who]
    before = {
        "reported_at": _encoded(offer["reported_at"]),
        "left_out": offer["left_out"] | {post: still_out},
    }
    if post == "unit":
        before["units"] = list(dict.fromkeys([*offer["units"], who]))
    else:
        offered = list(dict.fromkeys([*offer["people"].get(post, []), who]))
        before["people"] = offer["people"] | {post: offered}
    return _change("availability", seat["agency"], offer, before)
