"""The `strikedesk` command. Each subcommand imports what it needs, so that all start quickly."""

import gc
import io
import json
import sys
from pathlib import Path
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from bot import __version__
from rules.refusal import Refusal

NO_SETTINGS = (
    "Put them in .env, which strikedesk init writes. To try it with no Slack: strikedesk practice"
)


class Commands(TyperGroup):
    """Whatever a user can mend ends in a plain line on standard error, not a traceback."""

    def invoke(self, ctx: Any) -> Any:
        from storage.database import DatabaseAway

        try:
            return super().invoke(ctx)
        except Refusal as refusal:
            typer.echo(str(refusal), err=True)
        except DatabaseAway as away:
            typer.echo(f"The database at DATABASE_URL could not be opened: {away}", err=True)
        raise typer.Exit(1)


app = typer.Typer(
    cls=Commands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"strikedesk {__version__}")
        raise typer.Exit


@app.callback()
def options(
    version: Annotated[
        bool,
        typer.Option(
            "--version", callback=_print_version, is_eager=True, help="Print the version."
        ),
    ] = False,
) -> None:
    """A Slack bot for a dispatch center that sends mutual-aid strike teams."""


@app.command()
def init(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", help="Where to write.")] = Path(),
    profile: Annotated[str, typer.Option(help="A shipped profile, or a path.")] = "verdugo",
) -> None:
    """Write the settings, rosters, profile and Slack manifest to fill in. Overwrites nothing."""
    from bot.first_files import write_first_files

    typer.echo("\n".join(write_first_files(folder, profile)))


@app.command()
def run() -> None:
    """Run the bot: Socket Mode with SLACK_APP_TOKEN, else HTTP at /slack/events."""
    from bot.settings import load_settings

    settings = load_settings()
    if missing := settings.missing():
        lines = "\n  ".join(["The bot cannot start without these settings:", *missing])
        raise Refusal(f"{lines}\n{NO_SETTINGS}")
    from bot.preflight import check_before_start
    from bot.serving.logs import start_logging
    from bot.serving.service import Service, serve
    from bot.wiring import Bot

    def announce(service: Service) -> None:
        how = "Socket Mode" if service.socket else f"HTTP at {service.url}/slack/events"
        typer.echo(f"Strike Desk is running for {service.bot.desk.profile.name}, over {how}.")

    start_logging(settings)
    check_before_start(settings)
    serve(Bot(settings), announce)


@app.command()
def practice(
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 picks a free port.")] = 3000,
    profile: Annotated[str, typer.Option(help="A shipped profile, or a path.")] = "verdugo",
    roster: Annotated[
        list[Path] | None, typer.Option(help="A roster file to use instead of the samples.")
    ] = None,
) -> None:
    """Open the practice room: the real bot, a stand-in for Slack, and a clock you can move."""
    from bot.serving.service import wait_for_a_signal
    from bot.training.practice_room import practice_room

    with practice_room(profile, port, roster or []) as room:
        typer.echo(f"The practice room is open at {room.url}  (Ctrl-C closes it; nothing is kept)")
        wait_for_a_signal()


@app.command(hidden=True)
def start() -> None:
    """What `make run` does: the real bot where there are tokens, else the practice room."""
    from bot.settings import load_settings

    settings = load_settings()
    if settings.slack_bot_token:
        typer.echo("Found Slack tokens: starting the real bot.")
        run()
    else:
        typer.echo("No Slack tokens in .env: starting the practice room.")
        practice(settings.port, settings.strikedesk_profile)


@app.command("import")
def import_(
    files: list[Path],
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Only show the changes.")] = False,
    add: Annotated[bool, typer.Option("--add", help="Add and update; retire nobody.")] = False,
    yes: Annotated[bool, typer.Option("--yes", help="Do not ask before retiring.")] = False,
) -> None:
    """Load unit and people rosters from CSV or xlsx: all of it, or nothing."""
    from bot.importing import import_files
    from bot.settings import load_settings

    confirm = _confirm if _at_a_terminal() and not yes else None
    typer.echo("\n".join(import_files(load_settings(), files, dry_run, add, confirm)))


def _at_a_terminal() -> bool:
    """The question goes to standard error, so that it is seen when the output is piped."""
    return all(stream and stream.isatty() for stream in (sys.stdin, sys.stderr))


def _confirm(losses: str) -> bool:
    typer.echo(losses, err=True)
    return typer.confirm("Go ahead?", default=False, err=True)


@app.command()
def export() -> None:
    """Write everything as JSON on standard output."""
    from bot.desk import open_desk
    from bot.settings import load_settings
    from operations.overview.export import export as as_json

    with open_desk(load_settings()).read() as tx:
        sys.stdout.writelines(as_json(tx))
    sys.stdout.flush()  # here a closed pipe is handled; at exit it would be a traceback


@app.command()
def forms(
    request: Annotated[str, typer.Argument(help="Its id, such as R12, or its team number.")],
    out: Annotated[Path, typer.Option(help="The folder to write to.")] = Path(),
    agency: Annotated[str | None, typer.Option(help="Only this agency's people.")] = None,
) -> None:
    """Write a deployment's paperwork as PDFs and a CSV."""
    from bot.paperwork import write_forms
    from bot.settings import load_settings

    typer.echo("\n".join(write_forms(load_settings(), request, agency, out)))


@app.command()
def report(
    period: Annotated[
        list[str] | None, typer.Argument(help="Such as 2026, September or 30 days.")
    ] = None,
    out: Annotated[Path | None, typer.Option(help="A folder for the charts and CSV.")] = None,
) -> None:
    """Print each agency's figures for a period; by default, this year."""
    from bot.paperwork import write_report
    from bot.settings import load_settings

    typer.echo("\n".join(write_report(load_settings(), " ".join(period or ()), out)))


@app.command()
def manifest(
    url: Annotated[str | None, typer.Option(help="The bot's public address, for HTTP.")] = None,
) -> None:
    """Print the Slack app manifest."""
    from bot.address import public_address
    from bot.manifest import manifest as build

    address = public_address(url) if url is not None else None
    typer.echo(json.dumps(build(address), indent=2))


@app.command()
def doctor(
    text: Annotated[
        str | None, typer.Option(metavar="NUMBER", help="Also send it a test text.")
    ] = None,
) -> None:
    """Check the settings, profile, database, Slack and roster. Changes nothing."""
    from bot.doctor import examine

    report = examine(text)
    typer.echo(report.text)
    raise typer.Exit(1 if report.faults else 0)


@app.command()
def migrate() -> None:
    """Create or upgrade the database."""
    from bot.desk import open_desk
    from bot.settings import load_settings

    open_desk(load_settings())
    typer.echo("The database is up to date.")


@app.command()
def backup(file: Path) -> None:
    """Copy the SQLite database to a new file. The bot may be running."""
    from bot.desk import open_database
    from bot.settings import load_settings
    from storage.backup import back_up

    back_up(open_database(load_settings()), file)
    typer.echo(f"Backed up to {file}, and checked.")


@app.command()
def restore(file: Path) -> None:
    """Put a backup where DATABASE_URL points. It never overwrites a database."""
    from bot.desk import open_database
    from bot.settings import load_settings
    from storage.backup import restore as put_back

    put_back(open_database(load_settings()), file)
    typer.echo(f"Restored from {file}. Enter again whatever was done since that backup.")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a name may not fit the terminal's encoding
            stream.reconfigure(errors="backslashreplace")
    gc.set_threshold(20_000, 20, 20)  # most of what it would walk is being loaded, and stays
    app()
