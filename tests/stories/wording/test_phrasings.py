"""What people type, beside the plain command that it means. With none, the bot must ask."""

import pytest

OAK = "immediate Oak Fire at Malibu"
HOUSE = "12 Elm St, Glendale"
# By scene and typist. An empty meaning is a question, with buttons or a form.
PHRASINGS = {
    ("quiet", "desk"): {
        "need a team to Ojai": "",
        "request immediate need type 1 strike team for the Oak Fire in Malibu": f"request {OAK}",
        "request Oak Fire Malibu immediate": f"request {OAK}",
        "request immediate Oak Fire @ Malibu please": f"request {OAK}",
        "request an immediate need strike team to Malibu for the Oak Fire": f"request {OAK}",
        "request immediate Oak Fire, Malibu, report 0700 tomorrow": f"request {OAK} report 0700",
        "request 2 strike teams immediate Oak Fire at Malibu": f"request {OAK} 2 teams",
        "request immediate Oak Fire x2 at Malibu": f"request {OAK} 2 teams",
        "request immediate two type 3 teams Oak Fire at Malibu": f"request {OAK} type 3 2 teams",
        "request immediate brush strike team Oak Fire at Malibu": f"request {OAK} type 3",
        "request immediate 3 engines to Oak Fire at Malibu": f"request {OAK} send 3 engines",
        "request immediate water tender for Oak Fire at Malibu": f"request {OAK} send 1 tender",
        f"request {OAK} send 2 brush engines": f"request {OAK} send 2 type 3 engines",
        f"request {OAK} CA-LAC-000777 E-4": f"request {OAK} order CA-LAC-000777 E-4",
        f"request {OAK} report 9/9 @ 07:00 PDT": f"request {OAK} report 9/9 0700",
        f"request {OAK} report 09-09-2026 0700": f"request {OAK} report 9/9 0700",
        "request IA Oak Fire at Burbank": "request initial attack Oak Fire at Burbank, Los Angeles",
        "request immediate Oak Fire at 34 21.500 x 117 38.250": (
            "request immediate Oak Fire at 34.35833,-117.6375"
        ),
        "request immediate 5 type 3s Oak Fire at Malibu": "",
        "request immediate Oak Fire urgently": "",
        f"request {OAK} 0700": "",
        f"request {OAK} if the IC confirms": "",
        "request planned Oak Fire at Hwy 2 at Lone Pine": "",
        "request planned Oak Fire at Bear Valley": "",
        "request planned Oak Fire at Mission Hills": "",
        "request planned Oak Fire at 34.358,-11.7637": "",
        "request planned Oak Fire at Angeles National Forest": "",
        "who's up": "next",
        "who is next?": "next",
        f"alarm vehicle collision at {HOUSE}": f"alarm mva at {HOUSE}",
        f"alarm vehicle rollover {HOUSE}": f"alarm mva at {HOUSE}",
        f"alarm medical aid at {HOUSE}": f"alarm medical at {HOUSE}",
        f"alarm structure at {HOUSE} no working hydrants": f"alarm structure at {HOUSE}",
        f"alarm structure collapse at {HOUSE}": "",
        f"alarm vehicle versus pedestrian {HOUSE}": "",
        f"alarm structure at {HOUSE} hydrants unknown": "",
        "immediate need request for the Oak Fire in Malibu": f"request {OAK}",
        "request immediate ST Oak Fire at Malibu": f"request {OAK}",
        "request immediate another strike team Oak Fire at Malibu": f"request {OAK}",
        f"request {OAK}, need 1 tender": f"request {OAK} send 1 tender",
        "request immediate what they are calling the Oak Fire at Malibu": "",
        "whos first up in the rotation": "next",
        "how many engines do we have left?": "coverage",
        "any teams out": "status",
        "E22 says E27 is oos": "oos E27",
        "move E24 up to station 21": "moveup E24 to 21",
    },
    ("quiet", "bc"): {
        "we can send 22 and 27": "available E22 E27",
        "available 22,27": "available E22 E27",
        "E22 and E27 are available today": "available E22 E27",
        "same as yesterday": "available same",
        "nothing available": "available none",
        "available all but E21": "available all not E21",
        "E21 not available": "unavailable E21",
        "available E21 leader me": "available E21 leader Glendale BC A",
        "available E21 and me as leader": "available E21 leader Glendale BC A",
        "available 2 engines": "",
        "available E21 until 1800": "",
        "available except E21": "",
        "E21 available": "",
        "pull 23 from our availability": "unavailable E23",
        "sorry, we cant send anything today": "available none",
        "E28 crew is at the drill tower": "",
        "crew E28 names to follow": "",
    },
    ("asking", "desk"): {
        "Glendale chief approved R1": "approve R1 GLN",
        "Glendale Fire Chief said yes": "approve R1 GLN",
        "approve Glendale": "approve R1 GLN",
        "approve R1 Glendale by phone": "approve R1 GLN",
        "Pasadena says no": "deny R1 PAS",
        "R1 status": "status R1",
        "Glendale has not approved": "",
        "did Glendale approve R1": "",
        "Glendale's chief called and approved": "approve R1 GLN",
        "change the order number on R1 to CA-RRU-000123": "correct R1 order CA-RRU-000123",
        "Glendale can send E22": "",
        "called Glendale to approve": "",
        "R1 order number still to come": "",
    },
    ("asking", "chief"): {
        "yes": "approve R1",
        "Approved.": "approve R1",
        "ok to send": "approve R1",
        "yes, send both": "approve R1",
        "no": "deny R1",
        "deny we are drawn down": 'deny R1 because "we are drawn down"',
        "no, can't spare them": 'deny R1 because "can\'t spare them"',
        "approve E22 only": "approve R1 only E22",
        "yes but not 23": "approve R1 only E22",
        "approve R1 GLN only one engine": "approve R1 only 1",
        "approve R1 but not E26": "",
        "approve E22": "",
        "deny E23": "",
        "ok": "",
        "no problem": "",
        "no, go ahead": "",
        "yes for 3 days": "",
        "yes if it is under a week": "",
        "how long is it for?": "",
        "approved, stay safe": "approve R1",
        "we can send 22": "",
        "nothing available": "",
        "yes I got the message": "",
        "approve the overtime": "",
        "ic approved": "",
        "how long will they be out?": "",
    },
    ("held", "desk"): {
        "send 1201A": "fill R1",
        "fill R1 now": "fill R1",
        "cancel the Canyon Fire": "cancel R1",
        "fill R1 at 1600": "",
        "don't fill R1": "",
        "fill": "",
    },
    ("sent", "desk"): {
        "1201A on scene": "arrived R1",
        "XLC 1201A has arrived at the Canyon Fire": "arrived R1",
        "show 1201A responding": "enroute R1",
        "onscene 1201A": "arrived R1",
        "where is 1201A": "status R1",
        "1201A": "status R1",
        "swap E22 for E21": "swap R1 E22 E21",
        "replace E22 with E21 on 1201A": "swap R1 E22 E21",
        "E21 replaces E22": "swap R1 E22 E21",
        "cancel 1201A the IC has enough": 'cancel R1 because "the IC has enough"',
        "1201A canceled, no longer needed": 'cancel R1 because "no longer needed"',
        "divert 1201A to Hurst Fire at Sylmar": "reassign R1 Hurst Fire at Sylmar",
        "note 1201A IC called, E22 not to stage": "note R1 IC called, E22 not to stage",
        "1201A in quarters": "",
        "1201A checked in": "",
        "arrived 1201A ETA 1530": "",
        "is 1201A on scene": "",
        "E22 broke down": "",
        "E22 enroute": "",
        "swap 1201A E22 broke down": "",
        "replace E21 with E22": "",
        "cancel R1 for E22 only": "",
        "cancel R1 22": "",
        "cancel 1201A backfill": "",
        "cancel the relief for 1201A": "",
        "1201A has been reassigned to the Hurst Fire at Sylmar": "reassign R1 Hurst Fire at Sylmar",
        "send E21 in place of E22": "swap R1 E22 E21",
        "Glendale backfill for E22 expected 1630": "backfill E22 1630",
        "1201A on scene per the leader": "arrived R1",
        "show log for 1201A": "log R1",
        "how is 1201A doing": "status R1",
        "1201A moving to staging at Malibu": "",
        "1201A diverting around a closure at Topanga": "",
    },
    ("sent", "bc"): {
        "E22 backfilled": "backfill E22 done",
        "backfill 22 and 27 done": "backfill E22 E27 done",
        "backfill E22 eta 1630": "backfill E22 1630",
        "E22 will be covered by 1630": "backfill E22 1630",
        "copy": "ack R1 GLN",
        "backfill E22 not done": "",
        "E22 is not backfilled": "",
        "backfill E22 30": "",
        "backfill E22 0600": "",
        "backfill E22 done 1630": "",
        "sta 22 backfilled": "backfill E22 done",
        "send me a copy of the order": "",
    },
    ("sent", "leader"): {
        "10-4": "ack R1",
        "responding": "enroute",
        "copy, leaving now": "enroute",
        "we are on scene": "arrived",
        "arrived at staging": "",
        "almost on scene": "",
        "will be responding": "",
        "were rolling": "enroute",
        "should be there by 1600": "eta 1600",
        "chief on scene": "",
        "IC is responding": "",
        "E22 relief valve is sticking": "",
    },
    ("working", "leader"): {
        "all good": "checkin all good",
        "heading home": "release",
        "release E22 mechanical": 'release E22 because "mechanical"',
        "need relief crews": "relief",
        "release tomorrow 0800": "",
        "release all but E22": "",
        "home eta 1800": "",
        "E22 has a flat": "",
        "checkin later": "",
        "released by the IC": "release",
        "send me home": "",
        "E22 relief crew is on the way": "",
        "relieved on the line by another team": "",
        "E22 relieved E27 on the pump": "",
    },
    ("working", "desk"): {
        "leader reports 1201A released": "release R1",
        "1201A released per Burbank BC A": "release R1",
        "E22 reports E27 released": "release R1 E27",
        "E22 reports released": "release R1 E22",
        "forms for 1201A please": "forms R1",
        "leader says released": "",
        "E22 says release E27": "",
        "release 1201A, leader says": "",
        "show me the release for 1201A": "",
        "crew E27 change complete": "",
    },
    ("alarm", "desk"): {
        "command A1 accounted for all except E22": "command A1 missing E22",
        "command A1 accounted E22 missing": "command A1 missing E22",
        "command A1 unaccounted E22": "command A1 missing E22",
        "E21 on scene": "arrived A1 E21",
        "A1 E21 responding with 3": "enroute A1 E21 with 3",
        "command A1 accounted, still looking for one": "",
        "command A1 missing nobody": "",
        "correct A1 note second caller": "",
        "cancel A1 if nothing is showing": "",
        "clear A1 all except E21": "",
        "second alarm": "alarm A1 next",
        "give me the next alarm on A1": "alarm A1 next",
        "A1 all units clear": "clear A1 all",
        "E21 reports E22 clear": "clear A1 E22",
        "E21 passing command": "command A1 pass E21",
        "E21 unaccounted for": "command A1 missing E21",
        "Battalion 2 is en route to A1": "enroute A1 Battalion 2",
        "note on A1: gas is off": "note A1 gas is off",
        "E21 o/s": "",
        "E22 drop a line at the hydrant": "",
        "E21 is missing a chainsaw": "",
        "not everyone is accounted for": "",
    },
}
ROWS = [(*where, *row) for where, rows in PHRASINGS.items() for row in rows.items()]


@pytest.mark.parametrize(("name", "who", "typed", "means"), [row for row in ROWS if row[3]])
def test_a_phrasing_does_what_its_plain_command_does(scene, name, who, typed, means):
    got, plain = scene(name).types(who, typed), scene(name).types(who, means)
    assert got == plain
    assert "nothing was done" not in got.said.casefold()


@pytest.mark.parametrize(("name", "who", "typed"), [row[:3] for row in ROWS if not row[3]])
def test_a_doubtful_phrasing_changes_nothing_and_offers_a_way_on(scene, name, who, typed):
    got = scene(name).types(who, typed)
    assert got.changes == []
    assert got.choices
    for label in got.choices if got.said else ():
        scene(name).types(who, typed)
        assert "was not understood" not in scene(name).picks(who, label).said, label


def test_leaving_with_an_eta_records_both(scene):
    changes = scene("sent").types("leader", "enroute, ETA 1600").changes
    assert [text for text, _ in changes] == [
        "1201A is en route.",
        "1201A expects to be at Canyon Fire at 16:00.",
    ]


@pytest.mark.parametrize("slip", ["unavalable", "unapprove", "replase", "unfill", "relieve"])
def test_no_slip_is_corrected_to_a_command_that_does_something_else(scene, slip):
    said = scene("sent").types("desk", f"{slip} R1").said
    for other in ("available", "approve", "release", "fill"):
        assert f"Did you mean {other}?" not in said


def test_a_mayday_outranks_whatever_else_is_said(scene):
    changes = scene("alarm").types("desk", "E21 is missing, mayday").changes
    assert changes[0][0].startswith("MAYDAY")
