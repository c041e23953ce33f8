"""A center's procedure as data. docs/profiles.md describes every key."""

from rules.profile.centre import Profile
from rules.profile.loading import load_profile, shipped_profiles

__all__ = ["Profile", "load_profile", "shipped_profiles"]
