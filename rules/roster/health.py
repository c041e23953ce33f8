"""What a roster lacks for the center's procedure to work, and how to mend each lack."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, NamedTuple

from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.roster.accounts import Account, pair_accounts
from rules.roster.records import Fields
from rules.wording import listed

NAMED_AT_MOST = 8
CHANGE = "in the roster file and import it, or with /strike roster"

Asked = dict[tuple[str, ...], list[str]]  # roles of which any will do -> the keys that ask them


class Finding(NamedTuple):
    """A fault will stop something from working; a warning makes it work less well."""

    level: Literal["ok", "warning", "fault", "skipped"]
    text: str
    mend: str = ""


def general_findings(units: Sequence[Fields], people: Sequence[Fields]) -> Iterator[Finding]:
    """Those that hold whatever the profile says. Every record given is active."""
    if not units:
        yield Finding("fault", "There are no units.", "Run: strikedesk import units.csv")
    coordinators = _holding(people, "coordinator")
    if not coordinators:
        text = "There is no coordinator, so nobody can send a team."
        yield Finding("fault", text, f"Give someone the role coordinator, {CHANGE}.")
    elif not any(person["slack_id"] for person in coordinators):
        text = "No coordinator has a Slack account, so nobody can send a team."
        yield Finding("fault", text, "Give a coordinator's slack_id or email, and import again.")
    if not any(person["slack_id"] for person in _holding(people, "admin")):
        text = "No admin has a Slack account, so the roster cannot be changed in Slack."
        yield Finding("warning", text, "Give the role admin to someone who has one, and import.")
    if lost := [p["name"] for p in people if not p["slack_id"] and not p["phone"]]:
        text = f"Neither a Slack account nor a phone number: {some(lost)}."
        yield Finding("warning", text, f"Give a phone, slack_id or email, {CHANGE}.")
    if unplaced := [f"{u['agency']} {u['name']}" for u in units if u["latitude"] is None]:
        text = f"No coordinates, so taken to be at the center: {some(unplaced)}."
        yield Finding("warning", text, f"Give a latitude and longitude, {CHANGE}.")


def profile_findings(
    profile: Profile, units: Sequence[Fields], people: Sequence[Fields]
) -> Iterator[Finding]:
    used = {unit["agency"] for unit in units} | {a for p in people for a in p["agencies"]}
    if strangers := sorted(used - profile.agencies.keys()):
        yield Finding(
            "fault",
            f"The roster has agencies that the profile lacks: {some(strangers)}.",
            "Add them under [agencies], or retire their units and people with /strike roster.",
        )
    if empty := [agency.name for code, agency in profile.agencies.items() if code not in used]:
        text = f"Nothing is on the roster for {some(empty)}."
        yield Finding("warning", text, "Import their units and people.")
    asked: Asked = {}
    for key, rule in profile.approvals:
        if rule:
            asked.setdefault(rule.ask, []).append(f"approvals.{key}")
    # What someone at the center can answer needs nobody at an agency.
    central = {role for person in people for role in person["roles"]} - set(AGENCY_ROLES)
    asked = {roles: keys for roles, keys in asked.items() if central.isdisjoint(roles)}
    for roles, keys in asked.items():
        if set(roles).isdisjoint(AGENCY_ROLES):
            text = f"There is no {profile.any_of(roles)} to ask for {listed(keys)}."
            yield Finding("fault", text, f"Give someone the role {listed(roles, 'or')}, {CHANGE}.")
    for code in filter(used.__contains__, profile.agencies):
        staff = [person for person in people if code in person["agencies"]]
        yield from _agency_findings(profile, code, staff, asked)


def account_findings(people: Sequence[Fields], accounts: Sequence[Account]) -> Iterator[Finding]:
    """Here `people` includes the retired, who keep their ids."""
    known = {account.id: account for account in accounts}
    for person in people:
        name, member = person["name"], person["slack_id"]
        if not member or not person["active"]:
            continue
        if member not in known:
            text = f"{name}'s slack_id, {member}, is nobody in this workspace."
            yield Finding("fault", text, f"Use Copy member ID on their profile. Put it {CHANGE}.")
        elif known[member].deactivated:
            text = f"{name}'s Slack account, {member}, is deactivated."
            yield Finding("fault", text, "Reactivate it, give their new slack_id, or retire them.")
    matched, unmatched = pair_accounts(people, accounts)
    if matched:
        text = f"In Slack but not matched yet: {some(people[at]['name'] for at in matched)}."
        yield Finding("warning", text, "Start the bot, or import again.")
    for at, why in unmatched.items():
        text = f"{people[at]['name']} is not matched to Slack: {why}."
        yield Finding("warning", text, "Invite them to Slack, or correct their email or slack_id.")


def some(names: Iterable[str]) -> str:
    every = list(names)
    rest = len(every) - NAMED_AT_MOST
    return listed([*every[:NAMED_AT_MOST], f"{rest} more"] if rest > 0 else every)


def _agency_findings(
    profile: Profile, code: str, staff: Sequence[Fields], asked: Asked
) -> Iterator[Finding]:
    name, shifts = profile.agency_name(code), profile.agencies[code].shifts
    lacking = [role for role in AGENCY_ROLES if not _holding(staff, role)]
    for role in lacking:
        stuck = [roles for roles in asked if set(roles) & set(AGENCY_ROLES) <= set(lacking)]
        keys = [key for roles in stuck if role in roles for key in asked[roles]]
        why = f" to ask for {listed(keys)}" if keys else ""
        yield Finding(
            "fault" if why or len(lacking) == len(AGENCY_ROLES) else "warning",
            f"{name} has no {profile.title(role)}{why}.",
            f"Give someone at {code} the role {role}, {CHANGE}.",
        )
    chiefs = _holding(staff, "battalion_chief")
    if shifts and chiefs and (bare := sorted(set(shifts.pattern) - {c["shift"] for c in chiefs})):
        yield Finding(
            "warning",
            f"{name} has no {profile.title('battalion_chief')} on shift {listed(bare, 'or')}, "
            "so on those days all of them are reminded.",
            f"Give each chief's shift, or correct agencies.{code}.shifts in the profile.",
        )


def _holding(people: Sequence[Fields], role: str) -> list[Fields]:
    return [person for person in people if role in person["roles"]]
