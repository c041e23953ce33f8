"""What is left at home, said where each decision is made; and the advice that follows."""

from bot.training import drill
from tests.stories.bad_nights.kit import refusal
from tests.stories.coverage.kit import cover

CORONA = "planned Airport Fire at Corona"
MONROVIA = "immediate Canyon Fire at Monrovia"
KEEPS = {'GLN = { name = "Glendale" }': 'GLN = { name = "Glendale", keep = 8 }'}


def test_four_teams_leave_each_agency_a_key_station_and_everyone_can_see_it(desk):
    for place in ("Malibu", "Malibu", "Camarillo"):
        desk.send(f"immediate Wind Fire at {place}")
    desk.send(CORONA)
    statuses = desk.statuses()
    for keys in (("E11", "E15"), ("E21", "E25"), ("E31", "E33")):
        assert "quarters" in {statuses[unit] for unit in keys}
    shown = desk.fire_chief("MTB").types("coverage")
    assert shown.startswith("23 of 43 engines at home. Could still send")
    assert "Glendale: 1 of 9 engines" in shown
    assert "23 of 43 engines at home" in desk.coordinator.types("summary")
    desk.slack.open_home(desk.coordinator.id)
    desk.catch_up()
    assert "Glendale: 1 of 9 engines" in desk.slack.home(desk.coordinator.id).shown


def test_as_many_teams_can_be_sent_as_it_says(desk):
    desk.offer(others="none", GLN="all", PAS="all", ALH="all", SNM="all", SGB="all")
    assert "4 more Type 1 teams" in desk.coordinator.types("whats available")
    for _ in range(4):
        desk.send("immediate Wind Fire at Alhambra")
    assert "No more whole teams" in desk.coordinator.types("coverage")


def test_the_last_key_engine_takes_a_reason(desk):
    desk.open()
    desk.coordinator.types("swap R1 E22 E21")
    assert "last engine at a key station" in refusal(desk, desk.coordinator, "swap R1 E27 E25")
    desk.coordinator.types("swap R1 E27 E25 chief agreed")
    assert "Glendale would have no engine at a key station" in desk.card().shown


def test_the_card_warns_before_fill(open_centre):
    desk = open_centre(edits=KEEPS)
    desk.open()
    assert "Glendale would have 7 left, below the 8 that it keeps" in desk.card().shown
    desk.open(MONROVIA)
    assert "Arcadia would have no engine left.\nMonrovia would have no" in desk.card("R2").shown


def test_a_chief_is_told_what_a_yes_leaves_and_is_asked_again_if_it_is_less(desk):
    desk.open(CORONA)
    chief = desk.fire_chief("GLN")
    chief.sees("This leaves Glendale 7 of 9 engines; stations 22 and 23 empty.")
    desk.approve_all()
    desk.coordinator.types("oos E29")
    assert "Fill asks again first" in desk.card().shown
    assert "was not sent" in desk.coordinator.types("fill R1")
    chief.sees("leaves Glendale 6 of 9", "asked again", buttons=["Approve"])
    assert desk.request().state == "open"
    assert desk.fire_chief("PAS").count("Approval needed") == 0
    chief.clicks("Approve")
    assert "is dispatched" in desk.coordinator.types("fill R1")


def test_a_dip_that_is_over_by_fill_wakes_nobody(desk):
    desk.open(CORONA)
    desk.approve_all()
    for words in ("alarm vehicle at 12 Main St, Glendale", "fill A1", "clear A1 all"):
        desk.coordinator.types(words)
    assert "is dispatched" in desk.coordinator.types("fill R1")


def test_a_press_on_a_question_that_showed_more_is_not_recorded(desk):
    desk.open(CORONA)
    shown = desk.fire_chief("GLN").sees("7 of 9")
    desk.enter("oos E29")
    assert "6 of 9" in desk.fire_chief("GLN").clicks("Approve", shown)
    assert ("GLN", "pending") in desk.request().asked


def test_two_teams_approved_together_both_go(desk):
    desk.coordinator.types(f"request {CORONA} closest 2 teams")
    for code in ("R1", "R2"):
        desk.approve_all(code)
    assert all("is dispatched" in desk.coordinator.types(f"fill {c}") for c in ("R1", "R2"))


def test_a_chief_sees_where_each_unit_is(desk):
    desk.send()
    desk.coordinator.types("backfill E22 with E26")
    chief = desk.bc("GLN")
    desk.slack.open_home(chief.id)
    desk.skip_to("07:30")
    lines = ("Out with 1201A: E22 and E27", "Covering GLN station 22: E26")
    chief.sees("What can Glendale send", *lines)
    assert all(line in desk.slack.home(chief.id).shown for line in lines)
    assert "E26 (Type 1 engine), covering GLN station 22" in str(chief.clicks("Change").payload)


def suggested(desk):
    """The duty chief who is asked for a move-up, and the message."""
    chiefs = [desk.bc(agency) for agency in desk.bot.desk.profile.agencies]
    chief = next(each for each in chiefs if each.count("Move-up suggested"))
    return chief, chief.sees("Move-up suggested")


def test_a_gap_brings_advice_that_moves_nothing_until_it_is_accepted(desk):
    desk.send(MONROVIA)
    assert "Suggested move-ups" in desk.coordinator.answer.shown
    assert "covering" not in desk.statuses().values()
    desk.wait(hours=2)
    desk.fire_chief("MRV").sees("Backfill overdue", "Suggested move-ups")
    chief, asked = suggested(desk)
    assert "is backfilled" in chief.clicks("Accept", asked)
    assert cover(desk, "MRV")[0] + cover(desk, "ARC")[0] == 1
    chief.sees("Accepted:")


def test_a_declined_move_up_is_put_to_someone_else_and_a_stale_one_is_questioned(desk):
    desk.send(MONROVIA)
    chief, asked = suggested(desk)
    unit = asked.text.split()[4]
    chief.clicks("Decline", asked)
    assert f"{unit} to" not in desk.coordinator.types("coverage")
    assert "Suggested move-ups" in desk.coordinator.answer.shown
    chief, asked = suggested(desk)
    desk.enter("cancel R1")
    assert "has an engine again" in chief.clicks("Accept", asked)
    chief.sees("No longer asked for")


def test_the_map_comes_as_a_picture_with_alt_text(desk):
    desk.send(MONROVIA)
    desk.bc("ARC").types("coverage map")
    sent = desk.bc("ARC").sees("Coverage, ")
    assert sent.files[0].bytes.startswith(b"\x89PNG")
    assert "Empty: ARC 105" in str(sent.alt_texts)


def test_a_station_with_no_coordinates_is_counted_and_left_off_the_map(desk, tmp_path):
    roster = tmp_path / "units.csv"
    roster.write_text("agency,unit,kind,type,station\nSMD,E41,engine,1,41\nSMD,E42,engine,1,42\n")
    drill.load_roster(desk.bot.desk, [roster])
    shown = desk.coordinator.types("coverage")
    assert "Sierra Madre: 2 of 2" in shown
    assert "SMD 42" in shown.partition("left off the map")[2]


def test_heartland_has_the_same(heartland):
    desk = heartland
    desk.send("immediate Border Fire at Potrero")
    gone = desk.request().engines[0]
    assert gone["unit"][1:] in cover(desk, gone["agency"])[1]
    assert "Could still send" in desk.coordinator.types("coverage")
    mover = next(u for u, s in desk.statuses().items() if s == "quarters" and u[0] == "E")
    assert "is backfilled" in desk.coordinator.types(f"backfill {gone['unit']} with {mover}")
    desk.coordinator.types("request immediate Oak Fire at El Cajon")
    desk.coordinator.types("request immediate Elm Fire at El Cajon")
    desk.member("UDUTY").sees("Approval needed", "This leaves")


def test_a_suggestion_goes_to_the_next_duty_chief(desk):
    for _ in range(4):
        desk.send()
    deputy = desk.member("UGLNDC")
    deputy.sees("Move-up suggested", "GLN E24")
    desk.enter(f"swap R4 leader {deputy.mention} because asked")
    desk.catch_up()
    desk.enter("desk take")
    desk.catch_up()
    chief = desk.fire_chief("GLN")
    (asked,) = [each for each in chief.messages() if "Move-up suggested" in each.shown]
    assert "E24" in chief.clicks("Accept", asked)
