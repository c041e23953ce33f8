from concurrent.futures import ThreadPoolExecutor

from tests.standin.judges import judge

NOTICE = "Immediate need: lives and buildings are in danger"


def test_one_card_is_edited_in_place_with_its_history_in_the_thread(desk):
    desk.open("planned Canyon Fire at Malibu order CA-LAC-001234 E-12")
    for label in ("Fill", "En route", "Arrived", "Release", "Home"):
        desk.coordinator.clicks(label, desk.card())
    card, *replies = desk.channel.messages()
    assert (card.edits, card.buttons) == (5, ["Paperwork"])
    assert "1201A (R1), Canyon Fire: home" in card.shown
    assert "Order number: CA-LAC-001234\nRequest number: E-12" in card.shown
    assert {reply.thread_ts for reply in replies} == {card.ts}
    assert "1201A is home." in [reply.text for reply in replies]
    for message in desk.slack.workspace.messages.values():
        judge(message.blocks)


def test_the_leader_the_trainee_and_each_agency_get_what_they_need_to_roll(desk):
    desk.offer(GLN="E22 E26")
    desk.send("planned Canyon Fire at Malibu report 0600")
    facts = (
        "Canyon Fire",
        "Form up at Burbank Station 11",
        "CESRS Direct",
        "Report at Wed Sep 9 06:00",
    )
    orders = desk.bc("BRK").sees("you are leader of 1201A", "GLN E22", "(an estimate)", *facts)
    assert {"Acknowledge", "Briefing", "En route", "Staging map", "Kit lists"} <= set(
        orders.buttons
    )
    assert "query=311+E.+Orange+Grove" in str(orders.blocks)
    desk.bc("BRK", "B").sees("you are trainee of 1201A", *facts)
    desk.bc("GLN").sees("Glendale sends E22 and E26", "Leader: Burbank BC A", *facts)
    assert desk.bc("ALH").messages() == []
    assert "Fireline Handbook" in desk.leader().clicks("Kit lists")


def test_two_simultaneous_fills_dispatch_once(desk):
    desk.open()
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda user: desk.slack.command(user, "fill R1"), ["UDISP1", "UDISP2"]))
    desk.catch_up()
    answers = [desk.member(user).answer.text for user in ("UDISP1", "UDISP2")]
    assert sorted("already dispatched" in answer for answer in answers) == [False, True]
    assert desk.events().count("dispatched") == desk.leader().count("you are leader") == 1


def test_immediate_need_carries_the_notice_once_and_no_form_up(desk):
    desk.send("immediate Foothill Fire at Altadena")
    for message in (desk.leader().sees("you are leader"), desk.bc("PAS").sees("Pasadena sends")):
        assert message.shown.count(NOTICE) == 1
        assert "one trunked channel" in message.shown
        assert "Form up at" not in message.shown
        assert "Briefing" not in message.buttons
    assert desk.request().leader == "Pasadena BC A"
    desk.wait(minutes=45)
    assert desk.channel.count("not marked en route") == 0


def test_immediate_need_leaves_an_agency_one_key_station(desk):
    desk.offer(PAS="E31 E33 E32 leader <@UPASBCA>", MTB="all", others="none")
    desk.open("immediate Foothill Fire at Altadena")
    assert len({"E31", "E33"} & set(desk.request().units)) == 1
    assert len(desk.request().units) == 5


def test_within_an_agency_an_engine_not_at_a_key_station_goes_first(desk):
    desk.offer(BRK="E11 E12 E15")
    desk.open("planned Town Fire at 34.1835,-118.3078")
    assert [e["unit"] for e in desk.request().engines if e["agency"] == "BRK"] == ["E12"]


def test_immediate_need_takes_units_from_a_planned_request_not_yet_filled(desk):
    planned = desk.request(desk.open("planned Slow Fire at Altadena")).units
    urgent = desk.request(desk.open("immediate Fast Fire at Altadena")).units
    assert set(planned) & set(urgent)
    assert len(set(desk.request("R1").units) - set(urgent)) == 5
    desk.coordinator.sees("was taken for 1206A (R2)", "recommended again")


def test_immediate_need_takes_nothing_from_a_dispatched_team(desk):
    sent = desk.request(desk.send("planned Slow Fire at Altadena")).units
    assert not set(sent) & set(desk.request(desk.open("immediate Fast Fire at Altadena")).units)


def test_a_ready_request_nudges_its_coordinator_until_it_is_filled(desk):
    desk.open()
    desk.wait(minutes=20)
    assert desk.coordinator.count("is not dispatched. Ready since 14:00") == 2
    desk.coordinator.clicks("Fill")
    desk.wait(minutes=20)
    assert desk.coordinator.count("Ready since") == 2


def test_the_card_shows_who_has_not_acknowledged_and_the_coordinator_whom_to_phone(desk):
    desk.send()
    desk.leader().clicks("Acknowledge", desk.leader().sees("you are leader"))
    assert "Not acknowledged: Glendale and Pasadena" in desk.card().shown
    desk.wait(minutes=4)
    assert desk.coordinator.count("Please phone") == 0
    desk.wait(minutes=1)
    desk.coordinator.sees("from Glendale and Pasadena. Please phone", "Pasadena BC A, (818) 555")
    desk.coordinator.clicks("Reached Glendale")
    desk.coordinator.clicks("Reached Pasadena")
    assert "Not acknowledged" not in desk.card().shown


def test_a_planned_team_not_en_route_in_30_minutes_is_escalated(desk):
    desk.send()
    desk.wait(minutes=29)
    assert desk.channel.count("not marked en route") == 0
    desk.wait(minutes=1)
    desk.channel.sees("1201A to Canyon Fire, dispatched 14:00, is not marked en route")
    desk.leader().sees("not marked en route", buttons=["En route"])


def test_with_a_later_report_time_the_clock_runs_from_the_departure(desk):
    desk.send("planned Canyon Fire at Malibu report 2000")
    assert "Leave by 19:05" in desk.card().shown
    desk.skip_to("19:34")
    assert desk.channel.count("not marked en route") == 0
    desk.wait(minutes=1)
    assert desk.channel.count("not marked en route") == 1


def test_the_briefing_is_an_eight_point_checklist(desk):
    desk.send()
    desk.leader().clicks("Briefing")
    said = desk.leader().submits({"1201A: check what is done": ["Fuel tanks", "Water tanks"]})
    assert "Briefing: 2 of 8 done" in said
    assert "Briefing: 2 of 8 done" in desk.card().shown
    assert len(desk.leader().clicks("Briefing").values["1201A: check what is done"]) == 2


def test_a_short_team_needs_a_reason_to_go(desk):
    desk.offer(GLN="E22 E26 E27 E28", others="none")
    desk.open()
    assert "needs 1 more engine and a leader" in desk.coordinator.types("/strike fill R1")
    desk.coordinator.clicks("Fill short", desk.card())
    desk.coordinator.submits({"Reason": "IC will take four"})
    assert desk.request().state == "dispatched"
    desk.channel.sees("Sent short of 1 more engine and a leader. Reason: IC will take four")


def test_no_trainee_is_only_a_warning(desk):
    desk.offer(GLN="E22 E23 E26 E27 E28 leader <@UGLNBCA>", others="none")
    desk.open()
    assert "No trainee is available" in desk.card().shown
    assert "is dispatched" in desk.coordinator.types("/strike fill R1")


def test_a_named_crew_goes_with_its_engine_and_gaps_are_flagged(desk):
    desk.offer(GLN="E22 E26")
    desk.bc("GLN").types(
        "/strike crew E22 Captain Seat One, Engineer Seat Two, FF Seat Three early"
    )
    desk.send()
    assert "GLN E22 is understaffed: 3 of 4" in desk.card().shown
    desk.leader().sees("Captain Seat One", "Seat Three (GLN E22) will need early relief")

    form = desk.bc("GLN").clicks("Name the crew")
    desk.bc("GLN").submits({"GLN E22": form.values["GLN E22"] + "\nFirefighter Seat Four"})
    assert "understaffed" not in desk.card().shown


def test_a_second_request_for_the_same_incident_says_so(desk):
    desk.open()
    said = desk.coordinator.types("/strike request planned canyon fire at Malibu")
    assert "Already held or out for this incident: 1201A (R1)" in said


def test_a_cards_times_gain_their_day_at_midnight(desk):
    desk.send(then=["arrived"])
    desk.coordinator.types("/strike backfill BRK GLN PAS done")
    desk.wait_until("00:00")
    assert "day 2" in desk.card().text
    assert "dispatched Tue Sep 8 14:00" in desk.card().shown


def test_the_coordinator_who_last_acted_is_the_one_who_is_told(desk):
    desk.open()
    relief = desk.member("UDISP2")
    relief.types("/strike fill R1")
    desk.wait(minutes=5)
    assert (relief.count("Please phone"), desk.coordinator.count("Please phone")) == (1, 0)
    assert "Requested by Dispatcher 1" in desk.card().shown
