"""The usual names of a building's sides, quadrants, floors and exposures, and of groups."""

import re

from rules.profile.alarms import Alarms
from rules.wording import sentence

SIDES = {"a": "Alpha", "b": "Bravo", "c": "Charlie", "d": "Delta"}  # clockwise from the front
LEVELS = ("roof", "attic", "terrace", "basement")
_SIDE = "(?P<side>alpha|bravo|charlie|delta|[a-d])"
_LEVEL = f"(?P<level>{'|'.join(LEVELS)})"
_FLOOR = r"(?:(?:division|div\.?|floor) ?(?P<a>p?\d{1,3})|(?P<b>\d{1,3})(?:st|nd|rd|th) floor)"


def usual_names(text: str) -> str:
    """`side b 2nd floor` as `Side Bravo Division 2`. Other words are left as they are."""
    text = re.sub(rf"(?i)\b{_FLOOR}\b", lambda m: f"Division {(m['a'] or m['b']).upper()}", text)
    text = re.sub(rf"(?i)\bside {_SIDE}\b", lambda m: f"Side {_side(m)}", text)
    text = re.sub(rf"(?i)\bexposure {_SIDE}\b", lambda m: f"Exposure {_side(m)}", text)
    return re.sub(
        r"(?i)\bquad(?:rant)? (?P<side>alpha|bravo|charlie|delta|[a-e])\b",
        lambda m: f"Quadrant {m['side'][0].upper()}",
        text,
    )


def sector_name(alarms: Alarms, typed: str) -> str | None:
    """A division is a place and a group is a task. None if the words name neither, nor a post."""
    text = " ".join(typed.casefold().strip(" ,:").split())
    for post in alarms.posts:
        if text == post.casefold():
            return post
    for group, others in alarms.groups.items():
        if text.removesuffix(" group").replace("-", " ") in (group.casefold(), *others):
            return f"{group} Group"
    if re.fullmatch(_FLOOR, text) or re.fullmatch(rf"exposure {_SIDE}(?: \d)?", text):
        return usual_names(text)
    if re.fullmatch(r"p\d", text):
        return f"Division {text.upper()}"
    if match := re.fullmatch(rf"(?:side |division )?{_SIDE}(?: side)?(?: division)?", text):
        return f"{_side(match)} Division"
    if match := re.fullmatch(rf"(?:division )?{_LEVEL}(?: division)?", text):
        return f"{match['level'].title()} Division"
    if re.fullmatch(r".+ (?:group|division|branch)(?: [\d/]+)?", text):
        return " ".join(map(sentence, text.split()))
    return None


def usual_sectors(alarms: Alarms, floors: int) -> list[str]:
    return [
        *(f"{group} Group" for group in alarms.groups),
        *(f"Division {floor}" for floor in range(1, floors + 1)),
        *(f"{name.title()} Division" for name in (*LEVELS, *SIDES.values())),
        *(f"Exposure {side}" for side in SIDES.values()),
        *alarms.posts,
    ]


def _side(match: re.Match[str]) -> str:
    return SIDES[match["side"][0].lower()]
