"""The roster in Slack: who sees what, and an administrator's changes."""

import pytest

from bot.training import drill
from operations.roster.reading import entries, fields_of
from rules.roster import parse_person, parse_unit
from rules.roster.typed import as_cells

GLENDALE_CHIEF_PHONE = "+18185550114"


def person(desk, name):
    return next(p for p in desk.export()["people"] if p["name"] == name)


def unit(desk, name):
    return next(u for u in desk.export()["units"] if u["unit"] == name)


def test_each_role_sees_its_part(desk):
    captain, chief = desk.member("UGLNCAP"), desk.bc("GLN")
    said = captain.types("roster")
    fleet = sum(unit["agency"] == "GLN" for unit in desk.export()["units"])
    assert f"Glendale (GLN): {fleet} units, 5 people" in said
    assert "You: Glendale Captain" in said
    assert "+18185550118" in said
    assert captain.answer.buttons == []
    for hidden in ("GLN", "E21", "Glendale Fire Chief", "person #1", "centre"):
        assert "Only that agency's chiefs" in captain.types(f"roster {hidden}")

    chief.types("roster")
    assert chief.answer.buttons == ["GLN", "Find"]
    said = chief.clicks("GLN", chief.answer)
    assert "Glendale Fire Chief" in said
    assert "E21: Type 1 engine" in said
    assert GLENDALE_CHIEF_PHONE not in said + chief.types("roster Glendale Fire Chief")
    assert "Only that agency's chiefs" in chief.types("roster Burbank")
    chief.types("roster find")
    assert desk.slack.options(chief.id, "Person or unit", "fire chief") == ["Glendale Fire Chief"]

    dispatcher = desk.member("UDISP2")
    assert GLENDALE_CHIEF_PHONE in dispatcher.types("roster glendale")
    assert GLENDALE_CHIEF_PHONE in dispatcher.types("roster <@UGLNFC>", raw=True)
    assert dispatcher.answer.buttons == []
    assert "Did you mean Glendale?" in dispatcher.types("roster Glendael")
    assert "Station: 21" in dispatcher.types("roster engine 21")
    assert "not on the roster" in dispatcher.types("roster unit #999999999999")


def test_only_an_admin_changes_it(desk):
    before = desk.export()
    for words in ("add person", "add unit", "change E21", "retire E21", "restore E21"):
        assert "Only an administrator" in desk.member("UDISP2").types(f"roster {words}")
    assert desk.export() == before


def test_a_form_is_authorised_again_when_it_is_saved(desk):
    first, second = desk.coordinator, desk.member("UDISP2")
    first.types("roster change Dispatcher 2")
    first.submits({"Roles": ["Administrator", "Coordinator"]})
    second.types("roster add person")
    first.types("roster change Dispatcher 2")
    first.submits({"Roles": ["Coordinator"]})
    assert "Only an administrator" in second.submits({"Name": "Glendale BC C"}).errors["Name"]


def test_a_unit_is_added_changed_retired_and_brought_back(desk):
    admin = desk.coordinator
    admin.types("roster GLN")
    assert admin.clicks("Add a unit", admin.answer).values["Agency"] == "Glendale (GLN)"
    form = admin.submits({"Unit": "engine 99", "Staffing": "four", "Type": "9"})
    assert set(form.errors) == {"Staffing", "Type"}
    form = admin.submits({"Unit": "e-21", "Staffing": "4", "Type": "1"})
    assert form.errors == {"Unit": "GLN E21 is on the roster already."}
    assert "GLN E99 is on the roster" in admin.submits({"Unit": "engine 99"})

    assert admin.clicks("Change", admin.answer).values["Staffing"] == "4"
    assert "Longitude" in admin.submits({"Latitude": "34.15"}).errors
    said = admin.submits({"Longitude": "118.25 W", "Key station": "Yes"})
    assert "key_station no -> yes" in said
    assert unit(desk, "E99")["longitude"] == -118.25

    assert "GLN E99 is retired" in admin.clicks("Retire", admin.answer)
    assert "E99" not in admin.types("roster GLN")
    assert "is on the roster" in admin.types("roster restore E99")
    assert "can send: E99" in desk.bc("GLN").types("available E99")
    assert desk.events().count("roster_changed") == 4


def test_a_person_is_added_and_can_act_until_retired(desk):
    admin, newcomer = desk.coordinator, desk.member("UGLNBCC")
    desk.slack.add_user(newcomer.id, "Glendale BC C")
    admin.types("roster add person")
    form = admin.submits({"Name": "glendale bc a", "Phone": "555", "Email": "nobody"})
    assert set(form.errors) == {"Phone", "Email"}
    form = admin.submits({"Phone": "818.555.0199", "Email": None, "Roles": ["Battalion Chief"]})
    assert "A chief needs an agency" in form.errors["Agencies"]
    assert "already" in admin.submits({"Agencies": ["Glendale"]}).errors["Name"]
    form = admin.submits({"Name": "Glendale BC C", "Slack member id": "UGLNBCA"})
    assert form.errors == {"Slack member id": "UGLNBCA belongs to Glendale BC A."}
    admin.submits({"Slack member id": newcomer.id, "Qualifications": "sten"})
    assert person(desk, "Glendale BC C")["phone"] == "+18185550199"
    assert "can send" in newcomer.types("available E21")

    admin.types("roster find")
    admin.submits({"Person or unit": "Glendale BC C"})
    admin.clicks("Retire", admin.answer)
    assert "you are not on it" in newcomer.types("roster")

    admin.types("roster add person GLN")
    admin.submits({"Name": "Glendale BC C"})
    assert "you are not on it" in newcomer.types("roster"), "a namesake inherits no account"


def test_the_log_shows_a_change_but_not_the_phone_number(desk):
    desk.coordinator.types("roster change Glendale Fire Chief")
    desk.coordinator.submits({"Phone": "818 555 0198"})
    said = desk.member("UBRKCAP").types("log")
    assert "Glendale Fire Chief changed (phone)" in said
    assert "5550198" not in said
    assert "+18185550198" in desk.export()["log"][-1]["data"]["changes"][0]


def test_what_is_on_a_team_stays_on_the_roster(desk):
    admin, request = desk.coordinator, desk.request(desk.send())
    for name in (request.units[0], request.leader):
        assert f"is on {request.team}, so nothing" in admin.types(f"roster retire {name}")
    admin.types(f"roster change {request.units[0]}")
    assert request.team in admin.submits({"Type": "3"}).errors["Type"]
    admin.types(f"roster change {request.leader}")
    assert request.team in admin.submits({"Qualifications": None}).errors["Qualifications"]
    admin.submits({"Qualifications": "STEN", "Name": "Burbank Acting BC"})
    assert "Burbank Acting BC" in admin.types("roster BRK")
    assert desk.request().leader == request.leader  # as they went


def test_the_last_admin_and_the_last_coordinator_stay(desk):
    admin = desk.coordinator
    assert "is retired" in admin.types("roster retire Dispatcher 2")
    assert "is the last coordinator" in admin.types("roster retire Dispatcher 1")
    for answers, label, post in (
        ({"Roles": ["Coordinator"]}, "Roles", "administrator"),
        ({"Roles": ["Administrator"]}, "Roles", "coordinator"),
        ({"Slack member id": None}, "Slack member id", "coordinator"),
    ):
        admin.types("roster change Dispatcher 1")
        assert f"the last {post}" in admin.submits(answers).errors[label]
    assert person(desk, "Dispatcher 1")["roles"] == ["admin", "coordinator"]


def test_a_form_does_not_overwrite_a_later_change(desk, tmp_path):
    desk.coordinator.types("roster change Glendale Captain")
    (tmp_path / "p.csv").write_text("name,phone\nGlendale Captain,818-555-0197\n")
    drill.load_roster(desk.bot.desk, [tmp_path / "p.csv"])
    assert "after the form opened" in desk.coordinator.submits({"Shift": "C"}).errors["Name"]
    assert person(desk, "Glendale Captain")["phone"] == "+18185550197"


@pytest.mark.parametrize("profile", ["verdugo", "heartland"])
def test_a_prefilled_form_reads_back_as_it_was(open_centre, profile):
    desk = open_centre(profile)
    with desk.bot.desk.read() as tx:
        for record in map(fields_of, entries(tx)):
            parse = parse_person if "roles" in record else parse_unit
            assert record | parse(tx.profile, as_cells(record)) == record
    for which in ("person #5", "unit #1"):
        desk.coordinator.types(f"roster change {which}")
        assert "Nothing changed" in desk.coordinator.submits()
    assert "roster_changed" not in desk.events()


def test_someone_with_no_slack_account_leads_a_team(desk):
    admin = desk.coordinator
    admin.types("roster add person BRK")
    admin.submits(
        {
            "Name": "Burbank BC C",
            "Roles": ["Battalion Chief"],
            "Rank": "BC",
            "Schedule": "Shift",
            "Qualifications": "STEN",
            "Phone": "(818) 555-0196",
        }
    )
    assert "leader Burbank BC C" in desk.bc("BRK").types("available E11 E12 leader Burbank BC C")
    assert desk.request(desk.send()).leader == "Burbank BC C"
    admin.sees("Not reached: Burbank BC C, (818) 555-0196", "no Slack account")
    admin.types("enroute R1")
    assert desk.request().state == "enroute"


def test_a_replaced_account_stops_getting_updates(desk):
    leader = desk.leader(desk.send())
    desk.slack.add_user("UNEW1", "A new account")
    desk.coordinator.types(f"roster change {desk.request().leader}")
    desk.coordinator.submits({"Slack member id": "UNEW1"})
    before = [message.shown for message in leader.messages()]
    desk.coordinator.types("cancel R1")
    assert desk.request().state == "cancelled"
    assert [message.shown for message in leader.messages()] == before


def test_names_stay_text(desk):
    desk.coordinator.types("roster add person GLN")
    desk.coordinator.submits({"Name": "<!channel> *BC* & @here"})
    assert "<!channel> *BC* & @here" in desk.coordinator.types("roster GLN")
    assert not desk.coordinator.answer.pings


def test_five_hundred_of_everything_fits_in_slack(open_centre, tmp_path):
    codes = [f"A{n}" for n in range(500)]
    more = "".join(f'{code} = {{ name = "Agency {code}" }}\n' for code in codes)
    desk = open_centre(edits={"[agencies]\n": f"[agencies]\n{more}"})
    names = [f"Chief {n:03} {'of a long name ' * 4}".strip() for n in range(500)]
    held = ";".join(f"QUALIFICATION{n}" for n in range(30))
    people, units = tmp_path / "people.csv", tmp_path / "units.csv"
    people.write_text("name,agency,quals\n" + "".join(f"{n},A0,{held}\n" for n in names))
    units.write_text("agency,unit\n" + "".join(f"A0,E{n}\n" for n in range(1000, 1500)))
    drill.load_roster(desk.bot.desk, [people, units])
    admin = desk.coordinator

    said = admin.types("roster A0") + admin.clicks("Next", admin.answer)
    assert [name for name in names if name in said] == names[:60]
    assert "does not fit" not in said
    assert "E1499:" in admin.types("roster A0 page 34")
    assert "Next" not in admin.answer.buttons
    assert "Agency A499 (A499):" in admin.types("roster page 17")
    admin.types("roster find")
    assert len(desk.slack.options(admin.id, "Person or unit")) == 100
    admin.submits({"Person or unit": "E1499"})
    admin.types("roster add unit")
    assert "A499 E7 is on" in admin.submits({"Agency": "Agency A499", "Unit": "E7"})
    admin.types(f'roster change "{names[-1]}"')
    assert "A0 -> A499" in admin.submits({"Agencies": ["Agency A499"]})
