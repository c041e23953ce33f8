"""One row of a list of people, with what is spread over several columns put together."""

import re

from rules.refusal import Refusal
from rules.roster import phones
from rules.roster.cells import tidy
from rules.roster.names import word_key
from rules.roster.notes import Notes
from rules.roster.people import CHIEF_HEADINGS, is_ticked, is_withheld
from rules.roster.qualifications import DOUBT, TRAINEE, as_trainee, code_for, codes_mentioned
from rules.roster.records import Caveats, Faults, Row
from rules.roster.tables import Header, cell_at

NAME_PARTS = ("first_name", "last_name", "suffix")
GONE = {
    *("deactivated", "deleted", "disabled", "inactive", "retired", "separated", "terminated"),
    *("resigned", "bot", "app"),
}


def why_left_out(header: Header, row: Row) -> str | None:
    for at in header.places("status"):
        heading, status = word_key(header.row.cells[at]), word_key(cell_at(row, at))
        if status in GONE:
            return status
        if heading == "active" and status in ("n", "no", "false", "0"):
            return "not active"
        if heading != "active" and status in ("y", "yes", "true", "1") and "status" not in heading:
            return "bot" if "bot" in heading else "deactivated"
        if heading.startswith("deactivateddate") and status:
            return "deactivated"
    if any(cell_at(row, at).strip() == "USLACKBOT" for at in header.places("slack_id")):
        return "bot"
    return None


def name_on(header: Header, row: Row) -> str:
    typed = header.cells(row)
    parts = " ".join(_tidy(typed.get(part, ""), part) for part in NAME_PARTS).strip()
    choices = (
        typed.get("name", ""),
        parts,
        typed.get("display_name", ""),
        typed.get("username", ""),
    )
    return next((choice for choice in choices if choice.strip()), "")


def person_on(header: Header, row: Row, notes: Notes) -> dict[str, str]:
    """Their cells, keyed by column name."""
    typed = {n: cell for n, cell in header.cells(row).items() if n in header.layout.columns}
    typed["name"] = name_on(header, row)
    if re.fullmatch(CHIEF_HEADINGS, word_key(header.heading("name"))):
        typed.setdefault("rank", header.heading("name"))
    if header.places("tick") or header.places("trainee_in"):
        held = [typed.get("qualifications", ""), *_ticks(header, row), *_trainee_in(header, row)]
        typed["qualifications"] = ";".join(held)
    if "phone" in typed:
        del typed["phone"]
        typed |= _phone(header, row, " ".join(typed["name"].split()), notes)
    return typed


def _ticks(header: Header, row: Row) -> list[str]:
    """Under the heading STEN, an X is STEN and a T is its trainee."""
    held = []
    for at in header.places("tick"):
        code, mark = code_for(header.row.cells[at]) or "", _tidy(cell_at(row, at), "tick")
        try:
            ticked = is_ticked(mark)
        except Refusal as refusal:
            raise Faults({header.heading_at(at): str(refusal)}) from None
        if ticked is None:
            held.append(code.removesuffix(TRAINEE) + TRAINEE)
        elif ticked:
            held.append(code)
        elif is_withheld(mark):
            held.append(" ".join([code, *(found[0] for found in DOUBT.finditer(mark.upper()))]))
    return held


def _trainee_in(header: Header, row: Row) -> list[str]:
    try:
        return as_trainee(tidy(header.cells(row).get("trainee_in", "")))
    except Refusal as refusal:
        raise Faults({"trainee_in": str(refusal)}) from None


def caveats_of(header: Header, row: Row) -> Caveats:
    ticks = (header.row.cells[at] for at in header.places("tick"))
    codes = {code for heading in ticks for code in codes_mentioned(heading)}
    has_a_list = header.places("qualifications") or header.places("trainee_in")
    number = phones.choose(_numbers(header, row)).number
    return Caveats(
        checked_for=codes if codes and not has_a_list else None,
        is_from_slack=_is_from_slack(header),
        is_a_landline=bool(number and number.preference >= phones.WORK),
    )


def _is_from_slack(header: Header) -> bool:
    is_headed_userid = word_key(header.heading("slack_id")) == "userid"
    has_handles = bool(header.places("username") or header.places("display_name"))
    return (is_headed_userid or has_handles) and not header.places("agency")


def _numbers(header: Header, row: Row) -> list[phones.Number]:
    extension = _tidy(header.cells(row).get("extension", ""), "extension")
    labels = {
        re.sub("type|label", "", word_key(header.row.cells[at])): cell_at(row, at)
        for at in header.places("phone_label")
    }
    numbers = []
    for at in header.places("phone"):
        label = labels.get(word_key(header.row.cells[at]).removesuffix("value"), "")
        cell = _tidy(cell_at(row, at), header.heading_at(at))
        numbers += phones.numbers_in(cell, header.heading_at(at), label, extension)
    return numbers


def _phone(header: Header, row: Row, name: str, notes: Notes) -> dict[str, str]:
    """Where every number is passed over, the one already known is left alone."""
    number, passed_over = phones.choose(_numbers(header, row))
    if number is None:
        for why in passed_over:
            notes.add("No phone was taken for", f"{name} ({why})")
        return {} if passed_over else {"phone": ""}
    if len(header.places("phone")) > 1:
        notes.add("Of several phones a mobile comes first. The columns used", f'"{number.heading}"')
    return {"phone": number.typed}


def _tidy(cell: str, column: str) -> str:
    try:
        return tidy(cell)
    except Refusal as refusal:
        raise Faults({column: str(refusal)}) from None
