import pytest

from rules.coverage.breakdowns import broken_among

BOTH = {"E22", "E27"}


@pytest.mark.parametrize(
    ("reason", "broken"),
    [
        ("mechanical", BOTH),
        ("no brakes", BOTH),
        ("stuck, needs a tow", BOTH),
        ("pump not fixed", BOTH),
        ("brakes need to be repaired", BOTH),
        ("pump failed E38 covering", BOTH),
        ("blew a tire on the 210", BOTH),
        ("pump failed on 27", {"E27"}),
        ("engine 27 rolled over", {"E27"}),
        ("E22 pump failed and E27 is towing it", {"E22"}),
        ("27 is limping, brakes", {"E27"}),
        ("threw a rod", BOTH),
        ("burned over, total loss", BOTH),
        ("red tagged by the mechanic", BOTH),
        ("to cover for a broken down engine", set()),
        ("captain's car broke down", set()),
        ("station generator failed", set()),
        ("portable radio is broken", set()),
        ("crew overheating", set()),
        ("E22 towed E38 home", set()),
        ("E22 was repaired after it broke down", set()),
        ("E38 broke down", set()),
        ("to tow E38", set()),
        ("pump repaired, no longer needed", set()),
        ("the pump is fixed", set()),
        ("not a breakdown, crew timed out", set()),
        ("no pump problems", set()),
        ("flat tire was fixed", set()),
        ("had a flat, fixed on the road", set()),
        ("E22 pump failed, E38 is fixed", {"E22"}),
        ("overheated car, no fire", set()),
        ("gas leak secured", set()),
        ("just a broken sprinkler head", set()),
        ("Glendale has two engines in the shop", set()),
        ("captain has a broken ankle", set()),
        ("crew failed the pack test", set()),
    ],
)
def test_which_engines_a_reason_says_cannot_run(reason, broken):
    assert broken_among(reason, BOTH, ["E38"]) == broken
