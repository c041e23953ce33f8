"""Which columns to believe, where a heading is vague or several give the same thing."""

import re
from collections.abc import Callable

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster.agencies import agency_in
from rules.roster.cells import NOTHING, YES, tidy
from rules.roster.designators import describe, is_kind_word, is_unit_name
from rules.roster.names import unit_key, word_key
from rules.roster.people import QUALIFIED
from rules.roster.qualifications import codes_mentioned
from rules.roster.tables import Header, Table, cell_at
from rules.wording import listed

PHONE_DIGITS = 10
MAY_REPEAT = {"phone", "phone_label", "tick", "status"}
# Headings that give way to any other for the same column.
SECOND_BEST = {
    "agency": r"city|jurisdiction",
    "rank": r"title|position",
    "email": r".*[2-9].*|(home|personal).*",
    "station": r"name|.*name|label",
    "latitude": r"(point)?y.*",
    "longitude": r"(point)?x.*",
}


def borne_out(table: Table, header: Header) -> Header:
    columns = {at: name for at, name in header.columns.items() if _is_borne_out(table, header, at)}
    return header._replace(columns=columns)


def choose_columns(profile: Profile, table: Table, header: Header) -> Header:
    header = _with_kinds(table, header._replace(columns=dict(header.columns)))
    for name in set(header.columns.values()) - MAY_REPEAT:
        rivals = header.places(name)
        if len(rivals) > 1 and not (name == "unit" and _is_one_for_each_kind(header)):
            best = _best(profile, table, header, name, rivals)
            for at in set(rivals) - {best}:
                del header.columns[at]
    return header


def _is_borne_out(table: Table, header: Header, at: int) -> bool:
    """A vague heading, such as X or User ID, counts only if what is under it fits."""
    heading, name = header.row.cells[at], header.columns[at]
    if not header.layout.is_vague(heading):
        return True
    values = table.values(at)
    if name == "unit":
        return _are_units([value for value in values if value.casefold() not in NOTHING])
    if name == "name":
        return _are_the_only_names(header, values)
    if name == "phone":
        return any(len(re.findall(r"\d", value)) >= PHONE_DIGITS for value in values)
    if name == "trainee_in" or re.fullmatch(QUALIFIED, word_key(heading)):  # else yes or no
        return any(map(codes_mentioned, values))
    return _read_well_enough(header, name, values)


def _are_the_only_names(header: Header, values: list[str]) -> bool:
    has_others = len(header.places("name")) > 1 or header.places("last_name")
    return not has_others and any(" " in value for value in values)


def _read_well_enough(header: Header, name: str, values: list[str]) -> bool:
    fitting = sum(_reads(header.layout.reader(name), value) for value in values)
    if name == "agency":
        return bool(fitting)
    if name == "slack_id" and not all(map(str.isupper, values)):  # a login, such as wsample1
        return False
    if name == "tick" and any(value.casefold() in YES for value in values):
        return True  # so that a cell which is no check mark is refused by name
    if name in ("kind", "type", "tick"):
        return bool(values) and fitting == len(values)
    return 2 * fitting > len(values)


def _are_units(values: list[str]) -> bool:
    """Under Truck, the same small number twice is a count of trucks."""
    digits = [value[0] for value in values if re.fullmatch(r"\d([.,]0+)?", value)]
    are_counts = "0" in digits or (len(digits) == len(values) and len(set(digits)) < len(digits))
    return bool(values) and not are_counts and all(re.search(r"\d", value) for value in values)


def _with_kinds(table: Table, header: Header) -> Header:
    """Beside a Unit column, an Apparatus column of words such as Engine gives the kind."""
    for at in header.places("unit"):
        if len(header.places("unit")) == 1 or _is_one_for_each_kind(header):
            break
        values = table.values(at)
        if values and all(map(_is_a_kind, values)) and not header.places("kind"):
            header.columns[at] = "kind"
        elif header.layout.is_vague(header.row.cells[at]):
            del header.columns[at]
    return header


def _is_a_kind(value: str) -> bool:
    described = describe(value)
    return bool(described and described.rig) and not is_unit_name(value)


def _is_one_for_each_kind(header: Header) -> bool:
    """As in Station, Engine, Truck, Medic. A type could then belong to any of them."""
    by_kind = all(is_kind_word(header.row.cells[at]) for at in header.places("unit"))
    return by_kind and not header.places("type") and not header.places("kind")


def _best(profile: Profile, table: Table, header: Header, name: str, rivals: list[int]) -> int:
    def has_agencies(at: int) -> bool:
        return any(agency_in(profile, value) for value in table.values(at))

    def is_first_choice(at: int) -> bool:
        return not re.fullmatch(SECOND_BEST.get(name, ""), word_key(header.row.cells[at]))

    def is_plain(at: int) -> bool:
        return not header.layout.is_vague(header.row.cells[at])

    tests: list[Callable[[int], object]] = [table.values, is_first_choice, is_plain]
    if name == "agency":
        # A contact's Department may be Operations. But City must not stand in for a misspelling.
        tests = [table.values, is_first_choice, has_agencies, is_plain]
    for test in tests:
        rivals = list(filter(test, rivals)) or rivals
    if len(rivals) > 1:
        _require_agreement(profile, table, header, name, rivals)
    return rivals[0]


def _require_agreement(
    profile: Profile, table: Table, header: Header, name: str, rivals: list[int]
) -> None:
    def meaning(cell: str) -> str:
        if name == "agency":
            return agency_in(profile, cell) or word_key(cell)
        return unit_key(cell) if name == "unit" else " ".join(cell.casefold().split())

    for row in table.rows:
        if len({meaning(cell_at(row, at)) for at in rivals}) > 1:
            headings = [f'"{header.heading_at(at)}"' for at in rivals[:5]]
            raise Refusal(
                f"the columns {listed(headings)} each give the {name.replace('_', ' ')}, "
                f"and differ in row {row.number}. Keep one."
            )


def _reads(read: Callable[[str], object], value: str) -> bool:
    try:
        read(tidy(value))
    except Refusal:
        return False
    return True
