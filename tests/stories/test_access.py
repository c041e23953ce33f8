"""Every command, button, form and menu, tried by every kind of person.

One scene serves them all, because each change is rolled back as soon as it has been made.
"""

from contextlib import contextmanager

import pytest

from bot.training import drill
from handlers.catalogue import COMMANDS, FORMS, MENUS, find_command
from handlers.parsing.words import Words
from views.blocks import Button, Message, actions
from views.forms import Modal, text_input, type_ahead

PEOPLE = {
    "admin": "UADMIN",
    "coordinator": "UDISP2",
    "area": "UAREA",
    "duty": "UDUTY",
    "fire chief": "UGLNFC",
    "bc": "UGLNBCA",
    "other chief": "UMTBFC",
    "other bc": "UMTBBCA",
    "leader": "UBRKCAP",
    "no role": "UPASCAP",
    "retired": "UGONE",
    "stranger": "USTRANGER",
    "other workspace": "UVISITOR",
}
DESK = {"coordinator"}
LEADER, CHIEFS, ADMIN = DESK | {"leader"}, DESK | {"fire chief", "bc"}, {"admin"}
ROSTER = PEOPLE.keys() - {"retired", "stranger", "other workspace"}

# R1 is out, led by a captain; R2 waits for Glendale and is short; R3 is ready; A1 has a Mayday.
# R5 waits to move without a leader, and R6 has moved.
CHANGES = {
    "request planned Oak Fire at Ojai": DESK,
    "correct R1 order X-1": DESK,
    "fill R3": DESK,
    "cancel R3": DESK,
    "unable R4 no engines": DESK,
    "undo R1": DESK,
    "swap R1 E22 E57 because": DESK,
    "drop R1 E22": DESK,
    "add R2 E57 because": DESK,
    "ask R2 PAS": DESK,
    "next 1203A agreed": DESK,
    "zone on": DESK,
    "approve R2 GLN": DESK | {"fire chief"},
    "deny R2 GLN": DESK | {"fire chief"},
    "available GLN none": CHIEFS,
    "available GLN all": CHIEFS,
    "available GLN same": CHIEFS,
    "crew E22 Captain Seat One": CHIEFS,
    "handover GLN <@UGLNCAP>": CHIEFS,
    "backfill E22 done": CHIEFS,
    "backfill E22 1700": CHIEFS,
    "backfill E22 mine": DESK,
    "ack R1 GLN": CHIEFS,
    "ack R1 leader": LEADER,
    "enroute R1": LEADER,
    "arrived R1": LEADER,
    "eta R1 1800": LEADER,
    "note R1 staging has moved": LEADER,
    "unavailable E29": CHIEFS,
    "oos E29": CHIEFS,
    "inservice E29": CHIEFS,
    "moveup E29 to 57": CHIEFS,
    "moveup E29 to 22 suggested": CHIEFS,
    "moveup E29 decline": CHIEFS,
    "moveup E29 back": CHIEFS,
    "backfill E22 with E29": CHIEFS,
    "coverage map": ROSTER,
    "desk": DESK,
    "desk join": DESK,
    "desk off": DESK,
    "acting GLN <@UGLNCAP>": DESK | {"fire chief"},
    "urgent R1 firefighter hurt": ROSTER - {"admin", "no role"},
    "checkin R1 all well": LEADER,
    "relief R1 tired": LEADER,
    "relieved R1 tired": LEADER,
    "reassign R1 Oak Fire at Ojai": LEADER | {"area"},
    "stay R5": DESK | {"area"},
    "proceed R5": DESK,
    "reassigned R6 now": DESK,
    "ordered R1 1300": DESK,
    "recommend R3": DESK,
    "travel R6 left 1400": DESK,
    "approve R2 GLN only E23": DESK | {"fire chief"},
    "crew E22 today Captain Seat One": CHIEFS,
    "release R1": LEADER,
    "release R1 E22": LEADER,
    "home R1 E22": LEADER | CHIEFS,
    "forms R1": LEADER | CHIEFS,
    "report": ROSTER - {"leader", "no role"},
    "refresh": ROSTER,
    "roster retire E29": ADMIN,
    "alarm vehicle at 1 Oak St": DESK,
    "alarm A1 next": DESK,
    "add A1 outside LAC E19": DESK,
    "enroute A1 Battalion 2": DESK,
    "cancel A2": DESK,
    "clear A2 all": DESK,
    "command A1 assume E26": DESK,
    "mayday A1 another": ROSTER,
    "mayday A1 cleared": DESK,
    "shuttle A1 fill at the pond": DESK,
    "forms A1": CHIEFS,
}
LOOKS = {
    **dict.fromkeys(["", "status R1", "next", "log", "log R1", "kit", "type engine 3"], ROSTER),
    **dict.fromkeys(["help", "summary", "approvals", "roster", "status A1", "coverage"], ROSTER),
    "alarm A1 breakdown": ROSTER,
    "readback R1": DESK,
    "roster GLN": CHIEFS | ADMIN,
    "shuttle 3000 gal 4 miles 6 min": DESK,
}
# The command that opens each form, who may, and answers that it would accept.
FILLED_IN = [
    ("request planned Oak Fire", DESK, {"Place": "Ojai, Ventura"}),
    ("correct R1", DESK, {"Note": "new"}),
    ("fill R4 short", DESK, {"Reason": "agreed"}),
    ("swap R1 E22", DESK, {"Reason": "pump"}),
    ("approve R2 GLN part", DESK | {"fire chief"}, {"Check those that may go": ["GLN E23"]}),
    ("reassign R1 Oak Fire", LEADER | {"area"}, {"Place": "Ojai, Ventura"}),
    ("checkin R1", LEADER, {"Personnel": "well"}),
    ("relief R1", LEADER, {"Reason": "tired"}),
    ("relieved R1", LEADER, {"Reason": "tired"}),
    ("briefing R1", LEADER, {}),
    ("demob R1", LEADER, {}),
    ("available GLN", CHIEFS, {}),
    ("crews GLN", CHIEFS, {"GLN E22": "Seat One"}),
    ("backfill E22", CHIEFS, {"Covered by": "1700"}),
    ("roster add person", ADMIN, {"Name": "Dispatcher 3", "Roles": ["Coordinator"]}),
    ("roster change E29", ADMIN, {"Staffing": "3"}),
    ("roster find", ROSTER, None),
    ("alarm", DESK, {"Incident": "Vehicle fire", "Address": "1 Oak St"}),
    ("correct A1", DESK, {"Address": "2 Oak St"}),
    ("swap A1", DESK, {"Put on": "MTB E57"}),
    ("alarm A1 task force", DESK, {"Task force": 0}),
    ("alarm A1 units", DESK, {}),
    ("command A1", DESK, {"Floors": "2"}),
    ("command A2 terminate", DESK, {}),
    ("command A1 update", DESK, {"Accountability": 0}),
    ("command A1 assign", DESK, {"Division or group": 0, "Supervisor": "E21"}),
    ("command A1 objectives", DESK, {}),
    ("mayday A1 details", DESK, {"Air": "half"}),
]
# Each menu, the form that it is on, and who gets anything from it.
SUGGESTED = {
    "place": ("", ROSTER),
    "fires": ("", set()),  # the feeds are off
    "candidates": ("R1", DESK),
    "agency units": ("GLN", CHIEFS),
    "agency people": ("GLN", CHIEFS),
    "free units": ("A1", DESK),
    "roster entries": ("", ROSTER),
    "roster agencies": ("", ROSTER),
}
STAFF = """name,agency,roles,slack_id
Dispatcher 1,,coordinator,UDISP1
Dispatcher 2,,coordinator,UDISP2
Area C Coordinator,,area_coordinator,UAREA
Administrator,,admin,UADMIN
Duty Chief,,duty_chief,UDUTY
"""
SCENE = [
    "available GLN E22 E26",
    "request planned Canyon Fire at Malibu",
    "swap R1 leader <@UBRKCAP>",
    "fill R1",
    "available GLN E22 E23 E26",
    "request planned Airport Fire at Corona 1800A units E23 E31",
    "deny R2 PAS",
    "request planned Pine Fire at Ojai",
    "request planned Short Fire at Ojai type 3",
    "drop R4 BR41",
    "request immediate Moving Fire at Ojai",
    "fill R5",
    "drop R5 leader",
    "reassign R5 Far Fire at Malibu",
    "approve R5",
    "request immediate Moved Fire at Ojai send 1 engine",
    "fill R6",
    "reassign R6 Far Fire at Malibu",
    "approve R6",
    "relieved R6 tired",
    "alarm structure at 12 Main St, Glendale",
    "fill A1",
    "command A1 establish E21",
    "mayday A1",
    "alarm vehicle at 2 Elm St, Pasadena",
    "fill A2",
    "command A2 establish Battalion 3",
]


@pytest.fixture(scope="module")
def scene(running_centre, tmp_path_factory):
    with running_centre(edits={"[limits]": "[limits]\nteams_during_own_incident = 9"}) as desk:
        roster = tmp_path_factory.mktemp("staff") / "staff.csv"
        for text in (STAFF + "Former Dispatcher,,coordinator,UGONE\n", STAFF):
            roster.write_text(text)
            drill.load_roster(desk.bot.desk, [roster])
        for user in ("UADMIN", "UDUTY", "UGONE", "USTRANGER"):
            desk.slack.add_user(user, user)
        for words in SCENE:
            desk.coordinator.types(words)
        desk.slack.add_user("UVISITOR", "Visitor", team_id="TOTHER")
        desk.saved, change = [], desk.bot.desk.change

        @contextmanager
        def rolled_back(slack_id=None):
            with change(slack_id) as tx:
                yield tx
                desk.saved.append(slack_id)
                tx.discard()

        desk.bot.desk.change = rolled_back
        yield desk


def attempts(scene, words):
    """Yields each person's name, answer and form: by turns they type it and press a button."""
    message = Message("A button", actions(Button("Go", words or "status")))
    scene.bot.client.chat_postMessage(channel=drill.CHANNEL, text="Go", blocks=message.blocks)
    button = scene.channel.messages()[-1]
    for turn, (name, user) in enumerate(PEOPLE.items(), start=len(words)):
        scene.saved.clear()
        scene.slack.workspace.messages = {button.ts: button}
        if turn % 2 or name == "other workspace":  # who is not offered the command
            scene.slack.click(user, button, "Go")
        else:
            scene.slack.command(user, words)
        if form := scene.slack.modal(user):
            scene.slack.close(user)
        yield name, "" if form else scene.member(user).answer.shown, form


@pytest.mark.parametrize(("words", "allowed"), CHANGES.items(), ids=list(CHANGES))
def test_only_those_allowed_change_anything_and_the_rest_are_told_who_may(scene, words, allowed):
    for name, said, _ in attempts(scene, words):
        assert (bool(scene.saved), said.startswith("Only ")) == (
            name in allowed,
            name not in allowed,
        ), (name, said)


@pytest.mark.parametrize(("words", "allowed"), LOOKS.items(), ids=list(LOOKS))
def test_only_those_allowed_see_anything(scene, words, allowed):
    for name, said, _ in attempts(scene, words):
        assert (scene.saved, said.startswith("Only ")) == ([], name not in allowed), (name, said)


@pytest.mark.parametrize(("words", "allowed", "answers"), FILLED_IN, ids=[f[0] for f in FILLED_IN])
def test_a_form_opens_only_for_those_allowed_and_is_checked_again_when_sent(
    scene, words, allowed, answers
):
    opened = {name: form for name, _, form in attempts(scene, words) if form}
    assert opened.keys() == allowed
    if answers is None:
        return
    insider = PEOPLE[min(allowed)]
    view = next(iter(opened.values())).payload
    view = {
        key: view[key]
        for key in ("type", "callback_id", "title", "submit", "blocks", "private_metadata")
    }
    filled = open_for(scene, insider, view)
    for label, answer in answers.items():
        first = isinstance(answer, int)
        scene.slack.fill(
            insider, {label: scene.slack.options(insider, label)[0] if first else answer}
        )
    entries = scene.slack.workspace.entries(insider, filled).copy()
    scene.slack.close(insider)

    for name, user in PEOPLE.items():
        scene.saved.clear()
        scene.slack.client.enter(user, open_for(scene, user, view), entries)
        scene.slack.submit(user)
        form = scene.slack.modal(user)
        errors = list(form.errors.values()) if form else []
        assert bool(scene.saved) == (name in allowed), (name, errors)
        assert all(error.startswith("Only ") for error in errors), (name, errors)
        if form:
            scene.slack.close(user)


@pytest.mark.parametrize(("menu", "case"), SUGGESTED.items(), ids=list(SUGGESTED))
def test_a_menu_offers_nothing_to_those_not_allowed(scene, menu, case):
    subject, allowed = case
    view = Modal("any", "Any", "Go", subject, type_ahead("any", "Menu", menu)).payload(None)
    for name, user in PEOPLE.items():
        open_for(scene, user, view)
        assert bool(scene.slack.options(user, "Menu", "")) == (name in allowed), name
        scene.slack.close(user)


def open_for(scene, user, view):
    scene.bot.client.views_open(trigger_id=scene.slack.workspace.new_trigger(user), view=view)
    return scene.slack.modal(user)


def test_the_tables_above_leave_nothing_out(scene):
    typed = [*CHANGES, *LOOKS, *(words for words, _, _ in FILLED_IN)]
    typed.append("clear")  # with an alarm's code, it is routed to the alarm command
    assert {find_command(Words(words)).name for words in typed} == {c.name for c in COMMANDS}
    assert SUGGESTED.keys() == MENUS.keys()
    forms = (scene.member(PEOPLE[min(who)]).types(words) for words, who, _ in FILLED_IN)
    assert {form.payload["callback_id"] for form in forms} == FORMS.keys()


def test_a_button_or_form_from_another_version_gets_an_answer(desk):
    unknown = {"type": "button", "text": {"type": "plain_text", "text": "Old"}, "action_id": "old"}
    blocks = [{"type": "actions", "elements": [unknown]}, actions(Button("Gone", "gone R1"))]
    desk.bot.client.chat_postMessage(channel=drill.CHANNEL, text="Old", blocks=blocks)
    message = desk.channel.messages()[-1]
    assert "older version" in desk.coordinator.clicks("Old", message)
    assert "is not a command" in desk.coordinator.clicks("Gone", message)
    desk.bot.client.chat_update(channel=drill.CHANNEL, ts=message.ts, text="Old", blocks=[])

    open_for(desk, "UDISP1", Modal("gone", "Old", "Go", "", text_input("x", "X")).payload(None))
    assert "older version" in desk.coordinator.submits().errors["X"]
