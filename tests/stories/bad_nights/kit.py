from tests.paperwork.kit import f42_rows, fetch, pages

CHICO = "planned Park Fire at Chico"
USUAL = ["E11", "E21", "E22", "E31", "E32"]


def status(desk, *units):
    statuses = desk.statuses()
    return {statuses[unit] for unit in units}


def hours(desk, code="R1", row="apparatus"):
    """By unit or by person."""
    sheet = f42_rows(desk, code)
    who = "apparatus" if row == "apparatus" else "name"
    return {each[who]: each["hours"] for each in sheet if each["row"] == row}


def form(desk, name, code="R1"):
    return pages(fetch(desk.coordinator, code)[f"{code}-{name}.pdf"])


def refusal(desk, member, words):
    """What they are told, having checked that nothing changed."""
    before = desk.export()
    said = member.types(words)
    assert desk.export() == before, said
    return said
