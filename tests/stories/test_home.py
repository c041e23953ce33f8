"""App Home: each role's part, kept current, and within Slack's limits."""

import json
from datetime import timedelta

import pytest
from slack_bolt import BoltRequest
from sqlalchemy import select

from operations.base.tx import Tx
from operations.delivery import leases, outbox
from operations.overview import home
from operations.teams.request import Order, draft
from practice.faults import Fault
from storage.tables import Approval, Deadline, Person, Request, Seat, Unit

FAR = "planned Park Fire at Chico"


def opens(member):
    member.slack.open_home(member.id)
    member.desk.catch_up()
    return page(member)


def page(member):
    return member.slack.home(member.id)


def press(member, label, on=None, near=None):
    """Returns the form or the answer that is then in front of them."""
    if member.form and on is None:
        member.slack.close(member.id)
    member.slack.click(member.id, on or page(member), label, near)
    member.desk.catch_up()
    return member.form


def edit(desk, slack_id, /, **changes):
    with desk.bot.desk.change() as tx:
        person = tx.session.scalar(select(Person).where(Person.slack_id == slack_id))
        for name, value in changes.items():
            setattr(person, name, value)
        tx.roster_changed()
    desk.catch_up()


def publishes(desk):
    return sum(call.method == "views.publish" for call in desk.slack.calls)


def test_a_coordinator_requests_and_fills_without_typing_a_command(desk):
    me = desk.coordinator
    assert "Next up: 1201A" in opens(me).shown
    press(me, "Request a team")
    card = me.submits(
        {"Need": "Planned", "Incident": "Canyon Fire", "Place": "Malibu, Los Angeles County"}
    )
    assert "ready to dispatch" in card.shown
    assert "Next up: 1204A" in page(me).shown
    assert "is dispatched" in press(me, "Fill", on=card).shown
    assert "Day 1. No report yet." in page(me).shown


def test_a_chief_sees_their_own_agency_and_answers_from_home(desk):
    desk.open(FAR)
    agency, other = desk.request().agencies[:2]
    chief = desk.fire_chief(agency)
    shown = opens(chief)
    assert shown.buttons.count("Approve") == 1
    assert "Request a team" not in shown.buttons
    assert f"{other} E" not in shown.shown
    assert "Approved" in press(chief, "Approve").shown
    assert (agency, "approved") in desk.request().asked
    assert "Approve" not in page(chief).buttons
    desk.slack.close(chief.id)
    assert "Already decided" in press(chief, "Approve", on=shown).shown


def test_a_chief_names_crews_and_takes_the_duty_from_home(desk):
    chief = desk.fire_chief("GLN")
    opens(chief)
    press(chief, "Today's crews")
    assert "GLN E21" in chief.submits({"GLN E21": "Captain of E21"}).shown
    press(chief, "Take today's duty")
    assert "On duty: Glendale Fire Chief" in page(chief).shown


def test_a_home_that_slack_is_slow_to_take_holds_up_no_message_to_its_owner(desk):
    chief = desk.fire_chief("SNM")
    desk.slack.open_home(chief.id)
    with desk.bot.desk.change() as tx:
        (row,) = outbox.claimable(tx, desk.settings.strikedesk_channel)
        leases.take(tx, row)
    desk.coordinator.types(f"/strike handover SNM {chief.mention}")
    chief.sees("duty until")
    assert page(chief) is None


def test_a_coordinator_records_an_answer_given_by_phone(desk):
    desk.open(FAR)
    opens(desk.coordinator)
    asked = press(desk.coordinator, "Answer by phone")
    name = desk.bot.desk.profile.agency_name(agency := desk.request().agencies[0])
    press(desk.coordinator, "Approve", on=asked, near=name)
    assert (agency, "approved") in desk.request().asked


def test_the_area_coordinator_sees_a_relief_waiting(desk):
    desk.send(then=["arrived"])
    area = desk.member("UAREA")
    assert not {"Approve", "Request a team", "Check in"} & set(opens(area).buttons)
    desk.leader().types("/strike relief R1 crews are exhausted")
    assert "Waiting for your answer" in page(area).shown
    assert "Approved" in press(area, "Approve").shown


def test_a_leader_goes_from_dispatch_to_home_by_buttons(desk):
    desk.send()
    leader = desk.leader()
    assert "Your team: 1201A" in opens(leader).shown
    assert "Offered" in page(leader).shown  # they are a chief too
    for step in ("En route", "Arrived"):
        press(leader, step)
    form = press(leader, "Check in")
    leader.submits(dict.fromkeys(form.values, "Division C"))
    assert "Last report 14:00." in page(leader).shown
    for step in ("Release", "Home"):
        press(leader, step)
    assert desk.request().state == "home"
    assert "Your team" not in page(leader).shown


def test_what_is_overdue_appears_by_itself_and_goes_when_settled(desk):
    desk.open()
    assert "Overdue" not in opens(desk.coordinator).shown
    desk.wait(minutes=5)
    assert "is ready, and not dispatched" in page(desk.coordinator).shown
    desk.coordinator.types("/strike fill R1")
    assert "Overdue" not in page(desk.coordinator).shown
    desk.stop()
    desk.wait(hours=3)
    desk.restart()
    for wrong in ("not acknowledged", "not marked en route", "not backfilled"):
        assert wrong in page(desk.coordinator).shown
    assert "GLN: Glendale BC A, (818)" in page(desk.coordinator).shown
    agency = desk.request().agencies[0]
    press(desk.coordinator, f"Backfill {agency}")
    desk.coordinator.submits({"Covered by": "done"})
    assert f"Backfill {agency}" not in page(desk.coordinator).buttons


def test_a_live_alarm_is_on_the_coordinators_home(desk):
    me = desk.coordinator
    opens(me)
    assert press(me, "Local alarm").inputs
    me.types("/strike alarm structure at 100 Main St, Glendale")
    assert "100 Main St" in press(me, "Show A1").shown


def test_home_turns_over_with_the_day(desk):
    chief = desk.fire_chief("GLN")
    opens(chief)
    opens(desk.coordinator)
    desk.wait_until("05:59")
    assert "Not reported today" not in page(desk.coordinator).shown
    desk.wait(minutes=1)
    assert "Not reported today" in page(desk.coordinator).shown
    press(chief, "Same as yesterday")
    assert "Enter GLN" not in page(desk.coordinator).buttons
    desk.stop()
    desk.wait_until("08:59")
    desk.restart()
    before = page(desk.coordinator).shown
    desk.wait(minutes=1)
    assert "BRK E" in before
    assert "BRK E" not in page(desk.coordinator).shown


@pytest.mark.parametrize("profile", ["verdugo", "heartland"])
def test_every_button_on_every_home_is_understood(open_centre, profile):
    desk = open_centre(profile)
    desk.send("immediate Valley Fire at " + ("Malibu" if profile == "verdugo" else "Alpine"))
    desk.stop()
    desk.wait(hours=3)
    desk.restart()
    people = {tuple(p["roles"]): p["slack_id"] for p in desk.export()["people"]}
    for member in map(desk.member, people.values()):
        shown = opens(member)
        for block in (block for block in shown.blocks if block["type"] == "actions"):
            for button in (each for each in block["elements"] if "value" in each):
                desk.slack.client.press(member.id, shown, block, button, None)
                for slip in ("not a command", "not understood", "Say which", "Nothing was changed"):
                    assert slip not in member.form.shown, button["value"]
                desk.slack.close(member.id)


def test_an_answer_too_late_for_a_pop_up_comes_as_a_dm(desk):
    opens(desk.coordinator)
    desk.slack.fault = lambda method, args: (
        Fault(error="expired_trigger_id") if method == "views.open" else None
    )
    assert press(desk.coordinator, "Summary") is None
    desk.coordinator.sees("Summary for")


@pytest.mark.parametrize("team", [None, "TELSEWHERE"])
def test_a_stranger_sees_only_whom_to_ask(desk, team):
    desk.send()
    desk.slack.add_user("UVISITOR", "Visitor", team_id=team)
    shown = opens(desk.member("UVISITOR"))
    assert "administrator" in shown.shown
    assert (len(shown.blocks), shown.buttons) == (1, [])


@pytest.mark.parametrize("change", [{"active": False}, {"roles": []}, {"slack_id": "UNEW"}])
def test_home_is_emptied_when_the_right_to_it_goes(desk, change):
    desk.send()
    other = desk.member("UDISP2")
    assert "Canyon Fire" in opens(other).shown
    edit(desk, other.id, **change)
    assert "Canyon Fire" not in page(other).shown
    assert "Canyon Fire" not in opens(other).shown


def test_a_home_is_published_only_when_it_changes_and_across_a_restart(desk):
    for member in (desk.coordinator, desk.coordinator, desk.fire_chief("GLN")):
        opens(member)
    desk.restart()
    before = publishes(desk)
    desk.offer(BRK="none")
    assert publishes(desk) == before + 1


def test_the_messages_tab_draws_nothing(desk):
    event = {"type": "app_home_opened", "tab": "messages", "user": "UDISP1"}
    body = {"type": "event_callback", "team_id": desk.slack.team_id, "event": event}
    assert desk.bot.app.dispatch(BoltRequest(body=body, mode="socket_mode")).status == 200
    desk.catch_up()
    assert page(desk.coordinator) is None


def test_an_idle_home_is_blanked_and_comes_back(open_centre):
    desk = open_centre("heartland")
    opens(desk.coordinator)
    desk.wait(days=2)
    press(desk.coordinator, "Board")
    desk.wait(days=2)
    assert "Teams" in page(desk.coordinator).shown
    desk.wait(days=1)
    assert page(desk.coordinator).buttons == ["Refresh"]
    assert press(desk.coordinator, "Refresh") is None
    assert "Teams" in page(desk.coordinator).shown


def test_only_so_many_homes_are_followed_and_they_go_after_the_call_outs(desk):
    members = [desk.member(p["slack_id"]) for p in desk.export()["people"]]
    for member in [desk.coordinator, *members[3:32]]:
        opens(member)
    live = [m.id for m in members if page(m) and "Refresh" not in page(m).buttons]
    assert len(live) == home.MOST_FOLLOWED
    assert desk.coordinator.id in live
    desk.open()
    desk.slack.calls.clear()
    desk.coordinator.types("/strike fill R1")
    methods = [call.method for call in desk.slack.calls]
    later = desk.slack.calls[methods.index("views.publish") :]
    assert not [call for call in later if "Dispatch:" in call.args.get("text", "")]
    assert methods.count("views.publish") < home.MOST_FOLLOWED


@pytest.mark.parametrize("count", [0, 1, 101, 500])
def test_home_and_the_summary_fit_with_any_number_of_anything(open_centre, count):
    codes = [f"X{n}" for n in range(count)]
    more = "".join(f'{code} = {{ name = "{code:-<40}" }}\n' for code in codes)
    desk = open_centre(edits={"[agencies]\n": f"[agencies]\n{more}"})
    with desk.bot.desk.database.writing() as session:
        _crowd(Tx(session, desk.bot.desk.profile, desk.clock()), codes)
    me = desk.coordinator
    desk.slack.open_home(me.id)
    desk.bot.sender.send_due()
    shown = page(me)
    assert "does not fit" not in shown.shown
    assert len(json.dumps(shown.payload)) < 100_000
    assert shown.buttons.count("Approve") == min(count, 5)
    assert ("Overdue" in shown.shown, "Not reported today" in shown.shown) == (count > 0,) * 2
    assert (f"And {count - 10} more" in shown.shown) == (count > 10)
    desk.slack.command(me.id, "summary")
    assert "does not fit" not in me.answer.shown
    assert ("Teams" in me.answer.shown) == (count > 0)


def _crowd(tx, codes):
    """For each agency a request, an approval, an overdue item and two units, all for one person."""
    me = tx.session.scalar(select(Person).where(Person.slack_id == "UDISP1"))
    me.roles, me.agencies = ["coordinator", "fire_chief", "area_coordinator"], codes
    where = {"place": "P" * 100, "latitude": 34, "longitude": -118, "miles": 1, "miles_to_line": 1}
    blank = draft(tx, Order("planned", "<&>" * 33), where)
    shared = {k: v for k, v in vars(blank).items() if k not in ("_sa_instance_state", "team")}
    for n, code in enumerate(codes, start=1):
        own = {"id": n, "ticket": n, "state": "arrived", "seats": [], "approvals": []}
        request = Request(**shared | own | {"dispatched_at": tx.now}, coordinator=me)
        sent = {"ticket": n, "why": "", "held": True, "dispatched_at": tx.now}
        unit = Unit(agency=codes[n % 3 % len(codes)], name=f"E9{n}")
        request.seats.append(Seat(post="unit", agency=unit.agency, unit=unit, **sent))
        if n == 1:
            request.seats.append(Seat(post="leader", agency=code, person=me, **sent))
        request.approvals.append(
            Approval(
                kind="outside_region", agency=code, roles=["fire_chief"], scope="", covers={},
                question="Q" * 200, facts=["F" * 300] * 5, minutes=30, outcome="pending",
                asked_at=tx.now, closes_at=tx.now + timedelta(minutes=30),
            )
        )  # fmt: skip
        late = Deadline(key=code, duty="backfill", subject=request.code, stage="overdue")
        tx.session.add_all([request, late, Unit(agency=code, name="E1")])
