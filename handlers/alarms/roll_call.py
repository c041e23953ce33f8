"""Reading an accountability check. "Everyone is accounted for" is never the default."""

from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Doubt, Reason, find_doubt
from handlers.parsing.tags import Tagger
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
    if doubt := find_doubt(tagger, 0, ALL_WELL) if accounted else _doubt_of_missing(tagger, words):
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


def _doubt_of_missing(tagger: Tagger, words: Words) -> Doubt | None:
    """Whoever reports someone missing is held up as little as can be."""
    if words.take(*NOBODY):
        return Doubt("That may mean that nobody is missing")
    if {"if", "unless"} & set(tagger.bare):
        return Doubt("That may set a condition")
    return None
