"""Ranks, and the role that a rank stands for where a file gives no roles."""

import re
from functools import lru_cache

from rules.profile import Profile
from rules.roster import cells
from rules.roster.names import word_key

RANKS = {
    **dict.fromkeys(("bc", "battchief", "batchief", "bnchief", "btnchief"), "battalion chief"),
    **dict.fromkeys(("capt", "cpt"), "captain"),
}
# No rank makes an admin: "Administrator" is also an office job.
ROLE_OF_RANK = {
    "fire_chief": "fire chief, chief of department, fc",
    "battalion_chief": "battalion chief, fire battalion chief, shift commander",
    "coordinator": "dispatcher, fire dispatcher, senior dispatcher, lead dispatcher, "
    "dispatch supervisor, strike team coordinator",
    "area_coordinator": "area coordinator",
    "zone_coordinator": "zone coordinator",
    "duty_chief": "duty chief",
}
_ROLES = {word_key(rank): role for role, ranks in ROLE_OF_RANK.items() for rank in ranks.split(",")}
WITHOUT_ROLE = re.compile(
    r"(deputy|assistant|asst|division|div)(fire)?chief|(fire)?(captain|capt|engineer|marshal)"
    r"|lieutenant|firefighter(paramedic)?|paramedic|ff"
)


def read_rank(cell: str) -> str | None:
    rank = cells.text(cell)
    return rank and RANKS.get(word_key(rank), rank.lower().replace("_", " "))


def is_plain_rank(text: str) -> bool:
    return bool(WITHOUT_ROLE.fullmatch(word_key(text)))


def role_of_rank(profile: Profile, rank: str | None) -> str | None:
    """`Interim Fire Chief` and `BC, A shift` have one; `Deputy Fire Chief` has none."""
    if not rank or not (key := _post(rank)):
        return None
    titled = (role for role, title in profile.titles.items() if word_key(title) == key)
    return _ROLES.get(key) or next((role for role in titled if role != "admin"), None)


@lru_cache(maxsize=1024)
def _post(rank: str) -> str | None:
    if re.search(r"\b(ret|retired|former|emeritus|trainee)\b", rank):
        return None
    first = re.split(r"[,(]| - |/(?=\w\w)|/ ", rank)[0]
    key = word_key(re.sub(r"^(acting|interim) | ([a-d]|i+|\d+)([- ]shift)? *$", "", first))
    return word_key(RANKS.get(key, key))
