"""An answer that names an incident which is not the one asked about."""

import pytest


def glendale(chief):
    return [outcome for agency, outcome in chief.desk.request().asked if agency == "GLN"]


@pytest.mark.parametrize(
    "words",
    [
        "approve Oak Fire",
        "yes for the oak fire",
        "approve Bog Fire",
        "approved for Malibu",
        "approve Paradise",
        "approve for palisades",
        "no on Palisades",
        "approve, good luck on the Lake Creek incident",
        "approve only E22 for the Oak Fire",
        "deny Oak Fire",
        "deny for the Lake Creek Fire",
    ],
)
def test_it_is_asked_about_and_reaches_the_desk(chief_of_four, words):
    assert "may mean another incident" in chief_of_four.writes(words)
    assert glendale(chief_of_four) == ["pending"]
    chief_of_four.desk.coordinator.sees(words)
    chief_of_four.clicks("Deny: Big Fire")
    assert glendale(chief_of_four) == ["denied"]


@pytest.mark.parametrize(
    ("words", "outcome"),
    [
        ("approve Big Fire", "approved"),
        ("approved for Fresno", "approved"),
        ("approve, good luck on the fire", "approved"),
        ("approve, good luck on the big fire", "approved"),
        ("deny we have the Oak Fire", "denied"),
        ("deny because of the Oak Fire", "denied"),
        ("deny structure fire downtown", "denied"),
        ("deny for staffing", "denied"),
        ("deny, we have a brush fire in Glendale", "denied"),
        ("approved for the strike team", "approved"),
        ("deny high fire danger", "denied"),
    ],
)
def test_its_own_name_or_a_reason_is_still_an_answer(chief_of_four, words, outcome):
    chief_of_four.writes(words)
    assert glendale(chief_of_four) == [outcome]


def test_the_code_does_not_outweigh_the_name(chief_of_four):
    with chief_of_four.desk.bot.desk.read() as tx:
        (code,) = (each.codes[-1] for each in tx.subject("R1").approvals if each.agency == "GLN")
    said = chief_of_four.texts(f"APPROVE {code} Oak Fire")
    assert "Big Fire" in said
    assert glendale(chief_of_four) == ["pending"]


@pytest.mark.parametrize("words", ["no on oak", "yes for Oak", "approve oak"])
def test_part_of_another_open_fires_name_is_enough(chief_of_four, words):
    chief, desk = chief_of_four, chief_of_four.desk
    desk.open("planned Oak Fire at Chico units E23 E24")
    desk.wait(minutes=2)
    chief.writes("approve R2")
    assert "may mean another incident" in chief.writes(words)
    assert glendale(chief) == ["pending"]
    assert "Take the yes back: Oak Fire" in chief.reply.buttons
    assert "Big Fire:" not in desk.coordinator.sees(words).shown
