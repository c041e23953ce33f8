"""Saying which of a table's columns were not read."""

from collections.abc import Collection

from rules.refusal import did_you_mean
from rules.roster.health import some
from rules.roster.tables import Header, Table

ONE_BY_ONE = 6


def ignored_columns(table: Table, header: Header, heeded: Collection[int] = ()) -> list[str]:
    """`heeded` are the positions of columns that fill no field, but are looked at."""
    where = table.sheet.where
    unused = sorted(header.layout.columns.keys() - header.columns.values())
    places = [at for at in range(len(header.row.cells)) if at not in header.columns]
    unknown, warnings = [], []
    for at in places:
        heading = header.heading_at(at)
        if at in heeded:
            continue
        if heading and not header.layout.column_for(heading):
            unknown.append(heading)
        elif table.values(at):
            lack = f'the column "{heading}"' if heading else f"column {at + 1} has no heading and"
            warnings.append(f"{where}: {lack} was ignored.")
    if len(unknown) > ONE_BY_ONE:
        warnings.append(f"{where}: these columns are not known and were ignored: {some(unknown)}.")
    else:
        warnings += [
            f'{where}: the column "{heading}" is not known and was ignored.'
            + did_you_mean(heading, unused)
            for heading in unknown
        ]
    if not table.rows:
        warnings.append(f"{where}: there are no rows under the header.")
    return warnings
