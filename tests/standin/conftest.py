import httpx
import pytest

from practice.standin import StandIn
from tests.standin.bolt import in_process, stopped_clock, tiny_bot, web_client


@pytest.fixture
def clock():
    return stopped_clock()


@pytest.fixture
def slack(clock):
    with StandIn(now=lambda: clock.now) as slack:
        slack.add_channel("C1", "strike-teams")
        slack.add_user("U1", "Coordinator", "desk@example.org", group="Dispatch")
        slack.add_user("U2", "Glendale Fire Chief", phone="+18185550100", group="Glendale")
        yield slack


@pytest.fixture
def web(slack):
    return web_client(slack)


@pytest.fixture
def heard(slack):
    app, heard = tiny_bot(slack)
    slack.deliver_to(in_process(app))
    return heard


@pytest.fixture
def twilio(slack):
    url = f"{slack.twilio_url}/2010-04-01/Accounts/{slack.twilio_sid}/"
    auth = (slack.twilio_sid, slack.twilio_token)
    with httpx.Client(base_url=url, auth=auth, trust_env=False, verify=False) as client:
        yield client
