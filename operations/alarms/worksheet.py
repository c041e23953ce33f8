"""The rest of the command worksheet: divisions and groups, checklists, and water supply."""

from collections.abc import Collection, Sequence

from operations.alarms.lookup import (
    LONGEST_NAME,
    call_sign,
    check_lengths,
    labels,
    require_live,
    require_on,
    seats_named,
)
from operations.base.access import is_chief, require
from operations.base.tx import Tx
from rules.alarms.layout import sector_name, usual_names
from rules.events import Event
from rules.profile.alarms import Shuttle
from rules.refusal import Refusal, did_you_mean
from rules.wording import listed, sentence
from storage.tables import Alarm, Seat
from storage.tables.base import Json

MOST_SECTORS = 30


def assign(
    tx: Tx, alarm: Alarm, typed: str, supervisor: str, names: Sequence[str], where: str = ""
) -> str:
    """A unit answers to one supervisor, so it leaves whichever division or group it was in."""
    require_live(tx, alarm, "assign divisions and groups")
    check_lengths(LONGEST_NAME, sector=typed, supervisor=supervisor, where=where)
    name, seats = _sector(tx, typed), seats_named(tx, alarm, names, alarm.held)
    if name not in alarm.sectors and len(alarm.sectors) >= MOST_SECTORS:
        raise Refusal(f"An alarm has {MOST_SECTORS} divisions and groups at most.", "sector")
    moving = [seat.id for seat in seats]
    sectors = {
        other: sector | {"seats": [seat for seat in sector["seats"] if seat not in moving]}
        for other, sector in alarm.sectors.items()
    }
    old = sectors.get(name, {"supervisor": "", "where": "", "seats": []})
    sectors[name] = {
        "supervisor": call_sign(tx, supervisor) or old["supervisor"],
        "where": usual_names(where) or old["where"],
        "seats": old["seats"] + moving,
    }
    alarm.sectors = sectors
    text = f"{sector_line(alarm, name)}."
    tx.log(Event.ASSIGNED, text, alarm)
    return text


def dissolve(tx: Tx, alarm: Alarm, typed: str) -> str:
    require_live(tx, alarm, "assign divisions and groups")
    if (name := _sector(tx, typed)) not in alarm.sectors:
        raise Refusal(f"{alarm.code} has no {name}.")
    alarm.sectors = {other: sector for other, sector in alarm.sectors.items() if other != name}
    tx.log(Event.ASSIGNED, f"{name} is dissolved.", alarm)
    return f"{name} is dissolved."


def members(alarm: Alarm, name: str) -> list[Seat]:
    """Once the alarm is over, those who were last in it."""
    seats = alarm.held if alarm.live else alarm.lineup
    return [seat for seat in seats if seat.id in alarm.sectors[name]["seats"]]


def sector_line(alarm: Alarm, name: str) -> str:
    sector = alarm.sectors[name]
    where = f" ({sector['where']})" if sector["where"] else ""
    parts = [labels(members(alarm, name)), f"supervisor {sector['supervisor'] or 'not named'}"]
    return f"{name}{where}: {'; '.join(filter(None, parts))}"


def tick(tx: Tx, alarm: Alarm, name: str, done: Collection[str], undone: Collection[str]) -> str:
    """Allowed after the alarm closes, since notifications often outlast it."""
    require(tx, "check items off")
    if (items := tx.profile.alarms.checklists.get(name)) is None:
        raise Refusal(f"The checklists are {listed(tx.profile.alarms.checklists) or 'none'}.")
    ticks, said = reticked(tx, items, alarm.checklists.get(name, {}), done, undone)
    alarm.checklists = alarm.checklists | {name: ticks}
    text = f"{sentence(name)}: {len(ticks)} of {len(items)} done. {said}".strip()
    if said:
        tx.log(Event.TICKED, text, alarm)
    return text


def reticked(
    tx: Tx, items: Sequence[str], ticks: Json, done: Collection[str], undone: Collection[str]
) -> tuple[Json, str]:
    """Only what was named changes, so two people's open forms never undo each other's ticks."""
    added = [item for item in (_item(items, typed) for typed in done) if item not in ticks]
    removed = [item for item in ticks if item in undone]
    kept = {item: at for item, at in ticks.items() if item not in removed}
    changes = {"Done": added, "Not done after all": removed}
    said = " ".join(f"{word}: {'; '.join(each)}." for word, each in changes.items() if each)
    return kept | dict.fromkeys(added, tx.now.isoformat()), said


def shuttle_rule(tx: Tx) -> Shuttle:
    require_on(tx)
    require(tx, "plan a water shuttle")
    if tx.profile.alarms.shuttle is None:
        raise Refusal(f"{tx.profile.name}'s profile has no figures for a water shuttle.")
    return tx.profile.alarms.shuttle


def note_water(tx: Tx, alarm: Alarm, label: str, words: str) -> str:
    require_live(tx, alarm, "note the water supply")
    check_lengths(site=words)
    alarm.water = alarm.water | {label: words}
    tx.log(Event.WATER_SUPPLY, f"{label}: {words}.", alarm)
    return f"{label} noted on {alarm.code}: {words}."


def _item(items: Sequence[str], typed: str) -> str:
    wanted = typed.casefold()
    exact = [item for item in items if item.casefold() == wanted]
    found = exact or [item for item in items if wanted in item.casefold()]
    if len(found) > 1:
        raise Refusal(f"Which one: {listed(found, 'or')}?")
    if not found:
        raise Refusal(f'"{typed[:75]}" is not on that checklist.{did_you_mean(typed, items)}')
    return found[0]


def _sector(tx: Tx, typed: str) -> str:
    if name := sector_name(tx.profile.alarms, typed):
        return name
    raise Refusal(
        f'"{typed}" is not a division or a group. Try Division 2, roof, side C, exposure B, '
        'or any task followed by "group".',
        "sector",
    )


def may_have_worksheet(tx: Tx, alarm: Alarm, agency: str | None = None) -> None:
    """The command line has no actor, and may."""
    if agency:
        raise Refusal(f"An alarm has one worksheet for everyone: /strike forms {alarm.code}")
    if person := tx.actor:
        sent = any(is_chief(person, seat.agency) for seat in alarm.lineup)
        require(tx, "have this worksheet", allowed=sent, others="a chief with a unit on it")
