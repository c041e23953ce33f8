"""The chief officers on an alarm. They hold no unit, and are known by call sign."""

import re

from operations.alarms.lookup import require_sent
from operations.alarms.radio import after_responding
from operations.base.lookup import find_person, is_person, is_unit
from operations.base.tx import Tx
from rules.events import Event
from rules.ranks import has_word
from rules.refusal import Refusal
from storage.tables import Alarm

MOST_CHIEFS = 20
SHORTEST_TITLE = 3  # letters, as in Bat 2
_CALL_SIGN = re.compile(r"(?i)(\D+?)\.?[ -]?(\d{1,4}(?:-?[a-z])?)")


def title_of(tx: Tx, typed: str) -> str | None:
    """The profile's title that this is, or is short for."""
    word, titles = typed.casefold(), tx.profile.alarms.chiefs
    whole = [title for title in titles if title.casefold() == word]
    begun = [t for t in titles if len(word) >= SHORTEST_TITLE and t.casefold().startswith(word)]
    return next(iter(whole or begun), None)


def chief_named(tx: Tx, typed: str) -> str | None:
    """A call sign such as Battalion 2, or a chief on the roster."""
    titles = tx.profile.alarms.chiefs
    if not titles or is_unit(tx, typed):
        return None
    if (sign := _CALL_SIGN.fullmatch(typed)) and (title := title_of(tx, sign[1])):
        return f"{title} {sign[2].upper()}"
    person = find_person(tx, typed) if is_person(tx, typed) else None
    return person.name if person and has_word(person.rank, titles) else None


def count_in(alarm: Alarm, chief: str) -> None:
    if _as_counted(alarm, chief) not in alarm.chiefs:
        alarm.chiefs = [*alarm.chiefs, chief]


def _as_counted(alarm: Alarm, chief: str) -> str:
    """BC 2 is Battalion 2."""
    sign = chief[0], chief.split()[-1]
    same = (each for each in alarm.chiefs if (each[0], each.split()[-1]) == sign)
    return next(same, chief) if sign[1][0].isdigit() else chief


def respond(tx: Tx, alarm: Alarm, chief: str, arrived: bool = False) -> str:
    require_sent(tx, alarm, "record a unit's progress")
    chief = _as_counted(alarm, chief)
    if chief in alarm.chiefs and not arrived:
        return f"{chief}: already responding."
    if chief not in alarm.chiefs and len(alarm.chiefs) >= MOST_CHIEFS:
        raise Refusal(f"An alarm counts {MOST_CHIEFS} chiefs at most. Clear one first.")
    count_in(alarm, chief)
    if arrived:
        tx.log(Event.ALARM_ON_SCENE, text := f"{chief}: on scene.", alarm)
        return text
    tx.log(Event.ALARM_RESPONDING, text := f"{chief}: responding.", alarm)
    return text + after_responding(tx.profile, alarm, chief)


def clear(tx: Tx, alarm: Alarm, chief: str) -> str:
    require_sent(tx, alarm, "clear units")
    chief = _as_counted(alarm, chief)
    if chief not in alarm.chiefs:
        raise Refusal(f"{chief} is not on {alarm.code}, so nothing was changed.")
    alarm.chiefs = [other for other in alarm.chiefs if other != chief]
    tx.log(Event.ALARM_CLEARED, text := f"Clear: {chief}.", alarm)
    return text
