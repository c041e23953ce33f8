import pytest
from flask import Flask

from bot.serving.keypad import take_key_presses
from bot.training import drill
from tests.standin.wsgi import through

PUBLIC_URL = "https://desk.example.org"


@pytest.fixture
def phoned(open_centre):
    """Verdugo with Twilio, and a public address for key presses."""
    desk = open_centre(
        settings=lambda slack: drill.phone_settings(slack) | {"strikedesk_public_url": PUBLIC_URL}
    )
    routes = Flask(__name__)
    take_key_presses(routes, desk.bot.desk, desk.settings)
    desk.keypad = through(routes)
    desk.slack.deliver_keys_to(desk.keypad)
    return desk
