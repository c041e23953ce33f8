"""One person's record."""

import re
from collections.abc import Mapping
from datetime import date
from functools import lru_cache, partial

from rules.courses import course_gaps
from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal
from rules.roster import cells, phones, ranks
from rules.roster.agencies import agency_in, is_center
from rules.roster.cells import TOTAL
from rules.roster.columns import AGENCY_HEADINGS, Column, Layout, agency
from rules.roster.names import word_key
from rules.roster.qualifications import (
    DOUBT,
    as_trainee,
    code_for,
    qualification_doubts,
    read_qualifications,
)
from rules.roster.records import Faults, Fields

RANKS = ranks.RANKS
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
    "shift": "shifts, on shift, 56, 56-hour, 56 hours, 56 hr, platoon, 48/96, 24 hour",
    "40-hour": "40, 40 hours, 40 hr, 40 hrs, 40h, forty-hour, days, day, staff, "
    "admin, administration, administrative, day shift, m-f, mon-fri, weekdays, 4/10, 9/80, 5/8",
}
NAME_HEADINGS = (
    "full name, person, member, employee, employee name, real name, member name, contact name"
)
CHIEF_HEADINGS = r"(fire|battalion)chief"  # over names, which gives their rank too
STATUS_HEADINGS = (
    "account type, account status, employment status, active, deactivated, deactivated date, "
    "deleted, is bot"
)
_POSITIONS = r"(positions?|quals?|qualifications?|as|in|for)?"
QUALIFIED = rf"(fully)?qualified{_POSITIONS}"
SHIFT_LETTER = re.compile(r"(?:shift|platoon)?([a-z])(?:shift|platoon)?")


def parse_person(profile: Profile, typed: Mapping[str, str]) -> Fields:
    """From text keyed by column name to the fields of a Person. Raises Faults."""
    return read_person(people_layout(profile), typed)


def read_person(layout: Layout, typed: Mapping[str, str]) -> Fields:
    fields = layout.read(_in_their_own_columns(typed))
    if "agency" in fields:
        fields["agencies"] = fields.pop("agency")
        if not fields["agencies"] and set(fields.get("roles", ())) & set(AGENCY_ROLES):
            raise Faults({"agency": "A chief needs an agency. Only center staff have none."})
    # Such a row would count as center staff, and so retire those who are not listed.
    bare = {"agencies", "roles"} <= fields.keys() and sum(map(bool, fields.values())) == 1
    if (
        bare
        or not word_key(fields["name"])
        or (TOTAL.fullmatch(fields["name"]) and not fields.get("roles"))
    ):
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
            Column("name", cells.text, NAME_HEADINGS, True, vague=CHIEF_HEADINGS),
            Column(
                "agency",
                partial(_agencies, profile),
                AGENCY_HEADINGS,
                vague=r"company|employer|organi[sz]ation\d?name",
            ),
            Column("roles", partial(_roles, roles), "role, access, permissions"),
            Column(
                "rank",
                ranks.read_rank,
                "title, job title, position",
                vague=r"organi[sz]ation\d?title|ranktitle|classification",
            ),
            Column(
                "qualifications",
                read_qualifications,
                "qualification, quals, qual, certifications, certs, ics qualifications",
                vague=r"(ics|ciccs|nwcg|wildland|redcard)(qual(ification)?s?|positions?)|redcard"
                rf"|{QUALIFIED}",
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
                vague="userid",
            ),
            Column(
                "email",
                cells.email,
                "email address, mail, work email",
                vague=r"(business|primary|home|personal)?email\d?(address|value)?",
            ),
            Column(
                "phone",
                cells.phone,
                "phone number, phone no, telephone, tel, mobile, mobile phone, mobile number, "
                "cell, cell phone, cell number",
                vague=phones.HEADINGS,
            ),
        ],
        parts=[
            Column("first_name", str, "first, given name, forename, fname"),
            Column("last_name", str, "last, surname, family name, lname"),
            Column("suffix", str, "name suffix"),
            Column("display_name", str),
            Column("username", str),
            Column("extension", str, "ext, extn, phone ext"),
            Column("phone_label", str, vague=r"phone\d(type|label)"),
            Column("status", str, STATUS_HEADINGS),
            Column("tick", is_ticked),
            Column("trainee_in", as_trainee, vague=rf"(trainee|(open)?taskbooks?){_POSITIONS}"),
        ],
        guess=lambda heading: "tick" if code_for(heading) else None,
    )


def person_warnings(profile: Profile, person: Fields, today: date) -> list[str]:
    """What is doubtful about a whole record, though not wrong enough to refuse."""
    held = person["qualifications"]
    warnings = [
        f"holds {qualification}, but the course records show: {'; '.join(gaps)}"
        for qualification in held
        if (gaps := course_gaps(profile, qualification, person["courses"], held, today))
    ]
    warnings += qualification_doubts(profile, held)
    if not person["agencies"] and (not person["roles"] or set(person["roles"]) & set(AGENCY_ROLES)):
        warnings.append("has neither an agency nor a role at the center")
    return warnings


def is_center_post(layout: Layout, cell: str) -> bool:
    try:
        roles = layout.read({"name": "anyone", "roles": cell})["roles"] if cell.strip() else []
    except Faults:
        return False
    return bool(roles) and set(roles).isdisjoint(AGENCY_ROLES)


def is_ticked(cell: str) -> bool | None:
    """None for a trainee."""
    if word_key(cell) in ("t", "trainee"):
        return None
    return word_key(cell) in ("q", "qualified") or (not is_withheld(cell) and cells.yes_or_no(cell))


def is_withheld(cell: str) -> bool:
    """Expired or Pending, where a check mark would go."""
    return cell.casefold() not in cells.NO and bool(DOUBT.search(cell.upper()))


def _in_their_own_columns(typed: Mapping[str, str]) -> dict[str, str]:
    """Days under Shift is a schedule, A under Schedule a shift, and Captain under Role a rank."""
    moved = dict(typed)
    shift, schedule, roles = (
        typed.get(name, "").strip() for name in ("shift", "schedule", "roles")
    )
    if _is_days(shift):
        if schedule and not _is_days(schedule):
            raise Faults({"shift": f'"{shift}" disagrees with the schedule, "{schedule}".'})
        moved |= {"shift": "", "schedule": shift}
    elif SHIFT_LETTER.fullmatch(word_key(schedule)) and not shift:
        moved |= {"shift": schedule, "schedule": "shift"}
    if ranks.is_plain_rank(roles):
        moved |= {"roles": "", "rank": typed.get("rank", "").strip() or roles}
    return moved


@lru_cache(maxsize=256)
def _is_days(cell: str) -> bool:
    key = word_key(re.sub(r"[.,]0+$", "", cell))
    return bool(key) and key in map(word_key, ("40-hour", *SCHEDULES["40-hour"].split(",")))


def _agencies(profile: Profile, cell: str) -> list[str]:
    if code := agency_in(profile, cell):
        return [code]
    if word_key(cell) == word_key(profile.name) or is_center(profile, cell):
        return []
    parts = cells.several(re.sub(r"[/&]| and ", ";", cell))
    return sorted({agency(profile, part) for part in parts})


def _roles(roles: Mapping[str, str], cell: str) -> list[str]:
    named = cells.several(re.sub(r"(?<!\b[Bb])/|[&+]| and ", ";", cell))
    found = {cells.one_of(part, roles, "a role") for part in named}
    return [role for role in roles if role in found]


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
        raise Refusal(f'"{cell}" is not a shift. Use one letter, such as A, or Days.')
    return letter or None
