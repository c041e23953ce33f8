"""An alarm's tactical channel, and what the dispatcher is prompted to say."""

from operations.base.tx import Tx
from rules.profile import Profile
from storage.tables import Alarm


def free_channel(tx: Tx) -> str | None:
    in_use = {(alarm.tactical or "").casefold() for alarm in tx.live_alarms()}
    channels = tx.profile.alarms.channels
    return next((channel for channel in channels if channel.casefold() not in in_use), None)


def channel_wanted(profile: Profile, alarm: Alarm) -> str | None:
    if alarm.tactical or not profile.alarms.channels:
        return None
    return f"It has no tactical channel. Give one: /strike correct {alarm.code} tactical NAME"


def after_command(profile: Profile, alarm: Alarm, size_up: str) -> str:
    """Like each prompt, it starts a new line of an answer, or is empty."""
    if not profile.alarms.radio_prompts:
        return ""
    command = alarm.command
    found = f" Size-up: {size_up}." if size_up else ""
    opening = f'\nSay on {_channel(alarm)}: "Units on {alarm.address}.{found} {command["holder"]}'
    if "passed_to" in command:
        return f'{opening} is passing command." Confirm that {command["passed_to"]} heard.'
    post = f" Command post: {command['post']}." if command["post"] else ""
    return (
        f'{opening} has {command["name"]}.{post} Command, you have the channel."\n'
        "Then keep off it, and listen for priority traffic, Maydays and emergency buttons."
    )


def after_responding(profile: Profile, alarm: Alarm, units: str) -> str:
    if not (profile.alarms.radio_prompts and alarm.command) or alarm.terminated_at:
        return ""
    return (
        f"\nTell {units} on the main channel: {alarm.command['name']} is on "
        f"{_channel(alarm)}, where you will not acknowledge them."
    )


def after_terminating(profile: Profile, alarm: Alarm) -> str:
    if not profile.alarms.radio_prompts:
        return ""
    return f"\nUnits go back in service on the main channel, not on {_channel(alarm)}."


def _channel(alarm: Alarm) -> str:
    return alarm.tactical or "the tactical channel"
