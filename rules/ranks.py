"""What a rank allows, and whether a crew has the ranks that its team calls for."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from rules.crews import Member
from rules.profile import Profile
from rules.profile.teams import Post
from rules.wording import counted, listed


def has_word(rank: str | None, words: Iterable[str]) -> bool:
    return not _words_of(rank or "").isdisjoint(map(str.casefold, words))


@lru_cache(maxsize=256)
def _words_of(rank: str) -> frozenset[str]:
    return frozenset(re.findall(r"[a-z]+", rank.casefold()))


def is_below_captain(profile: Profile, rank: str | None) -> bool:
    """With no rank on the roster, the qualification is the agency's word for that too."""
    ranks = profile.ranks
    if ranks is None or not rank:
        return False
    return not has_word(rank, (*ranks.chief, *ranks.captain))


def is_captain(profile: Profile, rank: str) -> bool:
    return profile.ranks is not None and has_word(rank, profile.ranks.captain)


def outranks(profile: Profile, post: Post, rank: str | None) -> bool:
    """Whether the post is above the rank. A ladder with a rung for anyone takes any rank."""
    rungs = profile.ladders[post.ladder] if post.ladder else ()
    return is_below_captain(profile, rank) and all(rung.officers != "any" for rung in rungs)


def crew_lacks(wanted: Mapping[str, int], crew: Sequence[Member]) -> str:
    """Empty if nothing. Someone named with no rank is taken to fill a gap."""
    lacking = Counter({rank.casefold(): count for rank, count in wanted.items()})
    lacking -= Counter(member["rank"].partition("/")[0].casefold() for member in crew)
    unranked = sum(not member["rank"] for member in crew)
    if not crew or lacking.total() <= unranked or unranked == len(crew):
        return ""
    return listed(counted(count, rank) for rank, count in lacking.items())
