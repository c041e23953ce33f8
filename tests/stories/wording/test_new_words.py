"""ETAs, notes, withdrawing a unit, places in words, and the help."""

from tests.stories.bad_nights.kit import form, refusal


def test_an_eta_is_on_the_card_until_the_team_arrives(desk):
    desk.send()
    desk.leader().types("eta 1530")
    assert "ETA at Canyon Fire: 15:30" in desk.card().shown
    desk.coordinator.sees("expects to be at Canyon Fire at 15:30")
    assert "13:00 has passed" in refusal(desk, desk.leader(), "eta 1300")
    desk.leader().types("arrived")
    assert "ETA" not in desk.card().shown


def test_a_team_is_not_chased_before_its_eta_home(desk):
    desk.send(then=["arrived", "release"])
    leader = desk.leader()
    leader.types("eta 2300")
    desk.wait(hours=8)
    assert leader.count("not marked home") == 0
    desk.wait(hours=4)
    leader.sees("not marked home")


def test_a_note_goes_in_the_thread_and_on_the_activity_log_until_it_is_taken_back(desk):
    desk.send()
    desk.leader().types("note IC called, stage at the beach")
    assert desk.channel.sees("Note: IC called, stage at the beach").thread_ts
    assert "stage at the beach" in " ".join(form(desk, "ICS-214"))
    assert "Taken back: the note" in desk.coordinator.types("undo R1")
    assert "stage at the beach" not in " ".join(form(desk, "ICS-214"))


def test_withdrawing_one_unit_leaves_the_rest_and_refills_its_seat(desk):
    desk.open()
    assert "E22 is withdrawn" in desk.bc("GLN").types("unavailable E22")
    assert "E22" not in desk.request().units
    assert desk.request().agencies.count("GLN") == 2
    assert "E22" in desk.bc("GLN").types("available also E22")


def test_withdrawing_a_unit_that_is_out_says_that_it_is_not_called_back(desk):
    desk.send()
    assert "is not called back" in desk.bc("GLN").types("unavailable E22")
    assert "E22" in desk.request().units


def test_an_alarms_channel_is_set_and_its_address_left_alone(desk):
    desk.coordinator.types("alarm structure at 12 Main St, Glendale")
    desk.coordinator.types("correct A1 tactical TAC 3")
    alarm = desk.export()["alarms"][0]
    assert (alarm["tactical"], alarm["address"]) == ("TAC 3", "12 Main St, Glendale")
    desk.channel.sees("Tactical channel", "TAC 3")


def test_a_place_in_words_is_kept_and_says_what_its_point_rests_on(desk):
    desk.send("planned Oak Fire at Pine Rd and Lark Ave, Wrightwood order CA-ANF-000001")
    assert desk.request().place == "Pine Rd and Lark Ave, Wrightwood"
    desk.fire_chief("GLN").sees("Pine Rd and Lark Ave", "measured to the town of Wrightwood")
    orders = desk.leader().sees("Pine Rd and Lark Ave", "measured to the town of Wrightwood")
    assert "Lark+Ave" in str(orders.blocks)


def test_a_countys_middle_is_owned_up_to_beside_the_miles_and_the_staging(desk):
    desk.open("planned Oak Fire at Ventura County report tomorrow 0600")
    assert desk.card().shown.count("the middle of Ventura County") == 2


def test_a_shared_name_is_one_tap_from_the_whole_request(desk):
    desk.coordinator.types("request planned Oak Fire at Bear Valley 2 teams order CA-1 E-2 E-3")
    desk.coordinator.picks("Bear Valley, Mariposa County")
    second = desk.request("R2")
    assert (second.county, second.details) == ("Mariposa", {"order": "CA-1", "request": "E-3"})


def test_the_help_fits_whoever_asks(desk):
    coordinator, chief = desk.coordinator.types("help"), desk.fire_chief("GLN").types("help")
    assert "fill R12 – dispatches it" in coordinator
    assert "R12 is a request's number" in chief
    assert "approve R12" in chief
    assert "/strike fill" not in chief
    assert len(chief.splitlines()) < 20
    assert "/strike fill" in desk.fire_chief("GLN").picks("Every command")


def test_a_town_whose_name_is_a_hedge_is_not_asked_about(desk):
    desk.open("planned Oak Fire at 5 miles east of Likely")
    assert desk.request().county == "Modoc"


def test_a_long_place_can_still_be_chosen_with_one_tap(desk):
    place = "the second turnout past the old ranch gate " * 4 + "Mission Hills"
    desk.coordinator.types(f'request planned Oak Fire at "{place}"')
    desk.coordinator.picks(desk.coordinator.answer.buttons[0])
    assert desk.request().place == place
