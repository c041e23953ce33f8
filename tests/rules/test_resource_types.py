import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rules.refusal import Refusal
from rules.resource_types import (
    capability_names,
    find_kind,
    kind_named,
    kinds,
    look_up,
    shortfalls,
    team_letter,
    team_staffing,
    types_of,
)
from rules.resource_types.catalogue import catalogue, measures, phrase
from rules.resource_types.question import read_question

TYPED = [kind for kind in catalogue().values() if kind.types]


def sections(text):
    return dict(look_up(text).sections)


def test_all_nineteen_resources_have_whole_tables():
    assert len(TYPED) == 19
    for kind in TYPED:
        assert kind.minimums.keys() <= measures().keys()
        rows = [*kind.minimums.values(), *kind.needs.values()]
        assert {len(row) for row in rows} == {len(kind.types)}, kind.key


@pytest.mark.parametrize("kind", TYPED, ids=lambda kind: kind.key)
def test_a_types_own_figures_meet_it_and_one_less_does_not(kind):
    for type in kind.types:
        least = kind.minimums_of(type)
        assert sections(f"{kind.key} {type}")["Minimums"]
        for name in (lambda key: key, lambda key: measures()[key].label):
            figures = ", ".join(
                f"{name(key)} {measures()[key].amount(least[key])}" for key in least
            )
            assert read_question(f"{kind.key}, {figures}").given == least
        assert shortfalls(kind.key, type, least, None) == []
        for key in least:
            assert len(shortfalls(kind.key, type, {**least, key: least[key] - 1}, None)) == 1


def test_no_name_stands_for_two_things():
    for kind in catalogue().values():
        for name in (kind.key, kind.title, *kind.synonyms):
            assert find_kind(name) == kind.key
    columns = {}
    for key, synonyms in capability_names().items():
        for name in (key, *synonyms):
            assert columns.setdefault(phrase(name), key) == key
    assert "staffing" not in columns.values()


@pytest.mark.parametrize(
    ("typed", "kind"),
    [
        (" ENGINES ", "engine"),
        ("Pumper", "engine"),
        ("brush engines", "engine"),
        ("Water_Tenders", "water tender"),
        ("tankers", "water tender"),
        ("ladders", "truck"),
        ("crew buses", "crew transport"),
        ("Haz-Mat", "hazmat"),
        ("ambulances", "ambulance"),
    ],
)
def test_kinds_go_by_their_usual_names(typed, kind):
    assert kind_named(typed) == kind


def test_an_unknown_kind_is_refused_with_the_nearest():
    assert find_kind("engnie") is None
    assert find_kind("") is None
    with pytest.raises(Refusal, match=r"Did you mean engine\?"):
        kind_named("engnie")


def test_shortfalls_judge_only_what_was_given():
    assert shortfalls("engine", 1, {"pump_gpm": 1500, "tank_gallons": 300}, 3) == [
        "tank 300 gal (needs 400 gal)",
        "crew 3 (needs 4)",
    ]
    assert shortfalls("engine", 1, {}, 0) == ["crew 0 (needs 4)"]
    assert shortfalls("engine", 1, {"foam_gallons": 1}, None) == []
    assert shortfalls("rescue", 1, {"pump_gpm": 1}, 1) == []


def test_teams_have_their_types_letter_and_staffing():
    assert [team_letter(type) for type in (1, 2, 3, 4, 5, None)] == [*"ABCD", "", ""]
    assert [team_staffing("engine", type) for type in types_of("engine")[:4]] == [4, 3, 3, 3]
    assert shortfalls("engine", 4, {}, 2) == []
    assert team_staffing("truck", 2) == 4
    assert team_staffing("water tender", 1) is None
    assert team_staffing("engine", None) is None


def test_the_index_lists_every_kind():
    index = sections("  ")
    typed = [line.partition(":")[0] for line in index["Typed by FEMA 508-4"]]
    assert sorted(typed + index["Not typed by FEMA 508-4"]) == sorted(kinds())
    assert look_up("rescue").headline == "Rescue: not typed by FEMA 508-4"


@pytest.mark.parametrize("text", ["engine 3", "type 3 engine", "Engine Type-III", "T3 pumpers"])
def test_one_types_minimums(text):
    assert sections(text)["Minimums"] == [
        "Pump: 120 gpm",
        "Tank: 500 gal",
        "1.5-inch hose: 1,000 ft",
        "1-inch hose: 800 ft",
        "Crew: 3",
    ]


def test_figures_give_the_type_and_what_was_not_given():
    answer = look_up("engine 1250 gpm 500 gal 4 crew")
    assert answer.headline == "Engine (pumper): Type 1, if what was not given is met too"
    assert dict(answer.sections)["Not given, and needed for Type 1"] == [
        "2.5-inch hose: 1,200 ft",
        "1.5-inch hose: 400 ft",
        "1-inch hose: 200 ft",
    ]


def test_figures_say_what_is_lacking_for_the_next_type():
    assert sections("engine 1250 gpm 500 gal 3 crew")["Lacks for Type 1"] == ["Crew 3 (needs 4)"]
    assert look_up("tanker 1500 gal 300 gpm").headline == "Water tender: Type 2"
    assert "meets no type" in look_up("engine 1250 gpm 300 gal").headline
    assert "does not meet Type 1" in look_up("engine 1 750 gpm").headline


@pytest.mark.parametrize(
    ("text", "figures"),
    [
        ("engine pump 1,250gpm, crew of 4", {"pump_gpm": 1250, "staffing": 4}),
        ("4 crew 500 gallon tank engine", {"staffing": 4, "tank_gallons": 500}),
        ("engine 1200 ft of 2.5” hose", {"hose_2_5_feet": 1200}),
        ("foam tender 300 gal", {"foam_gallons": 300}),
        ("ladder 100 ft 115 ft ground ladders", {"aerial_feet": 100, "ground_ladder_feet": 115}),
        ("truck ground ladders 115 ft", {"ground_ladder_feet": 115}),
        ("pump 300 gpm", {"pump_gpm": 300}),
    ],
)
def test_figures_are_read_however_they_are_put(text, figures):
    assert read_question(text).given == figures


def test_an_unclear_table_says_so():
    assert "1100 gal/min" in sections("helitanker")["Unclear in our copy of 508-4"][0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("engin 500 gpm 4 crew", "Did you mean engine"),
        ("3", "Name a kind"),
        ("engine 7", "no Type 7.*NWCG"),
        ("tender 4", "no Type 4.*slip"),
        ("engine 1250", "what it measures"),
        ("engine 500 gal 600 gal", "each figure once"),
        ("engine -500 gal", "less than zero"),
        ("engine 500 litres", "not a figure"),
        ("engine " * 50, "limit is 300"),
    ],
)
def test_a_bad_question_is_refused_with_its_cause(text, cause):
    with pytest.raises(Refusal, match=cause):
        look_up(text)


WORDS = [
    "engine",
    "truck",
    "crew",
    "type",
    "iv",
    "other",
    "3",
    "1,250",
    ".5",
    "gpm",
    "ft",
    "²",
    "٣",
]


@settings(derandomize=True, deadline=None, database=None, max_examples=150)
@given(st.lists(st.sampled_from(WORDS) | st.text(max_size=4), max_size=6))
def test_any_text_is_answered_or_refused(words):
    try:
        answer = look_up(" ".join(words))
    except Refusal:
        return
    assert all(title and lines for title, lines in answer.sections)
