"""The record of each step, from which `operations/teams/undo.py` takes it back.

A step lists every row that changed from its start until the transaction is settled. They are
caught as they are flushed, so no operation needs an inverse and none can forget a row.
"""

from datetime import UTC, datetime, timedelta
from typing import Any, TypedDict, cast

from sqlalchemy.orm.attributes import instance_state

from operations.base.access import actor, is_coordinator
from operations.base.tx import Tx
from rules.lifecycle import Step
from storage.memory import memory_of
from storage.tables import Approval, Availability, Request, Seat, Unit
from storage.tables.base import Json, Named

DEPTH = 20
# Of a request's end. After that, an undo is likelier a slip for another request.
UNDONE_WITHIN = timedelta(days=1)
Row = Request | Seat | Approval | Unit | Availability
TABLES: dict[str, type[Row]] = {
    table.__tablename__: table for table in (Request, Seat, Approval, Unit, Availability)
}
# What is worked out again after any change, or is not the step's to take back.
NEVER_RESTORED = {
    *("undo", "taken_back", "ready_at", "paused_at", "coordinator_id", "ticket"),
    *("reasons", "freed", "at_home", "shortage"),
}
ANSWER_COLUMNS = ("outcome", "reopened")


class Change(TypedDict):
    table: str
    key: int | str
    before: Json
    after: Json


class Record(TypedDict):
    step: str
    name: str  # as it ends "Taken back: ..."
    at: str
    small: bool  # only those whose own seat it changed need to hear
    changes: list[Change]
    added: list[int]  # seats, on any request
    entries: list[int]  # what it logged
    outlines: dict[str, Json]  # by code: each request that it changed, as it left it


def outline(request: Request) -> Json:
    """If this has changed since a step, that step was taken on a different team."""
    return {
        "state": str(request.state),
        "scope": request.scope,
        "move": request.move["scope"] if request.move else None,
        "seats": sorted(seat.id for seat in request.lineup),
    }


def begin_step(tx: Tx, request: Request, step: Step, name: str, small: bool = False) -> None:
    """It ends when the next begins, or when the transaction is settled."""
    end_step(tx)
    tx.session.flush()
    tx.end_step = _Draft(tx, request, step, name, small).finish


def begin_answer(tx: Tx, request: Request | None, step: Step, name: str) -> None:
    """An answer that a coordinator enters for someone, so that `undo` next takes back only that.

    The same answer from its owner is no step: it would bury a mistaken dispatch.
    """
    if request and is_coordinator(tx):
        begin_step(tx, request, step, name, small=True)


def end_step(tx: Tx) -> None:
    finish, tx.end_step = tx.end_step, None
    if finish:
        finish()


def take_last(tx: Tx, request: Request) -> Record | None:
    """The latest step, which is struck from the record."""
    end_step(tx)
    if not request.undo:
        return None
    record = cast(Record, request.undo[-1])
    request.undo = request.undo[:-1]
    request.taken_back = [*request.taken_back, *record["entries"]]
    return record


def changed_row(tx: Tx, change: Change) -> Row:
    return cast(Row, tx.session.get_one(TABLES[change["table"]], change["key"]))


def write_back(row: Row, values: Json) -> None:
    for name, value in values.items():
        setattr(row, name, _decode(row, name, value))


def is_as_left(row: Row, change: Change) -> bool:
    return all(_encode(getattr(row, name)) == value for name, value in change["after"].items())


class _Draft:
    def __init__(self, tx: Tx, request: Request, step: Step, name: str, small: bool) -> None:
        self.tx, self.request, self.step, self.name, self.small = tx, request, step, name, small
        self.logged = len(tx.entries)
        self.before: dict[Row, Json] = {}
        self.added: list[Seat] = []
        memory_of(tx.session).watcher = self._catch

    def _catch(self) -> None:
        self.added += [row for row in self.tx.session.new if isinstance(row, Seat)]
        for row in self.tx.session.dirty:
            if isinstance(row, Row) and row not in self.added:
                self.before[row] = self._overwritten(row) | self.before.get(row, {})

    def _overwritten(self, row: Row) -> Json:
        if isinstance(row, Request) and (row is not self.request or self.step == Step.REQUEST):
            return {}
        columns = ANSWER_COLUMNS if isinstance(row, Approval) else row.__table__.columns.keys()
        state, old = instance_state(row), {}
        for name in sorted((state.committed_state.keys() & columns) - NEVER_RESTORED):
            if (history := state.attrs[name].history).added:
                old[name] = next(iter(history.deleted), None)
        return old

    def finish(self) -> None:
        tx, request = self.tx, self.request
        if tx.session.new:  # for their ids
            tx.session.flush()
        else:
            self._catch()
        memory_of(tx.session).watcher = None
        if is_coordinator(tx):
            request.coordinator = actor(tx)
        changes = [change for row in self.before if (change := self._change(row))]
        if not (changes or self.added or self.step in (Step.REQUEST, Step.NOTE)):
            return
        seats = [row for row in (*self.before, *self.added) if isinstance(row, Seat)]
        requests = {request, *(seat.request for seat in seats if seat.request)}
        entries = (entry for entry, _ in tx.entries[self.logged :])
        record = Record(
            step=self.step,
            name=self.name,
            at=tx.now.isoformat(),
            small=self.small,
            changes=changes,
            added=[seat.id for seat in self.added],
            entries=[entry.id for entry in entries if entry.subject == request.code],
            outlines={each.code: outline(each) for each in requests},
        )
        request.undo = [*request.undo, dict(record)][-DEPTH:]

    def _change(self, row: Row) -> Change | None:
        old = {n: value for n, value in self.before[row].items() if getattr(row, n) != value}
        if not old:
            return None
        if isinstance(row, Availability):  # so that a newer input is never overwritten
            old.setdefault("reported_at", row.reported_at)
        return Change(
            table=row.__tablename__,
            key=row.agency if isinstance(row, Availability) else row.id,
            before={name: _encode(value) for name, value in old.items()},
            after={name: _encode(getattr(row, name)) for name in old},
        )


def _encode(value: Any) -> Any:
    return {"instant": value.astimezone(UTC).isoformat()} if isinstance(value, datetime) else value


def _decode(row: Row, name: str, value: Any) -> Any:
    if isinstance(column := row.__table__.columns[name].type, Named):
        return column.names(value)
    if isinstance(value, dict) and value.keys() == {"instant"}:
        return datetime.fromisoformat(value["instant"])
    return value


def can_come_back(tx: Tx, request: Request) -> bool:
    """Whether it was canceled recently enough for that to be undone."""
    return bool(request.cancelled_at and tx.now - request.cancelled_at <= UNDONE_WITHIN)
