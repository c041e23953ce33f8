"""The running bot finds people who join Slack after they were imported."""

import pytest

from bot.serving.service import Service
from bot.training import drill
from practice.faults import Fault
from scheduler.directory import Newcomers

ADDRESS = "glendale.bc.c@example.org"


@pytest.fixture
def look(desk, tmp_path):
    """Someone awaits an account. Returns the job, which gives how many calls it made."""
    (tmp_path / "people.csv").write_text(f"name,email\nGlendale BC C,{ADDRESS}\n")
    drill.load_roster(desk.bot.desk, [tmp_path / "people.csv"])
    job = Newcomers(desk.bot.desk, desk.bot.client)

    def look():
        before = len(desk.slack.calls)
        job.look()
        return len(desk.slack.calls) - before

    return look


def test_slack_is_asked_only_while_someone_waits(desk, look):
    assert (look(), look()) == (1, 0)
    desk.slack.add_user("UNEW1", "Glendale BC C", ADDRESS.upper())
    assert "you are not on it" in desk.member("UNEW1").types("roster")
    desk.wait(minutes=10)
    assert look() == 1
    assert "You: Glendale BC C" in desk.member("UNEW1").types("roster")
    assert desk.events().count("roster_matched") == 1
    desk.wait(minutes=10)
    assert look() == 0


def test_a_new_address_is_sought_at_once(desk, look):
    look()
    desk.slack.add_user("UNEW2", "Glendale BC D", "d@example.org")
    desk.coordinator.types("roster add person GLN")
    desk.coordinator.submits({"Name": "Glendale BC D", "Email": "d@example.org"})
    look()
    assert "You: Glendale BC D" in desk.member("UNEW2").types("roster")


def test_a_rate_limit_is_waited_out_and_the_list_goes_on(desk, look):
    for number in range(250):
        desk.slack.add_user(f"UX{number}", f"Member {number}")
    desk.slack.add_user("UNEW1", "Glendale BC C", ADDRESS)
    desk.slack.fault = lambda _, args: Fault(429, retry_after=90) if args.get("cursor") else None
    assert look() == 2
    desk.slack.fault = None
    desk.wait(seconds=89)
    assert look() == 0
    desk.wait(seconds=1)
    assert look() == 1
    assert "roster_matched" in desk.events()


def test_slack_being_down_only_delays_it(desk, look):
    desk.slack.add_user("UNEW1", "Glendale BC C", ADDRESS)
    desk.slack.fault = lambda *_: Fault(error="service_unavailable")
    assert (look(), look()) == (1, 0)
    desk.slack.fault = None
    desk.wait(minutes=10)
    look()
    assert "roster_matched" in desk.events()


def test_the_service_runs_the_job(desk, look):
    desk.slack.add_user("UNEW1", "Glendale BC C", ADDRESS)
    with Service(desk.bot) as service:
        (job,) = (job for job in service.loops.jobs.get_jobs() if job.name == "Newcomers.look")
        job.func()
    assert "roster_matched" in desk.events()
