FOUR = {"E21", "E22", "E26", "E28"}  # of the `chief_of_four`


def say(desk, *commands):
    for command in commands:
        said = desk.enter(command)
    desk.catch_up()
    return said


def going(chief):
    return FOUR.intersection(chief.desk.request().units)


def swap(chief, off, on):
    desk = chief.desk
    off = off or next(unit for unit in desk.request().units if unit not in FOUR)
    desk.coordinator.types(f"swap R1 {off} {on} because closer")


def code_of(desk, request="R1", agency="GLN"):
    """That of its latest question."""
    with desk.bot.desk.glance() as tx:
        return [a.codes[-1] for a in tx.subject(request).approvals if a.agency == agency][-1]
