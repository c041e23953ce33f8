"""`strikedesk doctor`: checks the whole set-up and says how to mend it. It changes nothing."""

from bot.doctor.report import Report, examine

__all__ = ["Report", "examine"]
