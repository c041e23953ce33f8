"""What the stored people become when files are laid over them."""

from collections.abc import Collection, Sequence
from datetime import date

from rules.profile import Profile
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal
from rules.roster import defaults
from rules.roster.accounts import Account, pair_accounts
from rules.roster.changes import Changes
from rules.roster.guards import emptied_post, in_slack, keep_person_as_sent
from rules.roster.health import some
from rules.roster.losses import groups_of, people_losses, taken_over
from rules.roster.matching import is_another_account, match_people
from rules.roster.merging.outcome import Merged, Stored, kept, settle
from rules.roster.names import first_name_first, person_key
from rules.roster.notes import Notes
from rules.roster.people import ROLES, person_warnings
from rules.roster.qualifications import is_known
from rules.roster.ranks import role_of_rank
from rules.roster.records import Fields, Record, refuse_all


def blank_person() -> Fields:
    unknown = ("name", "rank", "schedule", "shift", "minutes_to_staging", "slack_id", "email")
    empty: Fields = {"agencies": [], "roles": [], "qualifications": [], "courses": {}}
    return dict.fromkeys((*unknown, "phone")) | empty | {"active": True}


def revise_person(old: Fields, given: Fields) -> Fields:
    """A blank id keeps the one found by email, for as long as the address is the same."""
    person = old | given | {"active": True}
    if not person["slack_id"] and not _readdressed(old, person):
        person["slack_id"] = old["slack_id"]
    if "schedule" not in given and person["shift"] and not old["shift"] and old["schedule"]:
        person["schedule"] = "shift"
    return person


def merge_people(
    profile: Profile,
    records: Sequence[Record],
    stored: Sequence[Stored],
    changes: Changes,
    today: date,
    add: bool = False,
    accounts: Sequence[Account] = (),
) -> Merged:
    """`accounts` are those in Slack, which people with only an address are about to be given."""
    rows, before = [record.fields for record in records], [person.fields for person in stored]
    matches = match_people(rows, before)
    spoken_for = {group for row in rows if "agencies" in row for group in groups_of(row)}
    claimed = {r.fields["slack_id"]: r for r in records if r.fields.get("slack_id")}
    merged, problems, notes = Merged({}, []), list[str](), Notes()
    for row, (where, given) in enumerate(records):
        at = matches.get(row)
        old, held_by = Stored(blank_person(), None) if at is None else stored[at]
        person = _listed(profile, old, given, claimed, notes)
        person["agencies"] = _agencies_served(profile, old, person, spoken_for, notes)
        try:
            _refuse_a_mix_up(profile, old, given, person, spoken_for)
            keep_person_as_sent(old, person, held_by)
        except Refusal as refusal:
            problems.append(f'{where}, column "{refusal.field}": {refusal}')
        doubts = _doubts(profile, old, given, person, today)
        changes.losses += taken_over(old, given)
        changes.warnings += [f"{where}: {person['name']} {doubt}." for doubt in doubts]
        settle(merged, changes, stored, at, person["name"], person)
    for at in sorted(set(range(len(stored))) - set(matches.values())):
        person = _unlisted(stored[at], set() if add else spoken_for, changes)
        if claimant := claimed.get(person["slack_id"]):
            problems += _account_in_use(claimant, person)
            person = person | {"slack_id": None}
        settle(merged, changes, stored, at, person["name"], person)
    if problems:
        raise refuse_all(problems)
    _keep_posts_filled(profile, before, merged, accounts, add)
    changes.assumed += notes.lines()
    changes.losses += people_losses(profile, before, merged.updated)
    return merged


def _doubts(profile: Profile, old: Fields, given: Fields, person: Fields, today: date) -> list[str]:
    doubts = person_warnings(profile, person, today)
    if _readdressed(old, person) and person["slack_id"] and "slack_id" not in given:
        doubts.append(f"has a new email address, but is still {person['slack_id']} in Slack")
    return doubts


def _account_in_use(claimant: Record, owner: Fields) -> list[str]:
    if not owner["active"]:
        return []
    return [
        f'{claimant.where}, column "slack_id": {owner["slack_id"]} belongs to '
        f"{owner['name']}, who stays on the roster. List them too, with their own id."
    ]


def _listed(
    profile: Profile, old: Fields, given: Fields, claimed: Collection[str], notes: Notes
) -> Fields:
    person = revise_person(old, given)
    if _is_turned_or_titled(given["name"], old["name"] or ""):
        person["name"] = old["name"]
    if not given.get("slack_id") and person["slack_id"] in claimed:
        person["slack_id"] = None
    if "roles" not in given and "rank" in given:
        roles = defaults.default_roles(profile, old, person)
        if roles != old["roles"]:
            person["roles"] = [role for role in ROLES if role in roles]
    for assumption in defaults.person_assumptions(profile, old, given, person):
        notes.add(assumption, person["name"])
    for qualification in person["qualifications"]:
        if qualification not in old["qualifications"] and not is_known(profile, qualification):
            notes.add("These qualifications are not known, and are kept as typed", qualification)
    return person


def _is_turned_or_titled(typed: str, known: str) -> bool:
    plain = first_name_first(typed)
    return plain != person_key(typed) and plain == person_key(known)


def _agencies_served(
    profile: Profile, old: Fields, person: Fields, spoken_for: set[str], notes: Notes
) -> list[str]:
    """One agency's file does not take a shared chief from another. It can say that they moved."""
    listed: list[str] = person["agencies"]
    others = [code for code in old["agencies"] if code not in spoken_for and code not in listed]
    if not (others and listed and old["active"]):
        return listed
    if set(listed).isdisjoint(old["agencies"]):
        both = ";".join(sorted([*listed, *others]))
        notes.add(f"Taken as a move. If they serve both agencies, write {both}", person["name"])
        return listed
    for code in others:
        kept_by = profile.agency_name(code)
        notes.add(f"Still serving {kept_by} too, since the files do not cover it", person["name"])
    return sorted([*listed, *others])


def _refuse_a_mix_up(
    profile: Profile, old: Fields, given: Fields, person: Fields, spoken_for: set[str]
) -> None:
    if _is_namesake(old, given, spoken_for):
        raise Refusal(
            f"another {old['name']} is on the roster, at "
            f"{profile.agency_name(min(groups_of(old)))}. Give this one a different name; "
            "or, if they have moved, give the slack_id or email that they had.",
            "name",
        )
    roles = person["roles"]
    if not roles and "roles" not in given:
        roles = [role_of_rank(profile, person["rank"])]
    if given.get("agencies") == [] and set(roles) & set(AGENCY_ROLES):
        raise Refusal("A chief needs an agency. Only center staff have none.", "agency")


def _unlisted(stored: Stored, spoken_for: set[str], changes: Changes) -> Fields:
    """Someone the files leave out goes on serving any agency that they do not speak for."""
    person, held_by = stored
    if not person["active"] or spoken_for.isdisjoint(groups_of(person)):
        return person
    if held_by:
        changes.kept.append(kept(person["name"], held_by))
        return person
    others = [agency for agency in person["agencies"] if agency not in spoken_for]
    return person | ({"agencies": others} if others else {"active": False})


def _is_namesake(old: Fields, given: Fields, spoken_for: set[str]) -> bool:
    """One agency's file must not overwrite another agency's person of the same name."""
    elsewhere = "agencies" in given and spoken_for.isdisjoint(groups_of(old))
    return bool(old["active"] and elsewhere and is_another_account(old, given))


def _keep_posts_filled(
    profile: Profile,
    before: Sequence[Fields],
    merged: Merged,
    accounts: Sequence[Account],
    add: bool,
) -> None:
    after = [*(merged.updated.get(at, person) for at, person in enumerate(before)), *merged.new]
    for at, member in pair_accounts(after, accounts).matched.items():
        after[at] = after[at] | {"slack_id": member}
    advice = "To add people and retire nobody, use import --add."
    if add:
        advice = "A roles cell replaces all of a person's roles, so put them all in it."
    if role := emptied_post(before, after):
        raise Refusal(
            f"Nothing was imported: it would leave no {profile.title(role)} with a Slack account, "
            f"in place of {some(in_slack(before, role))}. {advice} "
            f"Or list someone who has the role {role} and a Slack account."
        )
    if _has_coordinator(before) and not _has_coordinator(after):
        raise Refusal(
            "Nothing was imported: the roster would have no coordinator, so nobody could send a "
            f"team. {advice} Or give at least one person the role coordinator."
        )


def _has_coordinator(people: Sequence[Fields]) -> bool:
    return any(person["active"] and "coordinator" in person["roles"] for person in people)


def _readdressed(old: Fields, new: Fields) -> bool:
    return bool(old["email"] and new["email"] and old["email"].lower() != new["email"])
