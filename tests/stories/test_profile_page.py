"""docs/profiles.md: its worked centre runs as printed, and it names every key."""

import re
from pathlib import Path
from typing import get_args

import pytest
from pydantic import BaseModel

from rules.profile import Profile, load_profile
from rules.refusal import Refusal

PAGE = (Path(__file__).parents[2] / "docs" / "profiles.md").read_text(encoding="utf-8")


def printed(language):
    return re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)


def keys(annotation):
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        for name, field in annotation.model_fields.items():
            yield name
            if not re.search(rf"\| `{name}` \|[^|]*: see \[", PAGE):  # it has a page of its own
                yield from keys(field.annotation)
    for inner in get_args(annotation):
        yield from keys(inner)


def test_the_worked_centre_dispatches(open_centre, tmp_path):
    files = [tmp_path / name for name in ("foothill.toml", "units.csv", "people.csv")]
    for file, text in zip(files, printed("toml") + printed("csv"), strict=True):
        file.write_text(text, encoding="utf-8")
    desk = open_centre(str(files[0]), rosters=files[1:])

    for command in re.findall(r"`(/strike (?:request|fill) [^`]+)`", PAGE):
        desk.coordinator.types(command)
    team = desk.request()
    assert (team.team, team.state, team.agencies) == ("4101C", "dispatched", ["MID", "NOR", "SOU"])
    desk.member("UNORBC").sees("you are leader of 4101C", "Missing: Order number, Tactical channel")

    desk.open("immediate Oak Fire at Placerville")
    desk.member("UDUTY").clicks("Approve")
    assert "is dispatched" in desk.coordinator.types("/strike fill R2")
    desk.wait(hours=1)
    desk.channel.sees("Backfill overdue", "South Fork")


def test_every_key_is_on_the_page():
    assert [key for key in keys(Profile) if f"`{key}`" not in PAGE] == []


@pytest.mark.parametrize(
    ("old", "new", "key"),
    [
        ("type = 3", "type = 9", "formations.brush.type"),
        ('ask = "duty_chief"', "ask = []", "approvals.beyond_authority.ask"),
        ('ask = "duty_chief"', 'ask = ["mayor"]', "approvals.beyond_authority.ask"),
        ("allowed =", 'counts_as = { oes = "brush" }, allowed =', "counts_as"),
        ('rotation = "weekly"', 'rotation = "weakly"', "formations.brush.rotation"),
        ("backfill =", "backfil =", "duties.backfil"),
    ],
)
def test_a_mistake_is_reported_by_its_key(tmp_path, old, new, key):
    (tmp_path / "centre.toml").write_text(printed("toml")[0].replace(old, new), encoding="utf-8")
    with pytest.raises(Refusal, match=key):
        load_profile(str(tmp_path / "centre.toml"))
