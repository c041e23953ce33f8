"""A small roster in a real database, to lay files over."""

from datetime import UTC, datetime

import pytest
from sqlalchemy import select

from operations.desk import Desk
from operations.roster.importing import import_rosters
from storage.tables import Person, Request, Seat, Unit

NOW = datetime(2026, 9, 8, 21, tzinfo=UTC)
UNITS = "agency,unit,type,staffing,pump\nGLN,E21,1,4,1500\nGLN,E22,3,4,\nBRK,E11,1,4,\n"
HEADER = "name,agency,roles,slack_id,email\n"
PEOPLE = HEADER + (
    "Dispatcher 1,,coordinator,UD1,\n"
    "BC A,GLN,BC,UA,a@example.org\n"
    "BC B,GLN,BC,UB,b@example.org\n"
    "Shared Chief,SGB;SNM,fire chief,US,\n"
)


class Centre:
    def __init__(self, desk, read):
        self.desk, self.read = desk, read

    def load(self, *contents, dry_run=False, add=False):
        rosters = self.read(*contents)
        with self.desk.change() as tx:
            changes = import_rosters(tx, rosters, add)
            if dry_run:
                tx.discard()
        return changes

    def all(self, table):
        with self.desk.read() as tx:
            return tx.session.scalars(select(table)).all()

    def __getitem__(self, name):
        return next(row for row in (*self.all(Unit), *self.all(Person)) if row.name == name)

    def send(self, unit, leader):
        seat = {"ticket": 1, "agency": "GLN", "why": "", "held": True}
        request = Request(
            id=1,
            ticket=1,
            state="arrived",
            team="1201A",
            wanted=[],
            need="planned",
            formation="type1",
            method="rotation",
            details={},
            scope="",
            incident="Bridge Fire",
            place="Wrightwood",
            miles=40,
            miles_to_line=0,
            latitude=34.4,
            longitude=-117.6,
            coordinator_id=self["Dispatcher 1"].id,
            **dict.fromkeys(("opened_at", "dispatched_at", "enroute_at", "arrived_at"), NOW),
            seats=[
                Seat(post="unit", unit_id=self[unit].id, **seat),
                Seat(post="leader", person_id=self[leader].id, **seat),
            ],
        )
        with self.desk.database.writing() as session:
            session.add(request)


@pytest.fixture
def centre(verdugo, read, databases, migrated_url):
    database = databases.opened(migrated_url)
    centre = Centre(Desk(database, verdugo, lambda: NOW), read)
    centre.load(UNITS, PEOPLE)
    yield centre
    database.close()
