"""No hedge, wherever it is put, leaves a command meaning the plain thing."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

COMMANDS = [
    ("quiet", "desk", "request immediate Oak Fire at Malibu"),
    ("quiet", "desk", "alarm structure at 12 Elm St, Glendale"),
    ("quiet", "desk", "next 1203A agreed"),
    ("quiet", "bc", "available E22 E27"),
    ("quiet", "bc", "available none"),
    ("quiet", "bc", "unavailable E22"),
    ("quiet", "bc", "handover Glendale BC B"),
    ("quiet", "bc", "crew E22 Captain Able"),
    ("asking", "chief", "approve R1"),
    ("asking", "chief", "yes"),
    ("asking", "chief", "approve R1 only E22"),
    ("asking", "chief", "deny R1"),
    ("asking", "desk", "approve R1 GLN"),
    ("held", "desk", "fill R1"),
    ("held", "desk", "cancel R1"),
    ("held", "desk", "undo R1"),
    ("held", "desk", "correct R1 severity high"),
    ("sent", "desk", "cancel R1 fire is out"),
    ("sent", "desk", "swap R1 E22 E21 pump failed"),
    ("sent", "desk", "drop R1 E22"),
    ("sent", "desk", "1201A on scene"),
    ("sent", "desk", "reassign R1 Hurst Fire at Sylmar"),
    ("sent", "bc", "backfill E22 done"),
    ("sent", "bc", "ack R1"),
    ("sent", "leader", "enroute"),
    ("working", "leader", "release R1"),
    ("working", "leader", "release R1 E22"),
    ("working", "leader", "home R1"),
    ("working", "leader", "relief R1 tired"),
    ("alarm", "desk", "cancel A1"),
    ("alarm", "desk", "swap A1 E22 E26"),
    ("alarm", "desk", "clear A1 all"),
    ("alarm", "desk", "arrived A1 E21"),
    ("alarm", "desk", "command A1 accounted"),
    ("alarm", "desk", "command A1 establish E21"),
]
BEFORE = [
    "don't",
    "do not",
    "not",
    "never",
    "no need to",
    "if needed",
    "should we",
    "can we",
    "maybe",
    "will",
]
AFTER = [
    *("not", "not yet", "no wait", "never mind", "if needed", "unless told otherwise"),
    *("when ready", "once the IC agrees", "as long as it is quiet", "maybe", "?", "right?"),
    *("tomorrow", "tomorrow 0800", "at 1800", "in 2 hours", "in 20", "later", "tonight"),
    *("E57", "except E57", "but not E57", "for E57 only"),
]
QUICK = settings(
    max_examples=250, derandomize=True, deadline=None, database=None,
    suppress_health_check=[HealthCheck.too_slow],
)  # fmt: skip


def hedged(command):
    before = st.sampled_from(BEFORE).map(lambda hedge: f"{hedge} {command}")
    joined = st.tuples(st.sampled_from([" ", ", "]), st.sampled_from(AFTER))
    return before | joined.map(lambda end: command + "".join(end)) | st.just(f"{command}?")


def test_each_command_changes_something_when_it_is_plain(scene):
    for name, who, command in COMMANDS:
        assert scene(name).types(who, command).changes, command


@QUICK
@given(st.data())
def test_a_hedged_command_changes_nothing(scene, data):
    name, who, command = data.draw(st.sampled_from(COMMANDS))
    typed = data.draw(hedged(command))
    changes = scene(name).types(who, typed).changes
    # A unit after a list of units is one more of them, and a coordinator may name any.
    assert changes == [] or ("E57" in typed and "E57" in str(changes) and "E22" in command), typed


@pytest.mark.parametrize("opening", ["hold on,", "maybe", "for now"])
@pytest.mark.parametrize(
    ("name", "who", "command"),
    [
        ("asking", "chief", "send them yet"),
        ("asking", "chief", "approve R1"),
        ("held", "desk", "fill R1"),
        ("sent", "desk", "cancel R1"),
        ("working", "leader", "release R1"),
    ],
)
def test_another_hedge_before_a_not_offers_no_button_for_the_opposite(
    scene, opening, name, who, command
):
    alone = scene(name).types(who, f"do not {command}")
    assert scene(name).types(who, f"{opening} do not {command}").choices == alone.choices


WORDS = sorted(
    {word for text in (*BEFORE, *AFTER, *(c[2] for c in COMMANDS)) for word in text.split()}
)
NOISE = st.sampled_from(
    [*WORDS, '"', "#1", "#", "@", "<@U1>", "0", "21", "٣", "²", ",", "x2", "9/9"]
)


@QUICK
@given(st.sampled_from(COMMANDS), st.lists(NOISE | st.text(max_size=4), max_size=6), st.randoms())
def test_no_jumble_of_words_is_a_fault(scene, command, noise, random):
    name, who, text = command
    words = [*text.split(), *noise]
    if random.random() < 0.3:
        random.shuffle(words)
    got = scene(name).types(who, " ".join(words))
    assert "Reference" not in got.said
    assert not (got.changes and "nothing was done" in got.said)
