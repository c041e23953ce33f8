"""What the public feeds add to a form or a message."""

from operations.overview.feeds import Weather
from rules.feeds import RED_FLAG, Incident
from views.blocks import Block, clip, section
from views.forms import Choice, type_ahead
from views.scene import Scene

FILLS_IN = "Fills in the name, place, county and order number. What you type below wins."


def red_flag(scene: Scene, weather: Weather | None) -> Block | None:
    if weather is None:
        return None
    flag, title = weather.red_flag, f"{RED_FLAG} in {scene.profile.county} County"
    if flag.starts and flag.starts > scene.now:
        title += f" from {scene.clock(flag.starts)}"
    if flag.ends:
        title += f" until {scene.clock(flag.ends)}"
    source = "National Weather Service"
    return section("Practice sample, not a real warning" if weather.sample else source, title=title)


def fire_picker(sample: bool) -> Block:
    source = "Practice samples, not real fires." if sample else "From NIFC's list (WFIGS)."
    return type_ahead("fire", "Current fire", "fires", required=False, hint=f"{source} {FILLS_IN}")


def fire_choice(fire: Incident) -> Choice:
    size = f"{fire.acres:,.0f} ac" if fire.acres and fire.acres >= 1 else None
    facts = (fire.county, "contained" if fire.contained else size, fire.order_number)
    return fire.id, ", ".join([clip(fire.name, 30), *filter(None, facts)])
