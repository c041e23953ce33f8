"""A mistake in a profile is reported with its key."""

import pytest

from rules.profile import load_profile
from rules.profile.loading import SHIPPED
from rules.refusal import Refusal

VERDUGO = (SHIPPED / "verdugo.toml").read_text(encoding="utf-8")


@pytest.fixture
def refused(tmp_path):
    def refused(*edits, encoding="utf-8"):
        text = VERDUGO
        for old, new in edits:
            assert old in text
            text = text.replace(old, new, 1)
        (tmp_path / "centre.toml").write_text(text, encoding=encoding)
        with pytest.raises(Refusal) as refusal:
            load_profile(str(tmp_path / "centre.toml"))
        return str(refusal.value)

    return refused


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("America/Los_Angeles", "Pacific", "timezone: "),
        ("America/Los_Angeles", "America", "timezone: "),
        ('county = "Los Angeles"', 'county = "Los Angles"', "Did you mean Los Angeles?"),
        ('"Ventura"', '"Ventur"', 'region.counties: "Ventur"'),
        ("latitude = 34.14", "latitude = 341.4", "latitude: "),
        ('\nphone = "', '\n# phone = "', "phone: Field required"),
        ("keep_a_key_station", "keep_key_station", "limits.keep_key_station: "),
        ("approval_minutes = 30", "approval_minutes = 0", "needs.planned.approval_minutes: "),
        ('takes_from = ["planned"]', 'takes_from = ["plan"]', "needs.immediate.takes_from: "),
        ('ladder = "turns"', 'ladder = "turn"', "formations.type1.posts.leader: "),
        ("[1206, 1239]", "[1239, 1206]", "formations.type1.numbers: "),
        ('order = ["1201A"', 'order = ["1210A"', 'rotation.order: "1210A"'),
        ("{ BRK = 1,", "{ BUR = 1,", 'rotation.teams.1201A: "BUR"'),
        ('["SNM", "SPS"],', '["SNM", "SNM"],', "limits.never_together: "),
        ('ask = "fire_chief"', 'ask = "mayor"', "approvals.outside_region.ask"),
        ("remind = 90", "remind = 190", "duties.backfill: "),
        ('day_starts = "06:00"', 'day_starts = "08:00"', "duties.availability.prompt: "),
        (
            'name = "Alhambra" }',
            'name = "Alhambra", shifts = { pattern = "1-2", anchor = 2026-01-01 } }',
            "agencies.ALH.shifts.pattern: ",
        ),
    ],
)
def test_a_mistake_is_named_by_its_key(refused, old, new, said):
    assert said in refused((old, new))


def test_mistakes_are_listed_together(refused):
    said = refused(("America/Los_Angeles", "Pacific"), ("{ BRK = 1,", "{ BUR = 1,"))
    assert [line.split(":")[0].strip() for line in said.splitlines()[1:]] == [
        "timezone",
        "rotation.teams.1201A",
    ]


def test_a_file_that_is_not_a_profile(refused, tmp_path):
    assert "at line" in refused(('name = "Verdugo"', "name = Verdugo"))
    assert "UTF-8" in refused(encoding="utf-16")
    for absent in ("verdugoo", str(tmp_path)):
        with pytest.raises(Refusal, match="one of: heartland, verdugo"):
            load_profile(absent)


def test_a_byte_order_mark_is_no_mistake(tmp_path):
    (tmp_path / "centre.toml").write_text(VERDUGO, encoding="utf-8-sig")
    assert load_profile(str(tmp_path / "centre.toml")) == load_profile("verdugo")
