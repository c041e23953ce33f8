"""Alerts and orders that change, or change hands, while they are still open."""

import pytest

from bot.training import drill
from tests.stories.replies.kit import CORONA


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


@pytest.fixture
def rolling(desk):
    desk.send(then=["enroute"])
    for agency in ("BRK", "GLN", "PAS"):
        desk.coordinator.types(f"ack R1 {agency}")
    return desk


@pytest.mark.parametrize("words", ["mayday E27 crew trapped", "urgent now three hurt"])
def test_more_bad_news_alerts_everyone_again(rolling, words):
    rolling.leader().types("urgent E22 flat tire")
    rolling.wait(minutes=27)
    rolling.leader().types(words)
    news = words.partition(" ")[2]
    assert "<!channel>" in rolling.channel.posts(news)[-1].text
    assert rolling.channel.posts(news)[-1].edits == 0
    assert news in rolling.coordinator.got()[-1].body


@pytest.mark.parametrize("words", ["cancel", "1201A false alarm, disregard", "cancel that, all ok"])
def test_an_urgent_report_can_be_withdrawn(rolling, words):
    leader = rolling.leader()
    assert "no urgent report to withdraw" in leader.types(f"urgent {words}")
    leader.types("urgent E22 missing")
    assert "withdrawn" in leader.types(f"urgent {words}")
    assert rolling.coordinator.messages()[-1].shown.startswith("Withdrawn: urgent report")
    rolling.wait(minutes=20)
    assert rolling.coordinator.count("STILL NOT TAKEN") == 0
    assert "Sent as urgent" in leader.types("urgent cancel the helicopter")


def test_the_new_desk_has_an_open_report_at_once_and_hears_who_takes_it(rolling):
    rolling.leader().types("urgent E22 rolled")
    second = rolling.member("UDISP2")
    second.types("desk")
    assert "I have it: Burbank BC A" in second.answer.buttons
    second.sees("URGENT", "E22 rolled", buttons=["I have it"])
    rolling.bc("PAS").texts("mine")
    second.sees("Pasadena BC A has taken the urgent report")
    assert "go to Dispatcher 2" in rolling.coordinator.types("who has the desk?")


def test_home_leads_with_an_urgent_report_until_someone_has_it(rolling):
    rolling.slack.open_home(rolling.coordinator.id)
    rolling.leader().types("urgent E22 rolled")
    home = rolling.slack.home(rolling.coordinator.id)
    assert home.shown.startswith("Urgent\nURGENT from Burbank BC A")
    rolling.slack.click(rolling.coordinator.id, home, "I have it")
    rolling.catch_up()
    assert "URGENT" not in rolling.slack.home(rolling.coordinator.id).shown


def test_two_open_reports_are_told_apart_by_text(rolling):
    rolling.leader().types("urgent E22 rolled")
    rolling.bc("ARC").types("urgent station 105 is on fire")
    said = rolling.coordinator.texts("mine")
    assert "Burbank BC A', reply: urgent take 1" in said
    assert "Arcadia BC A', reply: urgent take 2" in said


@pytest.mark.parametrize("by_the_clock", [True, False])
def test_a_question_returns_to_the_fire_chief_with_its_rings(desk, by_the_clock):
    chief, deputy = desk.fire_chief("GLN"), desk.member("UGLNDC")
    desk.open(CORONA)
    chief.types(f"acting {deputy.mention}" + (" until 1417" if by_the_clock else ""))
    assert "Glendale Deputy Chief for Glendale" in chief.types("acting")
    desk.wait(minutes=17)
    assert chief.got() == []
    if not by_the_clock:
        chief.types("acting off")
    desk.wait(minutes=5)
    assert chief.count("Approval needed") == 2
    assert "APPROVE" in chief.got()[-1].body
    assert deputy.sees("now for Glendale Fire Chief to answer").buttons == []


@pytest.mark.parametrize("command", ["handover BRK", "acting"])
def test_naming_someone_who_is_away_says_who_really_has_it(rolling, command):
    said = rolling.coordinator.types(f"{command} <@UBRKBCB>")
    assert "They are out with 1201A, so until they are home it falls to Burbank" in said


def test_a_place_that_was_taken_back_is_not_phoned(rolling):
    rolling.coordinator.types("correct R1 at Agoura Hills")
    rolling.wait(seconds=30)
    rolling.coordinator.types("undo R1")
    rolling.wait(minutes=6)
    leader = rolling.leader()
    heard = " ".join(each.body for each in (*leader.got(), *leader.got("call")))
    assert "Location is now Malibu" in heard
    assert "Agoura Hills" not in heard


def test_merged_corrections_give_each_fact_once_and_a_new_place_notifies(rolling):
    leader = rolling.leader()
    for words in ("order CA-1", "at Topanga", "at Agoura Hills", "order CA-2"):
        rolling.coordinator.types(f"correct R1 {words}")
    latest = leader.messages()[-1]
    assert "Location is now Agoura Hills. Order number is now CA-2." in latest.text
    assert latest.edits == 1
    rolling.wait(minutes=2)
    (text,) = leader.got()
    assert "Location is now Agoura Hills. Order number is now CA-2." in text.body
    assert "Topanga" not in text.body


@pytest.mark.parametrize("words", ["cancel urgent", "cancel urgent R1", "cancel R1 urgent"])
def test_words_about_an_urgent_report_never_cancel_the_team(rolling, words):
    rolling.coordinator.types("urgent R1 tender stuck")
    said = rolling.coordinator.mentions(words, under=rolling.card())
    assert rolling.request().state == "enroute"
    assert ("withdrawn" in said) == words.startswith("cancel urgent")


@pytest.mark.parametrize(
    ("change", "news"), [("cancel R1", "is canceled"), ("drop R1 E22", "GLN E22 is off")]
)
def test_a_new_duty_chief_is_told_and_rung_about_a_stand_down_that_is_open(desk, change, news):
    desk.send()
    desk.coordinator.types("ack R1 GLN")
    desk.coordinator.types(change)
    new, later = desk.member("UGLNCAP"), desk.fire_chief("GLN")
    desk.bc("GLN").types(f"handover {new.mention}")
    desk.restart()
    desk.wait(minutes=5)
    assert new.count(news) == 1
    assert news in new.got("call")[0].body
    new.clicks("Acknowledge", new.sees(news))
    assert "duty until" in desk.coordinator.types(f"handover GLN {later.mention}")
    assert later.count(news) == 0


@pytest.mark.parametrize(
    ("steps", "untrue"),
    [
        (["cancel R1", "undo R1", "cancel R1"], "is dispatched"),
        (["drop R1 E22", "undo R1", "cancel R1"], "is dispatched"),
        (["correct R1 at Acton", "cancel R1"], "is now"),
        (
            [
                "correct R1 at Calabasas",
                "correct R1 at Acton",
                "undo R1",
                "correct R1 place Agoura",
            ],
            "Calabasas",
        ),
    ],
)
def test_no_call_reads_out_orders_that_have_changed_since(desk, steps, untrue):
    desk.send()
    desk.wait(minutes=11)
    chief = desk.bc("GLN")
    for step in steps:
        desk.coordinator.types(step)
    before = len(chief.got("call"))
    desk.wait(minutes=10)
    calls = chief.got("call")[before:]
    assert calls
    assert [call for call in calls if untrue in call.body] == []


def test_a_detail_that_was_corrected_is_still_phoned_after_a_later_change(desk):
    desk.send()
    desk.wait(minutes=2)
    desk.coordinator.types("correct R1 order CA-LAC-001234 report 1900")
    desk.coordinator.types("drop R1 E22")
    desk.wait(minutes=5)
    (text,) = (text.body for text in desk.bc("GLN").got() if "Orders have changed" in text.body)
    assert "CA-LAC-001234" in text
    assert "19:00" in text


def test_orders_phoned_again_name_the_units_and_the_order_as_they_now_are(desk):
    desk.send(then=["arrived"])
    desk.wait(minutes=15)
    desk.coordinator.types("reassign R1 Oak Fire at Acton")
    desk.approve_all()
    desk.coordinator.types("release R1")
    desk.coordinator.picks("Released from Oak Fire too")
    for step in ("undo R1", "release R1 E22"):
        desk.coordinator.types(step)
    desk.wait(minutes=5)
    units = [text.body.split("Units:")[1] for text in desk.leader().got() if "Units:" in text.body]
    assert "E27" in units[-1]
    assert "E22" not in units[-1]
    assert desk.bc("GLN").count("Oak Fire", "order given at 14:00") == 0


def test_a_cancellation_is_not_phoned_or_passed_on_as_if_it_were_of_the_next_order(desk):
    desk.send()
    desk.coordinator.types("cancel R1")
    desk.send("planned Oak Fire at Malibu")
    assert desk.request("R2").team == desk.request().team
    chief, new = desk.bc("GLN"), desk.member("UGLNCAP")
    chief.types(f"handover {new.mention}")
    desk.wait(minutes=5)
    assert new.count("canceled") == 0
    (call,) = (call.body for call in chief.got("call") if "canceled" in call.body)
    assert "1201A (R1) is canceled" in call
    assert "GLN E22" in call.split("Still going, on the new order 1201A (R2) to Oak Fire")[1]
    assert "Stand down" not in call


def test_whoever_was_alerted_or_took_it_hears_all_the_rest_of_an_urgent_report(rolling):
    leader, second = rolling.leader(), rolling.member("UDISP2")
    leader.types("urgent firefighter down E22")
    rolling.wait(minutes=4)
    leader.types("urgent second one hurt")
    assert second.messages()[-1].edits == 0
    second.clicks("I have it", second.sees("second one hurt"))
    leader.types("urgent cancel")
    rolling.wait(minutes=5)
    for member in (second, rolling.coordinator, rolling.bc("GLN")):
        assert member.messages()[-1].shown.startswith("Withdrawn: urgent report")
        assert member.count("has it.") == 0
        assert "Withdrawn: urgent report" in member.got()[-1].body
        assert "Withdrawn" not in member.got("call")[-1].body
    assert "<!channel>" not in rolling.channel.posts("Withdrawn: urgent report")[-1].text


def test_whoever_took_a_report_hears_the_senders_next(rolling):
    second = rolling.member("UDISP2")
    rolling.leader().types("urgent firefighter down E22")
    rolling.wait(minutes=4)
    second.clicks("I have it")
    rolling.coordinator.types("desk")
    rolling.leader().types("urgent now two trapped")
    second.sees("URGENT", "now two trapped")


def test_reassurance_alone_withdraws_nothing(rolling):
    rolling.leader().types("urgent E22 rolled")
    assert "Sent as urgent" in rolling.leader().types("urgent all ok")


def test_the_desks_alert_follows_a_handover(desk):
    desk.send()
    desk.wait(minutes=5)
    desk.bc("GLN").types(f"handover {desk.member('UGLNDC').mention}")
    desk.coordinator.sees("no acknowledgment", "GLN: Glendale Deputy Chief")


def test_a_chief_who_takes_the_duty_back_is_asked_to_acknowledge_a_stand_down(desk):
    desk.send()
    first, deputy, third = desk.bc("GLN"), desk.member("UGLNDC"), desk.bc("GLN", "B")
    first.types(f"handover {deputy.mention}")
    deputy.types(f"handover {third.mention}")
    desk.coordinator.types("cancel R1")
    assert "Acknowledge" not in deputy.sees("is canceled").buttons
    third.types(f"handover {deputy.mention}")
    desk.coordinator.types("desk")
    desk.wait(minutes=2)
    assert "canceled" in deputy.got()[-1].body
    asked = [each for each in deputy.messages() if "Acknowledge" in each.buttons]
    assert len(asked) == 1
    assert "Acknowledged for Glendale" in deputy.clicks("Acknowledge", asked[0])


@pytest.mark.parametrize(
    ("then", "leader", "former"),
    [
        ([], "Glendale BC A", "Burbank BC A"),
        (["cancel R1"], "Glendale BC A", "Burbank BC A"),
        (["undo R1"], "Burbank BC A", "Glendale BC A"),
        (["undo R1", "cancel R1"], "Burbank BC A", "Glendale BC A"),
    ],
)
def test_a_leader_and_the_one_they_replace_are_each_phoned(desk, then, leader, former):
    desk.send()
    for words in ("ack R1 leader", "swap R1 leader <@UGLNBCA>", *then):
        desk.coordinator.types(words)
    desk.wait(minutes=5)
    alert = desk.coordinator.sees(f"\nleader: {leader}", f"former leader: {former}")
    assert f"for {leader}:" in desk.coordinator.clicks("Reached the leader", alert)
    assert former in desk.card().shown.partition("Not acknowledged:")[2].splitlines()[0]
    assert f"for {former}:" in desk.coordinator.clicks(f"Reached {former}")
    assert desk.coordinator.count("former leader") == 0


def test_each_former_leader_has_a_clock_and_an_answer_of_their_own(desk):
    desk.send()
    desk.coordinator.types("swap R1 leader <@UGLNBCA>")
    desk.wait(minutes=4)
    desk.coordinator.types("swap R1 leader <@UPASBCA>")
    desk.wait(minutes=1)
    desk.slack.open_home(desk.coordinator.id)
    desk.catch_up()
    for surface in (desk.coordinator.sees("no ack"), desk.slack.home(desk.coordinator.id)):
        reached = {label for label in surface.buttons if label.startswith("Reached")}
        assert "Reached Burbank BC A" in reached
        assert reached.isdisjoint({"Reached the leader", "Reached leader"})
    desk.coordinator.clicks("Reached Burbank BC A")
    assert desk.coordinator.count("former leader: Glendale BC A") == 1
    assert desk.coordinator.count("former leader: Burbank BC A") == 0


@pytest.mark.parametrize(
    ("named", "credited"),
    [
        ("Burbank BC A", "Burbank BC A"),
        ("<@UGLNBCA>", "Glendale BC A"),
        ("Pasadena BC B", "Pasadena"),
        ("GLN <@UGLNBCA>", "Glendale"),
        ("leader Glendale BC A", "Glendale BC A"),
    ],
)
def test_an_acknowledgment_by_name_is_for_their_seat_or_else_their_agency(desk, named, credited):
    desk.send()
    desk.coordinator.types("swap R1 leader <@UGLNBCA>")
    assert f"Acknowledged for {credited}:" in desk.coordinator.types(f"ack R1 {named}")
    assert f"the acknowledgment for {credited}." in desk.coordinator.types("undo R1")


def test_a_name_acknowledges_nothing_that_its_owner_or_the_typist_cannot(desk):
    desk.send()
    assert "Say who acknowledged" in desk.coordinator.types("ack R1 Arcadia BC A")
    assert "is not with GLN" in desk.coordinator.types("ack R1 GLN Pasadena BC A")
    assert "is not the leader" in desk.coordinator.types("ack R1 leader Pasadena BC A")
    for named in ("Burbank BC A", "Pasadena BC A"):
        assert "Acknowledged" not in desk.bc("GLN").types(f"ack R1 {named}")
    assert "acknowledged" not in desk.events("R1")


def test_every_agency_hears_who_the_new_leader_is(rolling):
    rolling.coordinator.types("swap R1 leader <@UGLNBCA>")
    told = rolling.bc("PAS").messages()[-1]
    assert "Glendale BC A is on as leader: (818) 555-0115." in told.shown
    assert told.edits == 0
