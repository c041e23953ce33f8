"""`strikedesk import`: the files, then Slack's member list if it is needed, then one change."""

from collections.abc import Sequence
from contextlib import closing
from pathlib import Path

from bot.desk import open_desk
from bot.settings import Settings
from operations.base.people import everyone
from operations.desk import Desk
from operations.roster.accounts import awaiting, match_accounts
from operations.roster.importing import import_rosters, read_rosters
from rules.roster import Rosters
from rules.roster.accounts import Account
from rules.roster.health import some


def import_files(settings: Settings, files: Sequence[Path], dry_run: bool) -> list[str]:
    """Returns what to tell the user."""
    desk = open_desk(settings)
    with closing(desk.database):
        rosters = read_rosters(desk.profile, files)
        # Before the write lock is taken, since Slack can be slow and the bot may be running.
        accounts, trouble = _accounts(settings) if _needs_slack(desk, rosters) else ([], "")
        with desk.change() as tx:
            changes = import_rosters(tx, rosters)
            matched, unmatched = match_accounts(tx, accounts)
            unknown = [p.name for p in everyone(tx) if not p.slack_id and not p.email]
            if dry_run:
                tx.discard()
    changes.matched = [f"{name} to Slack account {member}" for name, member in matched.items()]
    lines = changes.lines()
    lines += [f"Not matched to Slack: {name}: {trouble or why}." for name, why in unmatched.items()]
    if unknown:
        lines.append(f"Not in Slack, having no slack_id or e-mail: {some(unknown)}.")
    if unmatched:
        lines.append("They can still be on a team, and the running bot keeps looking for them.")
    return [*lines, changes.summary + " Dry run: not saved." * dry_run]


def _needs_slack(desk: Desk, rosters: Rosters) -> bool:
    """Found by a trial, since a blank id may keep the one already known."""
    if all(record.fields.get("slack_id") for record in rosters.people):
        return False
    with desk.change() as tx:
        import_rosters(tx, rosters)
        needed = bool(awaiting(tx))
        tx.discard()
    return needed


def _accounts(settings: Settings) -> tuple[list[Account], str]:
    """The workspace's members; or none, and why."""
    from scheduler import slack
    from scheduler.directory import Directory

    if not (token := settings.slack_bot_token.get_secret_value()):
        return [], "SLACK_BOT_TOKEN is not set"
    try:
        accounts = Directory(slack.client(token, settings.slack_api_url)).read_patiently()
    except slack.Failure as failure:
        return [], f"Slack did not list its members ({failure}; try strikedesk doctor)"
    if accounts and not any(account.email for account in accounts):
        return [], "Slack shows no e-mail addresses without the scope users:read.email"
    return accounts, ""
