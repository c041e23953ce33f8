"""Shorthand for the stories about local incidents."""

HOUSE = "structure at 12 Main St, Glendale hydrants"


def send(desk, words=HOUSE):
    """Returns the new alarm's id."""
    assert "Opened by" in desk.coordinator.types(f"alarm {words}")
    code = desk.export()["alarms"][-1]["id"]
    assert "is dispatched" in desk.coordinator.types(f"fill {code}")
    return code


def record(desk, code="A1"):
    return next(alarm for alarm in desk.export()["alarms"] if alarm["id"] == code)


def held(desk, code="A1"):
    return sorted(unit["unit"] for unit in record(desk, code)["units"] if unit["held"])


def card(desk, code="A1"):
    (only,) = desk.channel.posts(f"{code}, ", "Opened by")
    return only


def press(desk, label, code="A1"):
    return desk.coordinator.clicks(label, card(desk, code))
