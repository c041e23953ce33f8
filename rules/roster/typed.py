"""A stored record as the cells that would be read back into it."""

from rules.roster.records import Fields


def as_cells(record: Fields) -> dict[str, str]:
    """Keyed by column name, for a unit or a person."""
    fields = record | record.get("capabilities", {})
    if "agencies" in fields:
        fields["agency"] = fields.pop("agencies")
    else:
        fields["unit"] = fields.pop("name")
    return {
        column: as_cell(value)
        for column, value in fields.items()
        if column not in ("active", "capabilities")
    }


def as_cell(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        value = [f"{course} {on or ''}".strip() for course, on in value.items()]
    if isinstance(value, list):
        return ";".join(value)
    return "" if value is None else str(value)
