"""Opening the centre's profile and database, which needs no Slack."""

from bot.clock import utc_now
from bot.settings import Settings
from operations.desk import Clock, Desk
from rules.profile import load_profile
from storage.database import Database


def open_desk(settings: Settings, clock: Clock = utc_now) -> Desk:
    profile = load_profile(settings.strikedesk_profile)
    database = Database(settings.database_url.get_secret_value())
    database.migrate()
    return Desk(database, profile, clock)
