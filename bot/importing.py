"""`strikedesk import`: the files, then Slack's member list if it is needed, then one change."""

from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from bot.desk import open_database, open_desk
from bot.settings import Settings
from operations.base.people import everyone
from operations.desk import Desk
from operations.roster.accounts import awaiting, match_accounts
from operations.roster.importing import import_rosters, read_rosters
from rules.profile import load_profile
from rules.refusal import Refusal
from rules.roster import Rosters
from rules.roster.accounts import Account
from rules.roster.changes import Changes
from rules.roster.health import some
from storage.inspection import Inspection, describe


class Outcome(NamedTuple):
    changes: Changes
    unmatched: dict[str, str]  # name -> why they have no Slack account
    unreachable: list[str]  # those with no account, no address to find one by, and no text


def import_files(
    settings: Settings,
    files: Sequence[Path],
    dry_run: bool,
    add: bool = False,
    confirm: Callable[[str], bool] | None = None,
) -> list[str]:
    """Returns what to tell the user. `confirm` is asked before a loss that is seldom meant."""
    rosters = read_rosters(load_profile(settings.strikedesk_profile), files)
    database = _database_line(settings)
    desk = open_desk(settings)
    with closing(desk.database):
        try:
            # Slack and the user can both be slow, so neither is waited for under the write lock.
            accounts, trouble = _accounts(settings, lambda: _needs_slack(desk, rosters, add))
            agreed = None
            if confirm and not dry_run:
                agreed = _apply(desk, rosters, add, accounts, dry_run=True).changes.losses
                if agreed and not confirm("\n".join([database, *_losses(agreed, "would remove")])):
                    raise Refusal("Nothing was imported. To retire nobody, use import --add.")
            outcome = _apply(desk, rosters, add, accounts, dry_run, agreed)
        except Refusal as refusal:
            raise Refusal(f"{refusal}\n{database}") from None
    return [database, *_report(outcome, trouble, dry_run)]


def _database_line(settings: Settings) -> str:
    """A mistyped DATABASE_URL, or the wrong folder, starts a new database without complaint."""
    open_database(settings).close()  # refuses what the bot would, without connecting
    with closing(Inspection(settings.database_url.get_secret_value())) as database:
        if database.schema() == "absent":
            return f"Database: {describe(database)} (created just now)"
        return f"Database: {describe(database)}"


def _apply(
    desk: Desk,
    rosters: Rosters,
    add: bool,
    accounts: Sequence[Account],
    dry_run: bool,
    agreed: list[str] | None = None,
) -> Outcome:
    with desk.change() as tx:
        changes = import_rosters(tx, rosters, add, accounts)
        if agreed is not None and changes.losses != agreed:
            raise Refusal("Nothing was imported: the roster changed meanwhile. Run it again.")
        matched, unmatched = match_accounts(tx, accounts)
        strangers = [p for p in everyone(tx) if not p.slack_id and not p.email]
        unreachable = [p.name for p in strangers if not (p.phone and desk.phones)]
        if dry_run:
            tx.discard()
    changes.matched = [f"{name} to Slack account {member}" for name, member in matched.items()]
    return Outcome(changes, unmatched, unreachable)


def _report(outcome: Outcome, trouble: str, dry_run: bool) -> list[str]:
    changes, unmatched, unreachable = outcome
    lines = changes.lines()
    lines += [f"Warning: {assumption}" for assumption in changes.assumed]
    lines += [f"Not matched to Slack: {name}: {trouble or why}." for name, why in unmatched.items()]
    if unreachable:
        lines.append(f"Not in Slack, having no slack_id or email: {some(unreachable)}.")
    if unmatched:
        lines.append("They can still be on a team, and the running bot keeps looking for them.")
    if changes.losses:
        lines += _losses(changes.losses, "would remove" if dry_run else "removed")
        lines.append(
            "If that was not meant, import them again as they were. A blank cell clears its field, "
            "and only import --add keeps those who are not listed."
        )
    return [*lines, f"{changes.summary} Dry run: not saved." if dry_run else changes.summary]


def _losses(losses: Sequence[str], verb: str) -> list[str]:
    return [f"WARNING: this import {verb}", *(f"  {loss}" for loss in losses)]


def _needs_slack(desk: Desk, rosters: Rosters, add: bool) -> bool:
    """Found by a trial, since a blank id may keep the one already known."""
    if all(record.fields.get("slack_id") for record in rosters.people):
        return False
    try:
        with desk.change() as tx:
            import_rosters(tx, rosters, add)
            needed = bool(awaiting(tx))
            tx.discard()
    except Refusal:  # perhaps only for want of an account that Slack has
        return any(record.fields.get("email") for record in rosters.people)
    return needed


def _accounts(settings: Settings, are_needed: Callable[[], bool]) -> tuple[list[Account], str]:
    """The workspace's members; or none, and why."""
    from scheduler import slack
    from scheduler.directory import Directory

    if not (token := settings.slack_bot_token.get_secret_value()):
        return [], "SLACK_BOT_TOKEN is not set"
    if not are_needed():
        return [], ""
    try:
        accounts = Directory(slack.client(token, settings.slack_api_url)).read_patiently()
    except slack.Failure as failure:
        return [], f"Slack did not list its members ({failure}; try strikedesk doctor)"
    if accounts and not any(account.email for account in accounts):
        return [], "Slack shows no email addresses without the scope users:read.email"
    return accounts, ""
