"""One person's record."""

import re
from collections.abc import Mapping
from datetime import date
from functools import partial

from rules.courses import course_gaps
from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal
from rules.roster import cells
from rules.roster.columns import AGENCY_HEADINGS, Column, Layout, agency
from rules.roster.names import word_key
from rules.roster.records import Faults, Fields

ROLES = {
    "admin": "administrator",
    "coordinator": "co-ordinator, dispatcher, dispatch, strike team coordinator",
    "area_coordinator": "area coord",
    "zone_coordinator": "zone coord",
    "duty_chief": "duty officer, zone duty chief",
    "fire_chief": "chief of department",
    "battalion_chief": "bc, batt chief, bat chief, battalion",
}
SCHEDULES = {
    "shift": "shifts, on shift, 56, 56-hour, 56 hours, 56 hr, platoon",
    "40-hour": "40, 40 hours, 40 hr, 40 hrs, 40h, forty-hour, days, day, staff",
}
RANKS = {"bc": "battalion chief", "battchief": "battalion chief", "capt": "captain"}
TOTAL = re.compile(r"(?i)(grand |sub-?)?totals?[:\d ]*")


def parse_person(profile: Profile, typed: Mapping[str, str]) -> Fields:
    """From text keyed by column name to the fields of a Person. Raises Faults."""
    return read_person(people_layout(profile), typed)


def read_person(layout: Layout, typed: Mapping[str, str]) -> Fields:
    fields = layout.read(typed)
    if "agency" in fields:
        fields["agencies"] = fields.pop("agency")
        if not fields["agencies"] and set(fields.get("roles", ())) & set(AGENCY_ROLES):
            raise Faults({"agency": "A chief needs an agency. Only centre staff have none."})
    # Such a row would count as centre staff, and so retire those who are not listed.
    bare = {"agencies", "roles"} <= fields.keys() and sum(map(bool, fields.values())) == 1
    if bare or (TOTAL.fullmatch(fields["name"]) and not fields.get("roles")):
        raise Faults(
            {
                "name": f'"{fields["name"]}" looks like a heading or a total, not a person. '
                "Delete the row, or fill it in."
            }
        )
    return fields


def people_layout(profile: Profile) -> Layout:
    roles = {
        role: f"{others}, {profile.title(role)}".rstrip(", ") for role, others in ROLES.items()
    }
    return Layout(
        "people",
        [
            Column("name", cells.text, "full name, person, member, employee, employee name", True),
            Column("agency", partial(_agencies, profile), AGENCY_HEADINGS),
            Column("roles", partial(_roles, roles), "role, access, permissions"),
            Column("rank", _rank, "title, job title, position"),
            Column(
                "qualifications",
                _qualifications,
                "qualification, quals, qual, certifications, certs, ics qualifications",
            ),
            Column("courses", _courses, "course, training, classes, course records"),
            Column("schedule", _schedule, "work schedule, hours, work week"),
            Column("shift", _shift, "platoon, shift letter"),
            Column(
                "minutes_to_staging",
                partial(cells.whole_number, least=0, most=24 * 60),
                "mins to staging, time to staging, staging minutes, travel minutes",
            ),
            Column(
                "slack_id",
                cells.slack_id,
                "slack, slack user, slack user id, slack member id, member id",
            ),
            Column("email", cells.email, "email address, mail, work email"),
            Column(
                "phone",
                cells.phone,
                "phone number, phone no, telephone, tel, mobile, mobile phone, mobile number, "
                "cell, cell phone, cell number",
            ),
        ],
    )


def person_warnings(profile: Profile, person: Fields, today: date) -> list[str]:
    """What is doubtful about a whole record, though not wrong enough to refuse."""
    held = person["qualifications"]
    warnings = [
        f"holds {qualification}, but the course records show: {'; '.join(gaps)}"
        for qualification in held
        if (gaps := course_gaps(profile, qualification, person["courses"], held, today))
    ]
    if not person["agencies"] and (not person["roles"] or set(person["roles"]) & set(AGENCY_ROLES)):
        warnings.append("has neither an agency nor a role at the centre")
    return warnings


def _agencies(profile: Profile, cell: str) -> list[str]:
    if code := profile.find_agency(cell):
        return [code]
    if word_key(cell) == word_key(profile.name):
        return []
    return sorted({agency(profile, part) for part in cells.several(cell.replace("/", ";"))})


def _roles(roles: Mapping[str, str], cell: str) -> list[str]:
    named = cells.several(re.sub(r"[/&+]| and ", ";", cell))
    found = {cells.one_of(part, roles, "a role") for part in named}
    return [role for role in roles if role in found]


def _rank(cell: str) -> str | None:
    rank = cells.text(cell)
    return rank and RANKS.get(word_key(rank), rank.lower().replace("_", " "))


def _qualifications(cell: str) -> list[str]:
    """`sten-t`, `STEN (T)` and `STEN trainee` are all STEN(T)."""
    trainee = r"[-_ ]*\( ?T(RAINEE)? ?\)$|[-_ /]+T(RAINEE)?$"
    return sorted({re.sub(trainee, "(T)", part.upper()) for part in cells.several(cell)})


def _courses(cell: str) -> dict[str, str | None]:
    taken: dict[str, str | None] = {}
    for entry in cells.several(cell):
        course, on = entry, None
        if found := re.fullmatch(r"(.*?)[ :=(]*(?<![\w-])(\d+)[-/.](\d+)[-/.](\d+)\)?", entry):
            course, on = found[1], _day(entry, found[2], found[3], found[4])
        if not course:
            raise Refusal(f'"{entry}" has no course. Write it as RT-130 2026-04-01.')
        course = re.sub(r"^([A-Z]{1,3})[- ]?(?=\d)", r"\1-", course.upper())
        taken[course] = max(on or "", taken.get(course) or "") or None
    return dict(sorted(taken.items()))


def _day(entry: str, year: str, month: str, day: str) -> str:
    try:
        return date.fromisoformat(f"{year}-{month:0>2}-{day:0>2}").isoformat()
    except ValueError:
        raise Refusal(f'"{entry}" needs its date as year-month-day: RT-130 2026-04-01.') from None


def _schedule(cell: str) -> str | None:
    return cells.one_of(cells.label(cell) or "", SCHEDULES, "a schedule") if cell else None


def _shift(cell: str) -> str | None:
    letter = re.sub("shift|platoon", "", word_key(cell)).upper()
    if cell and not re.fullmatch("[A-Z]", letter):
        raise Refusal(f'"{cell}" is not a shift. Use one letter, such as A.')
    return letter or None
