"""The desk, the duty and the chief's pen: whoever has the post gets its messages."""

import pytest

from bot.training import drill
from tests.harness import NO_DAILY_NAG
from tests.stories.replies.kit import CORONA, outcome

SHIFTS = {
    f'{code} = {{ name = "{name}" }}': (
        f'{code} = {{ name = "{name}", shifts = {{ pattern = "AB", anchor = 2026-09-08 }} }}'
    )
    for code, name in (("BRK", "Burbank"), ("GLN", "Glendale"), ("PAS", "Pasadena"))
}


@pytest.fixture
def desk(open_centre):
    return open_centre(settings=drill.phone_settings)


@pytest.fixture
def shifts(open_centre):
    return open_centre(edits=SHIFTS, settings=drill.phone_settings)


def test_whoever_takes_the_desk_gets_its_reminders_and_a_handover(desk):
    desk.open()
    desk.wait(minutes=6)
    first, second = desk.coordinator, desk.member("UDISP2")
    shown = second.types("desk")
    assert "Dispatcher 2 has the desk. 0 out, 1 held, 1 overdue" in shown
    assert "1201A is ready, and not dispatched" in shown
    second.sees("is not dispatched", buttons=["Fill"])
    desk.wait(hours=3)
    assert first.count("is not dispatched") <= 2
    assert second.count("is not dispatched") == 4
    assert (len(first.got("call")), len(second.got("call"))) == (0, 1)


def test_with_no_one_at_the_desk_it_follows_the_last_to_act_and_then_goes_to_all(desk):
    desk.open()
    second = desk.member("UDISP2")
    second.types("note R1 on shift")
    desk.wait(minutes=5)
    assert (desk.coordinator.count("not dispatched"), second.count("not dispatched")) == (0, 1)
    desk.wait(minutes=10)
    assert (desk.coordinator.count("not dispatched"), second.count("not dispatched")) == (1, 1)


def test_the_desk_can_be_shared_and_left(desk):
    second = desk.member("UDISP2")
    desk.coordinator.types("desk")
    assert "Dispatcher 1 and Dispatcher 2 have the desk" in second.types("desk join")
    assert "Dispatcher 2 still has it" in desk.coordinator.types("desk off")


def test_a_mayday_rings_whoever_works_the_alarm_and_alerts_the_channel(desk):
    second = desk.member("UDISP2")
    desk.coordinator.types("alarm structure at 12 Main St, Glendale")
    second.types("fill A1")
    desk.bc("GLN").types("mayday")
    desk.wait(seconds=10)
    assert "UAREA" in desk.channel.sees("MAYDAY at", buttons=["Cleared"]).notified
    assert (len(second.got()), len(desk.coordinator.got())) == (1, 0)
    desk.wait(minutes=2)
    desk.coordinator.sees("MAYDAY")


def test_home_duties_go_to_someone_at_home(shifts):
    shifts.send("planned Park Fire at Chico", then=["arrived"])
    deputy = shifts.member("UBRKDC")
    assert "backfilled" in deputy.clicks("Backfilled")
    shifts.send("immediate Hill Fire at Burbank")
    shifts.skip_to("07:30")
    home = [who for who in (deputy, shifts.fire_chief("BRK")) if who.count("What can Burbank")]
    assert len(home) == 1
    for away in (shifts.bc("BRK"), shifts.bc("BRK", "B")):
        assert (away.count("Hill Fire"), away.count("What can Burbank")) == (0, 0)


def test_an_immediate_need_takes_no_leader_who_is_off_shift(shifts):
    shifts.skip_to("08:00")
    shifts.offer(others="same")
    shifts.open("immediate Hill Fire at Glendale")
    assert shifts.request().leader not in {f"{n} BC A" for n in ("Glendale", "Burbank", "Pasadena")}


def test_an_overdue_backfill_and_its_rings_follow_a_handover(shifts):
    shifts.send(then=["arrived"])
    shifts.wait(minutes=122)
    old, new = shifts.bc("GLN"), shifts.bc("GLN", "B")
    old.types(f"handover {new.mention}")
    new.sees("Backfill overdue")
    shifts.wait(minutes=25)
    assert (len(old.got("call")), len(new.got("call"))) == (0, 1)


def test_a_handover_just_before_the_shift_changes_lasts_through_the_day(shifts):
    shifts.skip_to("05:50")
    captain = shifts.member("UGLNCAP")
    assert "until Thu Sep 10 06:00" in shifts.bc("GLN").types(f"handover {captain.mention}")
    shifts.skip_to("07:30")
    captain.sees("What can Glendale send")


def test_a_leader_who_has_the_duty_gets_one_dispatch_and_answers_once(shifts):
    shifts.send()
    leader = shifts.leader()
    assert leader.count("Dispatch:") == 1
    leader.sees("Burbank sends E1", buttons=["Acknowledge", "Backfilled"])
    leader.clicks("En route")
    shifts.wait(minutes=5)
    assert leader.got() == []
    assert "Burbank" not in shifts.coordinator.sees("Please phone").text


@pytest.mark.parametrize("report", ["", "report tomorrow 0300"])
def test_what_is_open_for_a_duty_chief_passes_on_when_they_leave_with_a_team(shifts, report):
    def asked():
        return shifts.fire_chief("BRK").count(question) + shifts.member("UBRKDC").count(question)

    question = "Is BRK E15 out of service?"
    code = shifts.open("planned Creek Fire at Acton units E15")
    shifts.enter(f"drop {code} E15 pump failed")
    shifts.coordinator.types(f"cancel {code}")
    assert (shifts.bc("BRK").count(question), asked()) == (1, 0)
    code = shifts.send(f"planned Canyon Fire at Malibu {report}")
    assert shifts.leader(code).id == shifts.bc("BRK").id
    if report:
        assert asked() == 0
        shifts.wait_until("03:00")
    assert asked() == 1


def test_someone_acting_is_asked_in_the_fire_chiefs_place_and_the_log_says_so(desk):
    chief, deputy = desk.fire_chief("GLN"), desk.member("UGLNDC")
    desk.open(CORONA)
    assert "until Sun Sep 20 23:59" in chief.types(f"acting {deputy.mention} until 9/20")
    desk.wait(minutes=5)
    assert (len(chief.got()), len(deputy.got())) == (0, 1)
    deputy.clicks("Approve")
    assert outcome(desk, "GLN") == "approved"
    desk.channel.sees("Glendale Deputy Chief, acting for the Fire Chief")
    chief.types("acting none")
    assert "Only the Fire Chief" in deputy.types("deny R1 GLN")


@pytest.mark.parametrize("change", ["cancel R1", "correct R1 at Ojai", "swap R1 E22 E26 sick"])
def test_a_stand_down_or_a_new_place_is_acknowledged_and_chased(desk, change):
    desk.send()
    for who in ("leader", "GLN", "PAS"):
        desk.coordinator.types(f"ack R1 {who}")
    desk.coordinator.types("enroute R1")
    desk.coordinator.types(change)
    chief = desk.bc("GLN")
    desk.wait(minutes=5)
    assert chief.got("call")
    assert "Glendale" in desk.coordinator.sees("no acknowledgment of its", "Please phone").text
    assert "Acknowledged" in chief.texts("copy")
    assert "Glendale" not in desk.card().shown.partition("Not acknowledged")[2].split("\n")[0]


@pytest.mark.parametrize("words", ["urgent firefighter injured", "mayday 1201A injured"])
def test_an_urgent_report_is_rung_until_someone_takes_it(desk, words):
    desk.send(then=["arrived"])
    assert "radio" in desk.leader().types(words)
    assert desk.channel.sees("URGENT from", "injured", buttons=["I have it"]).pings
    desk.wait(minutes=10)
    area = desk.member("UAREA")
    for who in (desk.coordinator, area, desk.bc("GLN")):
        assert len(who.got("call")) == 3
    assert "You have it" in area.texts("mine")
    desk.wait(minutes=30)
    assert len(area.got("call")) == 3
    desk.leader().sees("Area C Coordinator has taken")
    assert not [message for message in area.messages() if "I have it" in message.buttons]


def test_a_check_in_that_speaks_of_an_injury_offers_the_urgent_path(desk):
    desk.send(then=["arrived"])
    leader = desk.leader()
    leader.types("checkin no injuries, Division C")
    assert leader.answer.buttons == []
    leader.types("checkin one firefighter hurt his knee")
    leader.picks("Send as urgent")
    desk.coordinator.sees("URGENT", "hurt his knee")


def test_a_team_that_stays_en_route_is_asked_and_then_the_desk_is_told(open_centre):
    desk = open_centre(edits=NO_DAILY_NAG)
    desk.send(then=["enroute"])
    desk.wait(hours=3)
    desk.leader().sees("Has it arrived?")
    assert desk.coordinator.count("Has it arrived?") == 0
    desk.wait(hours=1)
    desk.coordinator.sees("Has it arrived?")


def test_a_leader_already_sent_home_is_not_told_that_the_team_is_released(desk):
    desk.send(then=["arrived"])
    first = desk.leader()
    desk.coordinator.types("release R1 E12")
    desk.coordinator.types("swap R1 leader Pasadena BC A")
    desk.coordinator.types("release R1 trainee")
    desk.coordinator.types("release R1")
    assert (first.count("1201A is released"), desk.bc("GLN").count("1201A is released")) == (0, 1)


@pytest.mark.parametrize(
    ("step", "news"),
    [("reassign R1 Line Fire at Altadena", "is reassigned"), ("undo R1", "Taken back")],
)
def test_whoever_heard_of_a_release_hears_that_the_team_is_not_coming_home(desk, step, news):
    desk.send(then=["arrived"])
    desk.skip(hours=26)
    desk.coordinator.types("release R1")
    old = desk.bc("GLN")
    old.sees("1201A is released")
    old.types(f"handover {desk.member('UGLNCAP').mention}")
    desk.coordinator.types(step)
    if desk.request().state == "released":
        desk.approve_all()
    old.sees(news)


def test_home_offers_the_desk_only_to_those_who_do_not_have_it(desk):
    def offered(who):
        desk.slack.open_home(who)
        desk.catch_up()
        return [label for label in desk.slack.workspace.homes[who].buttons if "desk" in label]

    desk.coordinator.types("desk")
    assert offered(desk.coordinator.id) == ["Leave the desk"]
    assert offered("UDISP2") == ["Take the desk"]
