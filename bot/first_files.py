"""`strikedesk init`: the files that a center fills in, written for its own profile."""

import csv
import io
import json
import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from bot.manifest import manifest
from rules.profile import Profile, load_profile, shipped_profiles
from rules.profile.loading import SHIPPED
from rules.profile.section import AGENCY_ROLES
from rules.refusal import Refusal

SETTINGS = """\
# Strike Desk reads this file from the folder that it is run in. Keep it private.

# The Bot User OAuth Token (xoxb-), under OAuth & Permissions.
SLACK_BOT_TOKEN=
# Socket Mode: an app-level token (xapp-) with connections:write, under Basic Information.
SLACK_APP_TOKEN=
# HTTP instead: leave SLACK_APP_TOKEN empty, and give the signing secret.
SLACK_SIGNING_SECRET=
# The coordination channel's id, at the foot of its details. It starts with C.
STRIKEDESK_CHANNEL=

STRIKEDESK_PROFILE="{profile}"
DATABASE_URL=sqlite:///strikedesk.db

# Texts and calls. Set all three, or none.
TWILIO_ACCOUNT_SID=
TWILIO_AUTH_TOKEN=
TWILIO_FROM=
"""
NEXT = """\
Next, in that folder:
  1. Create a Slack app from manifest.json, and fill in .env.
  2. Replace the sample rows of units.csv and people.csv, and check {profile}.
  3. strikedesk import units.csv people.csv
  4. strikedesk doctor
  5. strikedesk run"""
UNITS = "agency,unit,kind,type,station,latitude,longitude,staffing,key_station"
PEOPLE = "name,agency,roles,rank,qualifications,schedule,shift,email,phone,slack_id"


def write_first_files(folder: Path, profile_name: str) -> list[str]:
    """Returns what to tell the user."""
    profile = load_profile(profile_name)
    is_shipped = profile_name in shipped_profiles()
    source = SHIPPED / f"{profile_name}.toml" if is_shipped else Path(profile_name)
    copy = f"{Path(source.name).stem}.toml"
    contents = {
        ".env": SETTINGS.format(profile=copy).encode(),
        "units.csv": _csv(UNITS, _units(profile)),
        "people.csv": _csv(PEOPLE, _people(profile)),
        copy: source.read_bytes(),
        "manifest.json": f"{json.dumps(manifest(), indent=2)}\n".encode(),
    }
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lines = [_write(folder / name, content) for name, content in contents.items()]
    except OSError as error:
        why = "it is a file" if folder.is_file() else error.strerror
        raise Refusal(f"Cannot write to {folder}: {why}.") from None
    return [*lines, NEXT.format(profile=copy)]


def _write(path: Path, content: bytes) -> str:
    mode = 0o600 if path.name == ".env" else 0o666
    try:
        with open(path, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            file.write(content)
    except FileExistsError:
        return f"Kept {path}, which was there already."
    return f"Wrote {path}"


def _units(profile: Profile) -> list[Sequence[object]]:
    agency, place = next(iter(profile.agencies)), (profile.latitude, profile.longitude)
    return [
        (agency, "E1", "engine", 1, 1, *place, 4, "yes"),
        (agency, "BR1", "engine", 3, 1, *place, 4, "no"),
        (agency, "WT1", "water tender", 2, 1, *place, 2, "no"),
    ]


def _people(profile: Profile) -> list[Sequence[object]]:
    """A row for each post that the profile's approvals ask."""
    agency = next(iter(profile.agencies))
    asked = {role for _, rule in profile.approvals if rule for role in rule.ask}
    central = sorted(asked - {*AGENCY_ROLES, "coordinator", "admin"})
    rows = [
        ("Dispatcher", "", "coordinator;admin", "", "", "", ""),
        *((profile.title(role), "", role, "", "", "", "") for role in central),
        ("Fire Chief", agency, "fire_chief", "fire chief", "", "40-hour", ""),
        ("BC A", agency, "battalion_chief", "battalion chief", "STEN", "shift", "A"),
    ]
    return [
        (f"Sample {post}", *cells, f"sample.{number}@example.org", "", "")
        for number, (post, *cells) in enumerate(rows, 1)
    ]


def _csv(header: str, rows: Iterable[Sequence[object]]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([header.split(","), *rows])
    return text.getvalue().encode()
