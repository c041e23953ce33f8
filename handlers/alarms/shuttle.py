"""The water shuttle: its arithmetic, and its sites."""

import re

from handlers.alarms import reading
from handlers.kit import COORDINATORS, Command, Handlers
from handlers.parsing.words import Words
from operations.alarms.worksheet import note_water, shuttle_rule
from operations.base.tx import Tx
from rules.alarms.shuttle import Run
from rules.refusal import Refusal
from rules.wording import listed
from views.alarms import shuttle as views
from views.blocks import Message, answer

EXAMPLE = "shuttle 3000 gal 4 miles 6 min need 750 gpm"
SITES = {"dump": "Dump site", "fill": "Fill site", "second fill": "Second fill site"}
_FIGURE = re.compile(
    r"(?i)(?:need )?(?P<value>[0-9]{1,3}(?:,[0-9]{3}){1,3}|[0-9]{0,9}\.?[0-9]{1,9}) ?"
    r"(?:(?P<gallons>gal(?:lon)?s?)|(?P<minutes>min(?:ute)?s?)|(?P<miles>mi(?:le)?s?)"
    r"|(?P<need>gpm))\b"
    r"(?: (?:round trip|tenders?|tanks?|(?:to |for )?(?:fill and dump|dump and fill)))?[,. ]*"
)


def _read(text: str) -> Run:
    figures: dict[str, float] = {}
    while text:
        match = _FIGURE.match(text)
        if not match or not match.lastgroup or match.lastgroup in figures:
            raise Refusal(f'"{text[:40]}" was not understood. Try: /strike {EXAMPLE}')
        figures[match.lastgroup], text = float(match["value"].replace(",", "")), text[match.end() :]
    if missing := [name for name in ("gallons", "miles", "minutes") if name not in figures]:
        raise Refusal(f"Give the {listed(missing)}, as in: /strike {EXAMPLE}")
    return Run(**figures)


def _work_out(tx: Tx, words: Words) -> Message | None:
    rule = shuttle_rule(tx)
    if reading.code(words) or words.take(*SITES):
        return None
    return views.working(rule, _read(words.text()))


def _note(tx: Tx, words: Words) -> Message:
    rule, alarm = shuttle_rule(tx), reading.alarm_of(tx, words)
    if site := words.take(*SITES):
        words.take("site")
        words.take("at")
        if not words:
            raise Refusal(f"Say where: /strike shuttle {alarm.code} {site} at the reservoir")
        return answer(note_water(tx, alarm, SITES[site], words.text()))
    run = _read(words.text())
    note_water(tx, alarm, "Shuttle", views.result(rule, run))
    return views.working(rule, run, f"Noted on {alarm.code}.")


HANDLERS = Handlers(
    [
        Command(
            "shuttle",
            EXAMPLE,
            "Each water tender's flow, and how many are needed. With A1 first it is noted there, "
            "as are sites: shuttle A1 fill at the reservoir; also second fill, and dump",
            COORDINATORS,
            run=_note,
            show=_work_out,
            applies=lambda profile: profile.alarms.on,
        )
    ]
)
