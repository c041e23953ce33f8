import re

from operations.base.people import everyone

CORONA = "planned Airport Fire at Corona"


def code_of(phone):
    return re.findall(r"APPROVE (\d{4})", " ".join(text.body for text in phone.got()))[-1]


def edit_people(desk, wanted, **columns):
    with desk.bot.desk.change() as tx:
        for person in filter(wanted, everyone(tx)):
            for name, value in columns.items():
                setattr(person, name, value)
        tx.roster_changed()


def outcome(desk, agency, code="R1"):
    return [result for whose, result in desk.request(code).asked if whose == agency][-1]
