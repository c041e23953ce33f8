"""Whether what a session remembers is what another process would read."""

from sqlalchemy import inspect, select
from sqlalchemy.orm import Session, selectinload

from operations.base.tx import OUTLINES, WITH_TEAMS
from storage.memory import OFFERS, STATE, memory_of
from storage.tables import Alarm, Request, Seat

RELATED = {Request: WITH_TEAMS, Alarm: [selectinload(Alarm.seats)]}
STORED = {table: select(table).options(*RELATED.get(table, ())) for table in OFFERS | STATE}
HELD = select(Seat.id).where(Seat.held)


def check_remembered(tx):
    session = tx.session
    assert tx.outlines() == [tuple(row) for row in session.execute(OUTLINES)]
    kept = [row for row in session.identity_map.values() if type(row) in OFFERS | STATE]
    with Session(session.connection()) as afresh:
        stored = {
            inspect(row).key: row
            for table in {type(row) for row in kept}
            for row in afresh.scalars(STORED[table])
        }
        for row in kept:
            _compare(row, stored[inspect(row).key])
        if (seats := memory_of(session).state.get(Seat)) is not None:
            assert {seat.id for seat in seats if seat.held} == set(afresh.scalars(HELD))


def _compare(kept, stored):
    loaded, mapper = vars(kept), inspect(type(kept))
    columns = [name for name in mapper.columns.keys() if name in loaded]  # noqa: SIM118
    # By `repr`, since a time in another zone is equal, and yet adds hours differently.
    assert repr({c: loaded[c] for c in columns}) == repr({c: getattr(stored, c) for c in columns})
    for name in loaded.keys() & mapper.relationships.keys():
        assert _keys(loaded[name]) == _keys(getattr(stored, name)), (kept, name)


def _keys(related):
    rows = related if isinstance(related, list) else [related]
    return [row and inspect(row).identity for row in rows]
