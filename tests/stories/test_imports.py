"""What an import may do to a team that is held, out or home."""

import pytest

from bot.training import drill
from rules.refusal import Refusal
from tests.paperwork.kit import fetch, offer_known_engines, rows


@pytest.fixture
def import_edited(desk, tmp_path):
    """Imports the sample roster with one piece of its text replaced."""

    def import_edited(old, new):
        texts = [path.read_text() for path in drill.sample_rosters("verdugo")]
        assert old in "".join(texts)
        files = [tmp_path / "units.csv", tmp_path / "people.csv"]
        for file, text in zip(files, texts, strict=True):
            file.write_text(text.replace(old, new))
        drill.load_roster(desk.bot.desk, files)
        desk.catch_up()

    offer_known_engines(desk)
    return import_edited


def units(desk):
    return {unit["unit"] for unit in desk.export()["units"] if unit["active"]}


def test_a_held_leader_cannot_lose_their_qualification(desk, import_edited):
    desk.open()
    with pytest.raises(Refusal, match=r"Burbank BC A is on .* Keep their qualifications"):
        import_edited("STEN,shift,A,UBRKBCA", ",shift,A,UBRKBCA")


def test_an_engine_renumbered_on_the_road_takes_its_number_once_home(desk, import_edited):
    desk.send(then=["arrived"])
    import_edited("GLN,E21,", "GLN,E121,")
    assert units(desk) & {"E21", "E121"} == {"E21"}
    for step in ("release", "home"):
        desk.coordinator.types(f"/strike {step} R1")
    import_edited("GLN,E21,", "GLN,E121,")
    assert units(desk) & {"E21", "E121"} == {"E121"}


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("GLN,E21,engine,1", "GLN,E21,engine,3"),
        (
            "BC A,BRK,battalion_chief,battalion chief,STEN,shift,A,UBRKBCA",
            "BC C,BRK,battalion_chief,battalion chief,STEN,shift,A,UNEW1",
        ),
    ],
)
def test_finished_forms_do_not_change(desk, import_edited, old, new):
    desk.slack.add_user("UNEW1", "Burbank BC C")
    desk.send(then=["arrived", "release", "home"])
    before = rows(fetch(desk.coordinator, "R1")["R1-F-42.csv"])
    import_edited(old, new)
    assert rows(fetch(desk.coordinator, "R1")["R1-F-42.csv"]) == before
