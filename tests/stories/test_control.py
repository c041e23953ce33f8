"""The coordinator's hand: swaps, overrides, corrections and undo."""

import pytest

CORONA = "planned Airport Fire at Corona"


@pytest.fixture
def desk(desk):
    desk.offer(GLN="E22 E26", BRK="E14 leader <@UBRKBCA> trainee <@UBRKBCB>", PAS="E38 E39")
    return desk


def test_a_swap_before_dispatch_stays_when_the_team_is_recommended_afresh(desk):
    desk.open()
    assert "MTB E55 is on" in desk.coordinator.types("/strike swap R1 E22 E55")
    desk.offer(PAS="E38")
    assert {"E55", "E26", "E14", "E38"} < set(desk.request().units)
    assert "E22" not in desk.request().units
    assert desk.bc("MTB").messages() == []


def test_an_engine_breaks_down_after_dispatch(desk):
    desk.send(then=["enroute"])
    desk.wait(minutes=45)
    desk.coordinator.types("/strike swap 1201A E22 E55 lost its pump")
    desk.bc("GLN").sees("GLN E22 is off, and is to come home", "lost its pump")
    desk.bc("MTB").sees("Montebello sends E55", "backfill due 16:45", buttons=["Acknowledge"])
    desk.leader().sees("MTB E55 is on")
    assert "GLN E22 – released, not yet home" in desk.card().shown

    desk.bc("GLN").types("/strike home R1 E22")
    desk.wait_until("16:00")
    desk.channel.sees("Glendale has not covered E26, due")
    assert "E22" not in desk.request(desk.open("immediate Near Fire at Glendale")).units


def test_a_replacement_out_of_region_waits_for_its_chief_and_then_goes(desk):
    desk.send(CORONA)
    desk.coordinator.types("/strike swap R1 E22 E55 lost its pump")
    assert desk.bc("MTB").messages() == []
    assert "MTB E55 – " in desk.card().shown
    desk.fire_chief("MTB").clicks("Approve")
    desk.bc("MTB").sees("Montebello sends E55")


def test_a_denied_replacement_leaves_the_team_short_and_says_so(desk):
    desk.send(CORONA)
    desk.coordinator.types("/strike swap R1 E22 E55 lost its pump")
    desk.fire_chief("MTB").clicks("Deny")
    desk.coordinator.sees("Not approved: MTB E55", "It needs 1 more engine")
    assert "has not approved" in desk.coordinator.types("/strike add R1 E56 please")
    assert desk.bc("MTB").messages() == []


def test_a_new_leader_takes_over_the_buttons_and_the_old_one_is_told(desk):
    desk.send()
    old, new = desk.bc("BRK"), desk.bc("ARC")
    desk.coordinator.types(f"/strike swap R1 leader {new.mention} taken ill")
    old.sees("Burbank BC A is off, and stands down")
    assert old.sees("you are off this team").buttons == []
    assert "Only the leader of 1201A" in old.types("/strike enroute 1201A")
    assert "is en route" in new.clicks("En route")


def test_going_against_a_rule_takes_a_reason_and_is_logged(desk):
    desk.open()
    desk.coordinator.types("/strike swap R1 E22 E91")
    said = desk.coordinator.types("/strike swap R1 E26 E81")
    assert "never out with San Marino" in said
    assert "add a reason" in said
    assert "not offered today" in desk.coordinator.types("/strike swap R1 E26 E27")
    assert "E26" in desk.request().units

    desk.coordinator.types("/strike swap R1 E26 E81 both chiefs agreed")
    assert {"E81", "E91"} < set(desk.request().units)
    (override,) = [e for e in desk.export()["log"] if e["event"] == "override"]
    assert (override["by"], override["reason"]) == ("Dispatcher 1", "both chiefs agreed")


NEVER_ALLOWED = [
    ("swap R2 E51 E22 urgent", "already on 1201A, and cannot go twice"),
    ("swap R2 leader <@UBRKBCA> urgent", "already on 1201A"),
    ("swap R1 E22 E26 because", "already on 1201A"),
    ("swap R1 E22 WT107 because", "is a water tender"),
    ("swap R1 E22 BR41 because", "not of the type"),
    ("swap R1 E23 E55", "not a unit on 1201A"),
    ("add R1 E55", "is full"),
]


def test_no_reason_sends_a_unit_twice_or_the_wrong_kind(desk, subtests):
    desk.send()
    desk.offer(SGB="E51")
    desk.open()
    before = desk.export()["requests"]
    for words, complaint in NEVER_ALLOWED:
        with subtests.test(words):
            assert complaint in desk.coordinator.types(f"/strike {words}")
            assert desk.export()["requests"] == before


def test_the_swap_form_offers_free_units_and_asks_for_a_reason_beside_the_field(desk):
    desk.open()
    desk.coordinator.clicks("Swap", desk.card())
    offered = desk.slack.options("UDISP1", "Put on", "e2")
    assert any(o.startswith("GLN E27") and "needs a reason" in o for o in offered)
    assert not any("E22" in option for option in offered)
    form = desk.coordinator.submits({"Take off": "GLN E22", "Put on": "GLN E27"})
    assert "not offered today" in form.errors["Reason"]
    desk.coordinator.submits({"Reason": "offered by phone"})
    assert "E27" in desk.request().units


def test_1800a_is_picked_by_the_coordinator_and_moves_nothing(desk):
    desk.open("planned Canyon Fire at Malibu 1800A units E55 E56 E41 Engine 101")
    assert "needs 1 more engine and a leader" in desk.card().text
    desk.coordinator.types("/strike add 1800A E61")
    desk.coordinator.types("/strike add 1800A Montebello BC A")
    desk.coordinator.types("/strike fill 1800A")
    team = desk.request()
    assert (team.team, team.state, team.leader) == ("1800A", "dispatched", "Montebello BC A")
    assert desk.export()["next_up"] == "1201A"


def test_whoever_was_told_the_old_details_is_told_the_new(desk):
    desk.send("planned Canyon Fire at Malibu order CA-LAC-001")
    desk.coordinator.types("/strike correct R1 order CA-LAC-002 E-7 at Ojai")
    for member in (desk.leader(), desk.bc("GLN")):
        member.sees("Order number is now CA-LAC-002", "Location is now Ojai")
        member.sees("Dispatch:", "Order number: CA-LAC-002", "Ojai, Ventura County")


def test_a_correction_cannot_take_a_dispatched_team_out_of_the_region_unasked(desk):
    desk.send()
    assert "not yet approved" in desk.coordinator.types("/strike correct R1 at Corona")
    assert desk.request().county == "Los Angeles"


def test_the_details_form_is_prefilled_and_changes_only_what_is_edited(desk):
    desk.open("planned Canyon Fire at Malibu order CA-LAC-001 report 0600")
    assert desk.coordinator.clicks("Details", desk.card()).values["Order number"] == "CA-LAC-001"
    desk.coordinator.submits({"Travel channel": "FDUMA"})
    assert desk.export()["log"][-1]["text"] == "Travel channel is now FDUMA."


def test_a_time_given_after_the_fact_is_kept_within_its_neighbours(desk):
    desk.send()
    desk.wait(hours=1)
    assert "before it was dispatched" in desk.leader().types("/strike enroute 1330")
    assert "still to come" in desk.leader().types("/strike enroute 1505")
    desk.leader().types("/strike arrived 1450")
    assert "after it was checked in" in desk.leader().types("/strike enroute 1455")
    desk.leader().types("/strike enroute 1420")
    team = desk.request()
    assert (team.state, team.enroute_at[11:16], team.arrived_at[11:16]) == (
        "arrived",
        "21:20",
        "21:50",
    )


@pytest.mark.parametrize(
    ("earlier", "mistake"),
    [
        ([], "swap R1 E22 E55"),
        ([], "cancel R1"),
        ([], "correct R1 at Ojai order X-1"),
        (["fill R1"], "enroute R1"),
        (["fill R1"], "cancel R1"),
        (["fill R1"], "swap R1 E22 E55 pump"),
        (["fill R1", "enroute R1"], "swap R1 E22 E55 pump"),
        (["fill R1", "arrived R1"], "release R1"),
        (["fill R1", "arrived R1"], "release R1 E22"),
        (["fill R1", "arrived R1", "release R1"], "home R1"),
    ],
)
def test_undo_puts_everything_back(desk, earlier, mistake):
    def state():
        everything = desk.export()
        (request,) = everything["requests"]
        request["seats"] = [seat for seat in request["seats"] if not seat["dropped"]]
        return (
            request,
            everything["next_up"],
            [sorted(a["units"]) for a in everything["availability"]],
        )

    desk.open()
    for words in earlier:
        desk.coordinator.types(words)
    before = state()
    desk.coordinator.types(mistake)
    assert state() != before
    assert "Taken back" in desk.coordinator.types("/strike undo R1")
    assert state() == before


def test_undoing_a_dispatch_stands_everyone_down_and_stops_the_clocks(desk):
    desk.send()
    desk.coordinator.types("/strike undo R1")
    desk.bc("GLN").sees("Taken back: the dispatch", "Stand down")
    desk.wait(hours=2)
    assert (desk.request().state, desk.channel.count("Backfill overdue")) == ("open", 0)
    desk.coordinator.types("/strike undo R1")
    assert (desk.request().state, desk.export()["next_up"]) == ("cancelled", "1201A")


def test_undo_never_sends_an_engine_twice(desk):
    desk.send(then=["arrived", "release", "home"])
    desk.open("planned Other Fire at Malibu 1800A units E22")
    assert "GLN E22 has since gone to 1800A" in desk.coordinator.types("/strike undo R1")
    assert desk.request().state == "home"
