"""What the practice room suggests trying, which ships beside each profile's sample roster."""

import tomllib

from practice.room import Step, Suggestion
from rules.profile.loading import SHIPPED


def exercises(profile: str) -> list[Suggestion]:
    text = (SHIPPED / "exercises" / f"{profile}.toml").read_text(encoding="utf-8")
    return [
        Suggestion(exercise["title"], [Step(**step) for step in exercise["steps"]])
        for exercise in tomllib.loads(text)["exercise"]
    ]
