"""Sentences whose meaning is in their shape, and others of nearly that shape."""

import pytest

OAK = "immediate Oak Fire at Malibu"
HOUSE = "12 Elm St, Glendale"
IDIOMS = [
    ("asking", "chief", "just 22", "approve R1 only E22"),
    ("asking", "chief", "send 23 only", "approve R1 only E23"),
    ("asking", "chief", "ok but not 22", "approve R1 only E23"),
    ("asking", "chief", "22 can go, 23 stays home", "approve R1 only E22"),
    ("asking", "chief", "yes to E23, no to E22", "approve R1 only E23"),
    ("asking", "chief", "I can only spare one", "approve R1 only 1"),
    ("asking", "chief", "ok for both engines", "approve R1"),
    ("asking", "desk", "R1 Glendale approved just E22", "approve R1 GLN only E22"),
    ("asking", "desk", "GLN chief called back, good to go on R1", "approve R1 GLN"),
    ("quiet", "bc", "we have E21 and E28 today", "available E21 E28"),
    ("quiet", "bc", "E24 E26 available, I'll be the leader", "available E24 E26 leader me"),
    ("quiet", "bc", "scratch 25 from today's availability", "unavailable E25"),
    ("quiet", "bc", "handing the duty over to Glendale BC B", "handover Glendale BC B"),
    ("quiet", "desk", f"Region wants a strike team, {OAK}", f"request {OAK}"),
    ("quiet", "desk", f"start a hazmat alarm at {HOUSE}", f"alarm hazmat at {HOUSE}"),
    ("quiet", "desk", f"request {OAK}, use closest units", f"request {OAK} closest"),
    ("quiet", "desk", f"request {OAK} be there by 2200 tonight", f"request {OAK} report 2200"),
    ("quiet", "desk", f"request {OAK} req# E-31", f"request {OAK} request E-31"),
    ("quiet", "desk", f"request {OAK}, type 3s", f"request {OAK} type 3"),
    ("quiet", "desk", f"request one type 1 ST, {OAK}", f"request {OAK}"),
    ("quiet", "desk", f"request T3 ST {OAK}", f"request {OAK} type 3"),
    ("quiet", "desk", f"request {OAK}, stage at Zuma", f"request {OAK} staging Zuma"),
    (
        "quiet",
        "desk",
        "request immediate Oak Fire report 0700 at Malibu",
        f"request {OAK} report 0700",
    ),
    ("quiet", "desk", f"Start a medical alarm at {HOUSE}.", f"alarm medical at {HOUSE}"),
    (
        "sent",
        "desk",
        "correct R1 ic is now Ops and staging moved to Zuma",
        "correct R1 ic Ops staging Zuma",
    ),
    ("sent", "bc", "crew E22 Capt. Able / FF Baker thanks", "crew E22 Captain Able, FF Baker"),
    ("sent", "bc", "crew E22 Capt. Al Able, Jr.", "crew E22 Captain Al Able Jr."),
    ("working", "leader", "relief by 9/22 tired", "relief 9/22 tired"),
    ("sent", "bc", "crew 22 Captain Able", "crew E22 Captain Able"),
    ("sent", "bc", "using E24 to backfill 22", "backfill E22 with E24"),
    ("sent", "bc", "E25 is backfilling 27", "backfill E27 with E25"),
    ("sent", "bc", "22's backfill is in place", "backfill E22 done"),
    ("sent", "bc", "crew on E22 is Captain Able", "crew E22 Captain Able"),
    ("sent", "desk", "I'll chase the backfill for E27", "backfill E27 mine"),
    ("sent", "desk", "R1 E27 out E28 in", "swap R1 E27 E28"),
    ("sent", "desk", "1201A gives an ETA of 1545", "eta R1 1545"),
    ("sent", "desk", "Region canceled 1201A", "cancel R1"),
    ("sent", "leader", "Verdugo, 1201A is en route", "enroute"),
    ("sent", "leader", "1201A o/s", "arrived"),
    ("working", "desk", "1201A checked in all well", "checkin R1 all well"),
    ("working", "desk", "Canyon IC has released 1201A", "release R1"),
    ("working", "leader", "release just engine 22", "release E22"),
    ("alarm", "desk", "A1 needs a RIT task force", "alarm A1 task force rit"),
    ("alarm", "desk", "correct A1 tactical to TAC 4", "correct A1 tactical TAC 4"),
    ("alarm", "desk", "put E24 on A1", "add A1 E24"),
    ("alarm", "desk", "add LAC E19 to A1 as auto aid with 3", "add A1 outside LAC E19 with 3"),
    ("alarm", "desk", f"A1 address should be {HOUSE}", f"correct A1 at {HOUSE}"),
    ("alarm", "desk", "PAR on A1, E22 unaccounted for", "command A1 missing E22"),
    ("alarm", "desk", "E21 has command, CP on side A", "command A1 assume E21 post side A"),
    ("alarm", "desk", "batt 2 responding to A1", "enroute A1 Battalion 2"),
    ("alarm", "desk", "MAYDAY MAYDAY MAYDAY", "mayday"),
]
LOOKALIKES = [
    ("asking", "chief", "22 can go, 23 maybe"),
    ("asking", "chief", "22 can go, 26 stays home"),
    ("asking", "chief", "just 22?"),
    ("asking", "desk", "just 22"),
    ("asking", "chief", "we have 22 and 23 today"),
    ("quiet", "desk", f"request {OAK}, they are in a hurry"),
    ("quiet", "desk", f"structure fire {HOUSE}, start a first alarm"),
    ("quiet", "desk", f"request {OAK}, scratch it"),
    ("quiet", "desk", f"request {OAK} in a hurry"),
    ("quiet", "desk", f"request {OAK}, Code 3"),
    ("quiet", "desk", "alarm medical at the mall, actually hold that"),
    ("sent", "bc", "copy of the order please"),
    ("sent", "bc", "E26's crew will relieve E22's"),
    ("sent", "desk", "cancel on 1201A was a rumor"),
    ("quiet", "desk", "request immediate T3 Oak Fire at Malibu"),
    ("quiet", "desk", "request immediate Oak Fire quick at Malibu"),
    ("quiet", "desk", f"request {OAK}, meet at Zuma Beach"),
    ("sent", "bc", "crew E22 B shift"),
    ("sent", "bc", "crew E22 Captain Able on 9/22"),
    ("sent", "bc", "crew E22 4 personnel"),
    ("sent", "desk", "cancel 1201A and send them to the Oak Fire"),
    ("sent", "desk", "cancel 1201A 9/22"),
    ("sent", "desk", "correct R1 order number is wrong"),
    ("working", "leader", "relief crew is 20 minutes out"),
    ("quiet", "desk", f"request {OAK}, avoid Topanga"),
    ("quiet", "desk", f"request {OAK}, No Pasadena"),
    ("quiet", "desk", "request planned Possible Oak Fire at Malibu"),
    ("quiet", "desk", "request planned Oak Fire at El Cerrito"),
    ("working", "leader", "reassign Division B at Malibu"),
    ("alarm", "desk", "command A1 missing E22 found"),
    ("working", "leader", "checking in to the hotel"),
    ("working", "desk", "1201A demob canceled"),
    ("working", "desk", "if IC released 1201A"),
    ("working", "desk", "1201A IC was released"),
    ("sent", "desk", "order number CA-LAC-000777"),
    ("asking", "chief", "go to Corona"),
    ("alarm", "desk", "A1 replace E22 with E26 in 2 hours"),
    ("sent", "desk", "swap R1 E22 E21 in 20 minutes"),
    ("working", "desk", "county needs relief"),
    ("alarm", "desk", "cancel E19 on auto aid"),
    ("alarm", "desk", "not notified"),
    ("alarm", "desk", "nobody was notified"),
    ("sent", "bc", "E25 will be backfilling 27"),
    ("sent", "bc", "is E25 backfilling 27"),
    ("sent", "desk", "Region canceled the relief for 1201A"),
    ("sent", "desk", "1201A checked in all well"),
    ("working", "desk", "the IC has not released 1201A"),
    ("alarm", "desk", "A1 may need a RIT task force"),
]


@pytest.mark.parametrize(("name", "who", "typed", "means"), IDIOMS)
def test_an_idiom_does_what_its_plain_command_does(scene, name, who, typed, means):
    got = scene(name).types(who, typed)
    assert got.changes
    assert got == scene(name).types(who, means)


@pytest.mark.parametrize(("name", "who", "typed"), LOOKALIKES)
def test_a_sentence_that_only_looks_like_one_changes_nothing(scene, name, who, typed):
    assert scene(name).types(who, typed).changes == []


@pytest.mark.parametrize("hedge", ["if needed", "not yet", "later", "?"])
def test_no_idiom_survives_a_hedge(scene, hedge):
    for name, who, typed, means in IDIOMS:
        is_a_report = means.startswith(("checkin", "mayday", "command A1 missing"))
        assert is_a_report or not scene(name).types(who, f"{typed} {hedge}").changes, typed


def test_a_place_that_is_near_a_town_is_not_at_near_it(scene):
    (text, _), *_ = scene("quiet").types("desk", "request immediate Oak Fire near Malibu").changes
    assert "Oak Fire near Malibu," in text
