"""Opening the center's profile and database, which needs no Slack."""

from typing import TYPE_CHECKING

from bot.clock import utc_now
from bot.settings import Settings
from operations.desk import Clock, Desk
from rules.profile import load_profile
from rules.refusal import Refusal
from scheduler.twilio import Twilio
from storage.database import Database

if TYPE_CHECKING:
    import httpx


def open_desk(settings: Settings, clock: Clock = utc_now, database: Database | None = None) -> Desk:
    profile = load_profile(settings.strikedesk_profile)
    database = database or open_database(settings)
    database.migrate()
    return Desk(database, profile, clock, phones=settings.has_phones)


def open_database(settings: Settings) -> Database:
    database = Database(settings.database_url.get_secret_value())
    if settings.dyno and database.is_sqlite:
        raise Refusal(
            "SQLite cannot be used on Heroku: a dyno's disk is wiped at every restart, and every "
            "team and reminder with it. Add PostgreSQL: heroku addons:create heroku-postgresql"
        )
    return database


def open_twilio(settings: Settings, transport: "httpx.BaseTransport | None" = None) -> Twilio:
    token = settings.twilio_auth_token.get_secret_value()
    return Twilio(
        settings.twilio_api_url, settings.twilio_account_sid, token, settings.twilio_from, transport
    )
