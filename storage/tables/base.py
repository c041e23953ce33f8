"""Column types and naming that are the same on SQLite and PostgreSQL."""

import secrets
from collections.abc import Callable
from datetime import UTC, datetime
from enum import StrEnum
from functools import cache
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, Index, MetaData, Text, TypeDecorator, event, text
from sqlalchemy.orm import DeclarativeBase
from sqlalchemy.sql.schema import CallableColumnDefault, ScalarElementColumnDefault

from rules.events import Event, Notice
from rules.lifecycle import AlarmState, Ground, Outcome, State

Json = dict[str, Any]


class Instant(TypeDecorator[datetime]):
    """Stored in UTC with no zone, because SQLite would silently drop one."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Named(TypeDecorator[Any]):
    """An enum, stored as its value. Text that is none of them is kept as it is, never refused."""

    impl = Text
    cache_ok = True

    def __init__(self, names: type[StrEnum]) -> None:
        super().__init__()
        self.names = names
        self._members = {member.value: member for member in names}

    def process_bind_param(self, value: Any, dialect: Dialect) -> str | None:
        return None if value is None else str(value)

    def process_result_value(self, value: Any, dialect: Dialect) -> Any:
        return self.member(value)

    def member(self, value: Any) -> Any:
        return self._members.get(value, value)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        str: Text,
        datetime: Instant,
        Json: JSON(none_as_null=True),
        list[Json]: JSON,
        list[str]: JSON,
        list[int]: JSON,
        **{names: Named(names) for names in (State, AlarmState, Outcome, Ground, Event, Notice)},
    }


@event.listens_for(Base, "init", propagate=True)
def _start_with_defaults(row: Base, *_: object) -> None:
    """A new row then reads as it will once stored. An unset column is also slow to read."""
    fixed, made = _defaults(type(row))
    vars(row).update(fixed)
    vars(row).update((name, make(None)) for name, make in made.items())


@cache
def _defaults(table: type[Base]) -> tuple[Json, dict[str, Callable[[Any], Any]]]:
    fixed: Json = {}
    made: dict[str, Callable[[Any], Any]] = {}
    for name, column in table.__mapper__.columns.items():
        if isinstance(column.default, CallableColumnDefault):
            made[name] = column.default.arg
        elif isinstance(column.default, ScalarElementColumnDefault):
            fixed[name] = column.default.arg
        elif column.nullable and column.default is None:
            fixed[name] = None
    return fixed, made


def only_one(name: str, *columns: str, where: str) -> Index:
    """A unique index over the rows that meet a condition."""
    condition = text(where)
    return Index(name, *columns, unique=True, sqlite_where=condition, postgresql_where=condition)


def new_stamp() -> str:
    """Tells a row from another that has its number, after a restore or in another database."""
    return secrets.token_hex(4)
