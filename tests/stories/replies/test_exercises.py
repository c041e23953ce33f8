"""The practice room's exercises, followed word for word."""

from bot.training.exercises import exercises
from tests.stories.replies.kit import code_of


def follow(desk, title, between=lambda text: None):
    (exercise,) = [each for each in exercises("verdugo") if each.title == title]
    for step in exercise.steps:
        who, said = desk.member(step.user_id), ""
        if step.minutes:
            desk.wait(minutes=step.minutes)
        elif step.command:
            said = who.types(step.command)
        elif step.texts:
            said = who.texts(step.texts + (code_of(who) if step.texts.endswith(" ") else ""))
        elif step.writes:
            mention = step.writes.removeprefix("@Strike Desk")
            said = who.writes(step.writes) if mention == step.writes else who.mentions(mention)
        else:
            between(step.text)
        assert "othing was" not in said, step


def test_a_wind_night(desk):
    follow(desk, "A wind night")
    assert desk.coordinator.sees("Coverage, ").files


def test_with_no_slash_command(desk):
    def between(text):
        (agency,) = desk.request().agencies
        who = desk.bc(agency) if "Battalion" in text else desk.fire_chief(agency)
        for words in ("copy", "done") if "Battalion" in text else ("yes",):
            who.writes(words)

    follow(desk, "With no slash command", between)
    assert desk.request().state == "home"


def test_with_only_the_dispatcher_in_slack(phoned):
    follow(phoned, "With only the dispatcher in Slack")
    assert phoned.statuses()["E57"] == "quarters"
    assert "backfilled" in phoned.events()
