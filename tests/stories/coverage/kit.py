def cover(desk, agency):
    found = next(each for each in desk.export()["coverage"] if each["agency"] == agency)
    return found["in_quarters"], found["empty_stations"]


def alarm_units(desk, words):
    desk.coordinator.types(f"alarm {words}")
    return [unit["unit"] for unit in desk.export()["alarms"][-1]["units"] if unit["held"]]
