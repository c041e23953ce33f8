"""Settings, from the environment or `.env`."""

from typing import Literal

from pydantic import Field, SecretStr, ValidationError
from pydantic_settings import BaseSettings, SettingsConfigDict

from rules.refusal import Refusal


class Settings(BaseSettings):
    model_config = SettingsConfigDict(
        env_file=".env", env_file_encoding="utf-8-sig", env_ignore_empty=True, extra="ignore"
    )

    slack_bot_token: SecretStr = SecretStr("")
    slack_app_token: SecretStr = SecretStr("")
    slack_signing_secret: SecretStr = SecretStr("")
    slack_api_url: str = "https://slack.com/api/"
    strikedesk_channel: str = ""
    strikedesk_profile: str = "verdugo"
    strikedesk_feeds: Literal["on", "off"] = "off"
    strikedesk_incidents_url: str = (
        "https://services3.arcgis.com/T4QMspbfLg3qTGWY/arcgis/rest/services/"
        "WFIGS_Incident_Locations_Current/FeatureServer/0/query"
    )
    strikedesk_alerts_url: str = "https://api.weather.gov/alerts/active"
    database_url: SecretStr = SecretStr("sqlite:///strikedesk.db")
    strikedesk_heartbeat_url: SecretStr = SecretStr("")
    dyno: str = ""  # set by Heroku
    twilio_account_sid: str = Field("", pattern=r"^(AC[0-9a-fA-F]{32})?$")
    twilio_auth_token: SecretStr = SecretStr("")
    twilio_from: str = Field("", pattern=r"^(\+[1-9][0-9]{7,14})?$")
    twilio_api_url: str = Field("https://api.twilio.com", pattern=r"^https?://\S+$")
    strikedesk_public_url: str = Field("", pattern=r"^(https?://[^\s?#]+)?$")
    host: str = "127.0.0.1"
    port: int = Field(3000, ge=0, le=65535)

    @property
    def has_phones(self) -> bool:
        return all(self._twilio().values())

    def _twilio(self) -> dict[str, str | SecretStr]:
        return {
            "TWILIO_ACCOUNT_SID": self.twilio_account_sid,
            "TWILIO_AUTH_TOKEN": self.twilio_auth_token,
            "TWILIO_FROM": self.twilio_from,
        }

    def missing(self) -> list[str]:
        """What the real bot cannot start without."""
        needed = {
            "SLACK_BOT_TOKEN": self.slack_bot_token,
            "SLACK_APP_TOKEN (for Socket Mode) or SLACK_SIGNING_SECRET (for HTTP)": (
                self.slack_app_token or self.slack_signing_secret
            ),
            "STRIKEDESK_CHANNEL": self.strikedesk_channel,
        }
        if any(self._twilio().values()):  # half set up must not pass for switched off
            needed |= self._twilio()
        return [name for name, value in needed.items() if not value]


def load_settings() -> Settings:
    try:
        return Settings()
    except UnicodeDecodeError:
        raise Refusal(".env is not in UTF-8. Save it again as UTF-8.") from None
    except ValidationError as error:
        mistakes = (f"{str(e['loc'][0]).upper()}: {e['msg']}" for e in error.errors())
        raise Refusal("\n  ".join(["These settings are wrong:", *mistakes])) from None
