"""Paperwork and season figures from the command line, which needs no Slack."""

from pathlib import Path

from bot.desk import open_desk
from bot.settings import Settings
from operations.base.lookup import find_request
from operations.overview.report import open_period, report
from operations.paperwork.access import find_by_code
from rules.refusal import Refusal
from scheduler.paperwork import KINDS, paperwork
from views import report as figures
from views.content import Files


def write_forms(settings: Settings, typed: str, agency: str | None, folder: Path) -> list[str]:
    with open_desk(settings).read() as tx:
        subject = find_by_code(tx, typed, KINDS) or find_request(tx, typed.upper().replace("-", ""))
        files = paperwork(tx, subject, tx.profile.agency_code(agency) if agency else None)
    return [files.headline, *_save(files, folder)]


def write_report(settings: Settings, period: str, folder: Path | None) -> list[str]:
    with open_desk(settings).read() as tx:
        found = report(tx, open_period(tx, period))
        lines = [figures.headline(found)]
        for title, said in figures.lines(tx, found).items():
            lines += [title, *(f"  {line}" for line in said)] * any(said)
        if folder is None:
            return [*lines, "For the charts and the CSV, add --out DIR."]
        return [*lines, *_save(figures.files(tx, found), folder)]


def _save(files: Files, folder: Path) -> list[str]:
    contents = {folder / file.name: file.content for file in files.files}
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for path, content in contents.items():
            path.write_bytes(content)
    except OSError as error:
        raise Refusal(f"Cannot write to {folder}: {error.strerror}.") from None
    return list(map(str, contents))
