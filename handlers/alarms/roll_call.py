"""Reading an accountability check. "Everyone is accounted for" is never the default."""

import re

from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Doubt, Reason, find_doubt
from handlers.parsing.tags import Tagger
from handlers.parsing.vocabulary import bare
from handlers.parsing.words import Words
from operations.base.tx import Tx
from storage.tables import Alarm

ALL_WELL = Reason(("well",), ("absence",))
EXCEPT = ("except", "except for", "but", "but not", "minus", "other than", "apart from", "besides")
MISSING = (
    "missing",
    "is missing",
    "are missing",
    "unaccounted",
    "unaccounted for",
    "not accounted for",
)
_A_COUNT = re.compile(r"(?i)^\d+\b|\b\w+ (out )?of (\d+|two|three|four|five|six)\b|\d+/\d+")
FINISHED = ("complete", "is complete", "completed", "done", "ok", "good", "confirmed")
FOUND = (["found"], ["located"])
NOBODY = ("none", "nobody", "no one", "no", "not", "nothing", "zero", "0")


def read_roll_call(tx: Tx, alarm: Alarm, accounted: bool, words: Words) -> tuple[bool, str]:
    """Whether everyone is accounted for, and the report that goes with it."""
    words.take("for")
    text = " ".join(words.rest)
    if words and (quoted := Tagger(tx, words.rest).quoted(0)) and quoted.size == len(words.rest):
        return accounted, quoted.meaning
    if accounted and (missing := _exceptions(tx, Words(text))):
        return False, missing
    tagger = Tagger(tx, words.rest)
    if doubt := _doubt_of_accounted(tagger) if accounted else _doubt_of_missing(tagger, words):
        report = text.replace('"', "'")
        raise unclear(
            f"{doubt.why}. Is everyone accounted for?",
            {
                "Someone is missing": f'command {alarm.code} missing "{report}"',
                "Everyone is accounted for": f'command {alarm.code} accounted "{report}"',
            },
        )
    return accounted, text


def _exceptions(tx: Tx, words: Words) -> str | None:
    """The units in "all except E22" or "E22 missing", where that is all that is said."""
    words.take("all", "everyone", "everybody", "all units")
    excepted = words.take(*EXCEPT, "missing")
    units = words.units(tx)
    is_said = words.take(*MISSING) or excepted
    return " ".join(units) if is_said and units and not words else None


def _doubt_of_accounted(tagger: Tagger) -> Doubt | None:
    if count := _A_COUNT.search(tagger.text(0)):
        return Doubt(f'"{count[0].strip()}" may be only some of them')
    return find_doubt(tagger, 0, ALL_WELL)


def _doubt_of_missing(tagger: Tagger, words: Words) -> Doubt | None:
    """Whoever reports someone missing is held up as little as can be."""
    if words.take(*NOBODY) or (tagger.bare[-1:] in FOUND and "not" not in tagger.bare):
        return Doubt("That may mean that nobody is missing")
    if {"if", "unless"} & set(tagger.bare):
        return Doubt("That may set a condition")
    return None


def require_a_finished_par(alarm: Alarm, words: Words) -> None:
    """A PAR is the check, and not its result: "PAR requested" says nothing of anyone."""
    if not words or words.take(*FINISHED) or bare(words.rest[0]) in ("all", *EXCEPT):
        return
    report = words.text().replace('"', "'")
    raise unclear(
        "Is the check finished, with everyone accounted for?",
        {
            "Someone is missing": f'command {alarm.code} missing "{report}"',
            "Everyone is accounted for": f'command {alarm.code} accounted "{report}"',
        },
    )
