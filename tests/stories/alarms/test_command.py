"""An alarm's command record, its clocks, a Mayday, the shuttle and the worksheet."""

import io
import tomllib

import pytest
from pypdf import PdfReader

from bot.paperwork import write_forms
from rules.profile.loading import SHIPPED
from tests.alarms import HOUSE, card, held, press, record, send


def test_command_is_established_as_in_the_first_radio_example(desk):
    send(desk, "structure at 1243 Main Street, Burbank hydrants")
    prompt = desk.channel.sees("4 units assigned, and nobody has command")
    desk.coordinator.types("arrived A1 E11")
    desk.channel.sees("Ask BRK E11, on scene, for a size-up")
    desk.coordinator.clicks("Command", prompt)
    said = desk.coordinator.submits(
        {
            "Who": "E-11",
            "Command post": "E-11",
            "Address": "1234 Main Street",
            "Floors": "2",
            "Construction": "wood framed",
            "Occupancy": "single family dwelling",
            "Conditions": "nothing evident",
        }
    )
    assert "1234 Main Street, 2 floors, wood framed, single family dwelling, nothing" in said
    assert "BRK E11 has established Main Street Command. Command post: E-11" in said
    assert "BRK E11 has Main Street Command" in desk.coordinator.types("command establish E15")
    assert "No rapid intervention group" in card(desk).shown


def test_command_is_passed_and_then_assumed_as_in_the_radio_examples(desk):
    send(desk, "structure at 1234 Bannister Circle, Pasadena hydrants")
    says = desk.coordinator.types
    says("command size-up 2, wood frame, house, smoke from floor 2, side b, quad b, people trapped")
    assert "Division 2, Side Bravo, Quadrant B, people trapped" in card(desk).shown

    assert "keeps it until it is taken" in says("command pass E-33 to Engine 31")
    assert "PAS E33 has command" in card(desk).shown
    assert "Passed to PAS E31, and not yet taken" in card(desk).shown
    assert "cannot pass it" in says("command pass E34")

    assert "PAS E31 has established Bannister Circle Command" in says("command establish E31")
    assert "not yet taken" not in card(desk).shown

    assert "keeps that name" in says("command assume Chief 7-A name Pasadena")
    said = says("command assume Chief 7-A post side a, at Command Unit 7")
    assert "Chief 7-A has assumed Bannister Circle Command from PAS E31" in said
    assert "Command post: Side Alpha, at Command Unit 7" in card(desk).shown
    assert "Already recorded" in says("command assume Chief 7-A")

    said = says("command terminate small stove fire, no extension, holding Engine 33 and RA31")
    assert "Holding PAS E33 and PAS RA31" in said
    assert held(desk) == ["E33", "RA31"]
    desk.wait(hours=2)
    assert desk.channel.count("accountability") == 0
    reminder = desk.channel.sees("still holding PAS E33 and PAS RA31")
    assert "A1 is closed" in desk.coordinator.clicks("Clear all", reminder)
    steps = [e["data"]["step"] for e in desk.export()["log"] if e["event"] == "command"]
    assert steps == ["pass", "establish", "assume", "terminate"]


def test_two_units_need_no_commander_and_a_third_does(desk):
    send(desk, "medical at 12 Main St")
    desk.wait(minutes=50)
    assert desk.channel.count("command") == desk.channel.count("accountability") == 0
    desk.coordinator.types("add A1 E21")
    desk.channel.sees("3 units assigned, and nobody has command")
    desk.wait(minutes=10)
    desk.channel.sees("60-minute update and accountability check is due")
    assert "missed" not in card(desk).shown


def test_an_alarm_left_unconfirmed_is_chased(desk):
    desk.coordinator.types("alarm medical at 12 Main St")
    desk.wait(minutes=2)
    desk.channel.sees("NOT dispatched")
    desk.coordinator.clicks("Dispatch")
    desk.wait(minutes=30)
    assert desk.coordinator.count("NOT dispatched") == 0
    assert desk.coordinator.count("reminder to dispatch is no longer open") == 1


def test_the_five_minute_summary(desk):
    send(desk)
    desk.coordinator.types("add A1 T21")
    press(desk, "Units")
    desk.coordinator.submits(
        {"Responding": ["GLN E21", "GLN T21"], "On scene": ["GLN RA21"], "Staffing": "E22 2"}
    )
    desk.wait(minutes=4)
    assert desk.channel.count("summary") == 0
    desk.wait(minutes=60)
    (summary,) = desk.channel.posts("5-minute summary")
    assert "2 structural engines, 1 truck and 1 rescue responding, with 12 people" in summary.shown
    assert "GLN E22 is understaffed: 2 of 3.\nNo response from GLN E25." in summary.shown


def test_each_twenty_minutes_is_prompted_and_a_miss_is_flagged(desk):
    send(desk)
    desk.coordinator.types("command establish E21")
    desk.wait(minutes=20)
    prompt = desk.channel.sees("20-minute update", "is due", "Main St Command")
    desk.coordinator.clicks("All accounted for", prompt)
    assert "Already recorded" in desk.coordinator.clicks("All accounted for", prompt)
    desk.wait(minutes=24)
    desk.channel.sees("40-minute update", "is due")
    assert desk.channel.count("MISSED") == 0
    desk.wait(minutes=1)
    desk.coordinator.sees("40-minute update", "MISSED")
    assert "missed at 40 minutes" in card(desk).shown
    press(desk, "Update")
    desk.coordinator.submits({"Accountability": "Someone is not", "Update": "E25 is silent"})
    assert desk.channel.posts("NOT everyone is accounted for", "E25 is silent")
    assert desk.events().count("accountability missed") == 1


def test_downtime_ends_in_one_prompt_and_the_clock_goes_on(desk):
    send(desk)
    desk.stop()
    desk.wait(minutes=67)
    desk.restart()
    (prompt,) = desk.channel.posts("-minute update")
    assert "60-minute" in prompt.shown
    assert "missed at 20, 40 and 60 minutes" in card(desk).shown
    desk.wait(minutes=13)
    desk.channel.sees("80-minute update", "is due")


def test_a_unit_is_in_one_division_or_group(desk):
    send(desk)
    desk.coordinator.types("command establish E21")
    desk.coordinator.types("command assign 2nd floor E22 E25 supervisor Chief 2")
    press(desk, "Assign")
    desk.coordinator.submits(
        {
            "Division or group": "Rapid Intervention Group",
            "Supervisor": "Engine 25",
            "Units": ["GLN E25"],
            "Where": "side a",
        }
    )
    shown = card(desk).shown
    assert "Division 2: GLN E22; supervisor Chief 2" in shown
    assert "Rapid Intervention Group (Side Alpha): GLN E25; supervisor GLN E25" in shown
    assert "No rapid intervention" not in shown
    desk.coordinator.types("clear A1 E25")
    assert "No rapid intervention" in card(desk).shown
    desk.coordinator.types("command dissolve division 2")
    assert "Division 2" not in card(desk).shown


def test_two_dispatchers_ticking_at_once_lose_nothing(desk):
    send(desk)
    press(desk, "Objectives")
    desk.member("UDISP2").types("command objectives primary search, back-up")
    assert "3 of 14 done" in desk.coordinator.submits({"Done": ["Line on the fire"]})
    press(desk, "Objectives")
    assert "2 of 14 done" in desk.coordinator.submits({"Checked by mistake": ["Back-up line"]})
    assert "Notifications: 1 of 12" in desk.coordinator.types("command notifications red cross")


def test_one_tap_stamps_a_mayday_and_a_second_changes_nothing(desk):
    send(desk)
    desk.wait(minutes=7)
    (button,) = [
        e for b in card(desk).blocks for e in b.get("elements", ()) if e.get("value") == "mayday A1"
    ]
    assert "confirm" not in button
    assert "MAYDAY at 12 Main St, Glendale (A1), called 14:07" in press(desk, "Mayday")
    desk.wait(minutes=1)
    assert "called 14:07" in desk.member("UDISP2").clicks("Mayday", card(desk))
    (message,) = desk.channel.posts("MAYDAY at")
    assert card(desk).shown.startswith("MAYDAY")

    desk.coordinator.clicks("Details", message)
    desk.coordinator.submits({"Location": "floor 2 side c", "Unit": "E22", "Air": "half"})
    desk.coordinator.clicks("Steps", message)
    desk.coordinator.submits({"Done": ["Ask where they are"]})
    desk.channel.sees("Location: Division 2 Side Charlie", "Name: not known", "1 of 23 done")
    assert "task force recommended" in desk.coordinator.clicks("Rapid intervention", message)
    assert "already held" in desk.coordinator.clicks("Rapid intervention", message)

    for words in ("clear A1 all", "cancel A1"):
        assert "Mayday that is not cleared" in desk.coordinator.types(words)
    assert "Only a coordinator" in desk.bc("GLN").clicks("Cleared", message)
    desk.wait(minutes=3)
    desk.coordinator.clicks("Cleared", message)
    assert desk.channel.posts("The Mayday of 14:07 is cleared at 14:11")
    assert "was cleared at 14:11" in desk.coordinator.types("mayday cleared")
    assert desk.events().count("mayday") == desk.events().count("mayday cleared") == 1


def test_a_mayday_goes_ahead_of_everything_that_is_queued(desk):
    send(desk)
    posted = len(desk.channel.messages())
    for words in ("alarm medical at 3 Elm St", "command A1 missing", "mayday A1"):
        desk.slack.command("UDISP1", words)
    desk.catch_up()
    assert desk.channel.messages()[posted].shown.startswith("MAYDAY at")


def test_no_wording_stops_a_mayday(desk):
    send(desk)
    assert "Heard: clear the roof" in desk.bc("GLN").types("mayday clear the roof")
    desk.coordinator.sees("MAYDAY at")
    assert "Air: low" in desk.coordinator.types("mayday location basement unit E22 air low")
    first = desk.coordinator.answer
    for _ in range(2):
        assert "MAYDAY 2" in desk.coordinator.clicks("Another Mayday", first)
    assert len(record(desk)["maydays"]) == 2
    assert "more than one Mayday" in desk.coordinator.types("mayday cleared")


def test_a_mayday_that_names_no_alarm_is_still_stamped(desk):
    send(desk)
    send(desk, "medical at 3 Elm St")
    desk.coordinator.types("mayday")
    desk.coordinator.clicks("Mayday at A1", desk.channel.sees("MAYDAY called", "at 14:00"))
    assert (len(record(desk)["maydays"]), record(desk, "A2")["maydays"]) == (1, [])


def test_the_shuttle_says_where_each_figure_comes_from(desk):
    said = desk.coordinator.types("/strike shuttle 3000 gal 4 miles 6 min")
    assert said.startswith("223 gpm from each 3,000-gallon water tender")
    said = desk.coordinator.types("/strike shuttle 3,000gal 6 min 4 mi need 750 gpm")
    assert said.startswith("8 water tenders for 750 gpm")
    assert "By the formula: 4 water tenders" in said
    assert "By Figure 7, at 800 gpm and 4 miles: 7 water tenders" in said
    assert "beyond Figure 7" in desk.coordinator.types("shuttle 3000 gal 8 mi 6 min need 750 gpm")
    send(desk)
    desk.coordinator.types("shuttle A1 3000 gal 4 miles 6 min need 750 gpm")
    desk.coordinator.types("shuttle fill site at Brand Park reservoir")
    desk.coordinator.types("shuttle A1 dump foot of the drive")
    for line in (
        "Shuttle: 8 water tenders",
        "Fill site: Brand Park reservoir",
        "Dump site: foot of",
    ):
        assert line in card(desk).shown


def test_the_practice_drill_runs_and_ends_in_a_worksheet(desk, tmp_path):
    exercises = tomllib.loads((SHIPPED / "exercises" / "verdugo.toml").read_text(encoding="utf-8"))
    (drill,) = [each for each in exercises["exercise"] if "Mayday" in each["title"]]
    for step in drill["steps"]:
        if "command" in step:
            desk.member(step["user_id"]).types(step["command"])
        desk.wait(minutes=step.get("minutes", 0))
    assert record(desk)["state"] == "closed"
    (file,) = desk.coordinator.sees("command worksheet").files
    pages = PdfReader(io.BytesIO(file.bytes)).pages
    text = " ".join(" ".join(page.extract_text() for page in pages).split())
    for phrase in ("Main St Command", "Rapid Intervention Group", "Mayday 1", "20 min, due"):
        assert phrase in text
    _, path = write_forms(desk.settings, "A1", None, tmp_path)
    assert len(PdfReader(path).pages) == len(pages) == 3
    assert "on its way" in desk.bc("GLN").types("forms A1")
    assert "a chief with a unit on it" in desk.bc("ARC").types("forms A1")


@pytest.mark.parametrize(
    ("steps", "minutes", "prompt", "answer", "task"),
    [
        ([], 3, "NOT dispatched. Confirm", "fill A1", "dispatch"),
        ([], 3, "NOT dispatched. Confirm", "cancel A1", "dispatch"),
        (["fill A1"], 0, "nobody has command", "command establish E21", "ask for command"),
        (["fill A1"], 0, "nobody has command", "clear A1 all", "ask for command"),
        (["fill A1"], 21, "check is due", "command accounted", "make the 20-minute check"),
        (["fill A1"], 26, "was MISSED. Call", "command accounted", "make the 20-minute check"),
    ],
)
def test_a_prompt_in_the_channel_closes_once_it_is_answered(
    desk, steps, minutes, prompt, answer, task
):
    for words in (f"alarm {HOUSE}", *steps):
        desk.coordinator.types(words)
    desk.wait(minutes=minutes)
    posted = desk.channel.sees(prompt).ts
    desk.coordinator.types(answer)
    (closed,) = (each for each in desk.channel.messages() if each.ts == posted)
    assert f"this reminder to {task} is no longer open" in closed.shown
    assert list(closed.buttons) == ["Show the card"]
    assert not desk.channel.posts(prompt)
    assert not desk.coordinator.count(prompt)


def test_a_closed_prompt_stays_closed_when_the_next_one_opens(desk):
    desk.coordinator.types(f"alarm {HOUSE}")
    desk.wait(minutes=3)
    desk.coordinator.types("fill A1")
    desk.coordinator.types("alarm A1 next")
    desk.wait(minutes=3)
    assert len(desk.channel.posts("NOT dispatched. Confirm")) == 1
    assert len(desk.channel.posts("reminder to dispatch is no longer open")) == 1


def test_an_open_prompt_follows_a_swap(desk):
    desk.coordinator.types(f"alarm {HOUSE}")
    desk.wait(minutes=3)
    desk.coordinator.types("swap A1 E22 E26")
    prompt = desk.channel.sees("NOT dispatched. Confirm")
    assert "E22" not in prompt.shown
    assert "E26" in desk.coordinator.clicks("Dispatch", prompt)


def test_all_accounted_for_during_a_mayday_says_that_it_is_still_open(desk):
    send(desk)
    desk.coordinator.types("mayday A1")
    said = desk.coordinator.types("command A1 accounted")
    assert said.startswith("Recorded, but a MAYDAY IS STILL OPEN.")


def test_terminating_command_frees_an_alarm_that_was_never_sent(desk):
    send(desk)
    for words in ("command A1 establish E21", "alarm A1 next"):
        desk.coordinator.types(words)
    assert "Not sent after all" in desk.coordinator.types("command A1 terminate out holding E21")
    desk.wait(minutes=3)
    assert held(desk) == ["E21"]
    assert not desk.channel.posts("NOT dispatched")
