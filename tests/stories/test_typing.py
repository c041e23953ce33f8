"""Commands as people really type them."""

import pytest


@pytest.fixture(scope="module")
def holding(running_centre):
    """One open request, shared by the tests that must change nothing."""
    with running_centre() as desk:
        desk.open()
        desk.untouched = desk.export()
        yield desk


@pytest.mark.parametrize(
    "typed",
    ["1201A", "1201-A", "1201a", "XLC 1201a", "S/T 1201", "ST 1201-A", "1201", "r1", "1201–A"],
)
def test_a_team_number_serves_wherever_a_request_id_does(holding, typed):
    assert holding.coordinator.types(f"/strike STATUS {typed}").startswith("1201A (R1)")


def test_units_are_found_however_they_are_written(desk):
    for typed in (
        "E21 E26",
        "e-21, e26",
        "Engine 21 and engine 26",
        "GLN-E21 gln e26",
        "`E21` *E26*",
    ):
        assert "can send: E21, E26." in desk.coordinator.types(
            f"/strike available Glendale {typed}"
        )


def test_times_are_read_however_they_are_written(desk):
    desk.offer(MRV="E101", GLN="none")
    desk.send("planned Canyon Fire at Monrovia")
    for typed in ("1530", "15:30", "3:30pm", "3:30 PM", "in 90m", "by 1530"):
        said = desk.bc("MRV").types(f"/strike backfill Engine 101 {typed}")
        assert "MRV E101: to be backfilled by 15:30" in said
    desk.skip_to("23:00")
    assert "Wed Sep 9 01:00" in desk.bc("MRV").types("/strike backfill E101 0100")


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("PLANNED need Oak Fire AT la canada", {"place": "La Cañada Flintridge"}),
        ("planned\u00a0Oak Fire at 34.19 N 118.10 W", {"latitude": 34.19, "longitude": -118.1}),
        ("planned Oak Fire at 34°11.4'N 118°06.0'W", {"county": "Los Angeles"}),
        ("planned “Oak Fire” at 34.19,—118.10", {"incident": "Oak Fire", "longitude": -118.1}),
        ("*planned Oak Fire at Malibu*", {"incident": "Oak Fire", "place": "Malibu"}),
        (
            "planned Oak Fire at Kern County order 12 E-3",
            {"details": {"order": "12", "request": "E-3"}},
        ),
        ("planned Oak Fire at Malibu order CAANF 003687", {"details": {"order": "CAANF 003687"}}),
        ("planned Oak Fire at Greenfield county Kern", {"county": "Kern"}),
        (
            "planned Oak Fire at Greenfield, Kern County closest",
            {"county": "Kern", "method": "closest"},
        ),
        ("planned County Line Order Fire at Malibu", {"incident": "County Line Order Fire"}),
        ("planned Fire at the Lake at Malibu", {"incident": "Fire at the Lake"}),
        ("planned type 3 Oak Fire at Malibu", {"incident": "Oak Fire", "team": "1206C"}),
        ("planned Closest Fire at Malibu", {"incident": "Closest Fire", "team": "1201A"}),
        ("initial attack Oak Fire at Glendale", {"need": "initial attack"}),
        ("planned Oak Fire at Malibu report at 6am", {"report_at": "2026-09-09T13:00:00Z"}),
        (
            "planned Oak Fire at Malibu report tomorrow at 0600",
            {"report_at": "2026-09-09T13:00:00Z"},
        ),
        (
            "planned Oak Fire at Malibu agency Kern County Fire note report to the command post",
            {"details": {"agency": "Kern County Fire", "note": "report to the command post"}},
        ),
    ],
)
def test_a_request_is_read_as_it_was_meant(desk, typed, expected):
    request = vars(desk.request(desk.open(typed)))
    assert {key: request[key] for key in expected} == expected


def test_slacks_own_markup_is_read_as_what_was_typed(desk):
    sent = "request planned A&amp;B <http://o.example|o.example> at Ojai ic <tel:5550100|555-0100>"
    desk.coordinator.types(sent, raw=True)
    assert (desk.request().incident, desk.request().details) == (
        "A&B o.example",
        {"ic": "555-0100"},
    )


@pytest.mark.parametrize(
    ("typed", "help"),
    [
        ("fil R1", "Did you mean fill?"),
        ("asdf qwer", "/strike help"),
        ("request planed Oak Fire at Malibu", "Did you mean planned?"),
        ("request planned Oak Fire at Malibuu", "Malibu"),
        ("request planned Oak Fire at Malibu type 9", "There is no team of type 9"),
        ("request planned Oak Fire at Malibu 99 teams", "1 to 5 teams"),
        ("request planned Oak Fire at Malibu 0 teams", "1 to 5 teams"),
        ("request planned Oak Fire at Malibu report soon", "soon"),
        (f"request planned {'x' * 101} at Malibu", "the limit is 100"),
        ("checkin " + "x" * 3000, "a command takes 2000"),
        ("fill R99", "There is no R99.\nOpen now: 1201A (R1)"),
        ("fill R99999999999999999999", "was not understood"),
        ("fill", "Say which team"),
        ("fill R1 tonight", '"tonight" was not understood'),
        ("swap R1 E222 E55", "is not a unit on 1201A"),
        ("approve R1 GLN", "has asked for no approval"),
        (f"approve R1 #{'9' * 30}", "has asked for no approval"),
        ("enroute R1", "is not dispatched"),
        ("backfill E21 done", "is not a unit that is away"),
    ],
)
def test_a_slip_gets_a_helpful_answer_and_is_never_acted_on(holding, typed, help):
    assert help in holding.coordinator.types(f"/strike {typed}")
    assert holding.export() == holding.untouched


def test_an_incomplete_request_opens_the_form_with_what_was_understood(desk):
    form = desk.coordinator.types("/strike request planned Oak Fire")
    assert (form.values["Need"], form.values["Incident"]) == ("Planned", "Oak Fire")
    assert (
        desk.slack.options("UDISP1", "Place", "wrightw")[0] == "Wrightwood, San Bernardino County"
    )

    form = desk.coordinator.submits({"Place": "Greenfield, Kern County", "Report time": "25:00"})
    assert list(form.errors) == ["Report time"]
    assert "1201A (R1), Oak Fire" in desk.coordinator.submits({"Report time": "0600"})
    assert desk.request().county == "Kern"


def test_a_request_with_no_need_is_not_guessed(desk):
    form = desk.coordinator.types("/strike request Oak Fire at Malibu order CA-LAC-1")
    assert not form.values["Need"]
    assert (form.values["Place"], form.values["Order number"]) == ("Malibu", "CA-LAC-1")


@pytest.mark.parametrize(
    "name", ["A&B <!channel> @here", "*Bold_Fire~ :fire: <@UDISP2>", "'; DROP TABLE log;--"]
)
def test_an_incidents_name_pings_nobody_and_reads_as_typed(desk, name):
    desk.coordinator.types("/strike request planned")
    desk.coordinator.submits({"Incident": name, "Place": "Corona, Riverside County"})
    desk.approve_all()
    desk.coordinator.types("/strike fill R1")
    desk.wait(hours=2)
    assert name in desk.card().shown
    desk.fire_chief("GLN").sees("May Glendale send", name)
    desk.leader().sees("you are leader", name)
    in_channel = desk.channel.messages()
    assert {user for message in in_channel for user in message.notified} == {desk.coordinator.id}
    assert not any(message.pings for message in desk.leader().messages())


def test_the_same_name_typed_in_a_command(desk):
    desk.open("planned A&B <!channel> @here at Malibu")
    assert desk.request().incident == "A&B <!channel> @here"
    assert (desk.card().pings, "A&B <!channel> @here" in desk.card().shown) == (set(), True)


def test_help_lists_the_commands_and_explains_one(desk):
    assert "/strike backfill E21 done" in desk.bc("GLN").types("/strike help")
    assert "The daily report" in desk.bc("GLN").types("/strike help check-in")


@pytest.mark.parametrize("when", ["Tue Sep 8 15:10", "Tue 8 Sep 15:10"])
def test_a_date_is_read_month_first_as_it_is_written_or_day_first(desk, when):
    desk.send()
    desk.skip(days=1)
    assert "as of Tue Sep 8 15:10" in desk.coordinator.types(f"arrived R1 {when}")
