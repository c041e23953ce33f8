"""What a unit's name, or a few words about it, say of its kind and type."""

import re
from functools import cache, lru_cache
from typing import NamedTuple

from rules.refusal import Refusal
from rules.resource_types.catalogue import catalogue
from rules.roster.names import unit_name, word_key

ENGINE, PATROL, TRUCK, UTILITY = "engine", "brush patrol", "truck", "utility"
NUMERALS = ("i", "ii", "iii", "iv", "v", "vi", "vii")
SHORTEST_WORD = 4  # anything shorter turns up inside other words


class Rig(NamedTuple):
    kind: str
    usual_type: int | None = None


BRUSH_ENGINE, BRUSH_PATROL = Rig(ENGINE, 3), Rig(PATROL, 6)
# Beside the catalogue's own words. B is left out: it is a battalion here and a brush engine there.
SPOKEN = {
    Rig(ENGINE): "e, en, eng, me, pe, oes, oese, structure, structural",
    BRUSH_ENGINE: "br, be, brush, brush engine, brush truck, brush unit, brush rig, wildland, "
    "wildland engine",
    BRUSH_PATROL: "p, pt, pat, patrol, mini pumper",
    Rig(TRUCK): "t, tk, tr, trk, l, lad, q, tl, tiller, snorkel",
    Rig("water tender"): "w, wt, water, water truck",
    Rig("rescue"): "r, ra, res, sq, sqd, hr, usar",
    Rig("ambulance"): "a, am, amb, m, ma, med, als, bls",
    Rig("command"): "bc, bat, batt, bn, dc, div, division",
    Rig("hazmat"): "hm, haz",
    Rig(UTILITY): "u, ut, util, dz, dozer, mcu, air, air truck, air unit, light, pickup, rehab, "
    "ems, ladder tender",
}
TYPE = re.compile(
    r"(?i)\btype[-\s]*(\d+|[iv]+)\b|\(t-?(\d)\)"
    r"|^t-?(\d)(?= (?:engine|brush|wildland|patrol|tender|water tender)\b)"
)
REMARK = re.compile(r"([^(]*\d[A-Za-z]?) *(?:\(([^()]+)\)|[-–] (\D+))")
STANDING = re.compile(
    r"(?i)reserve|spare|oos|out of service|(cross|un)[- ]?staffed|front ?line|als|bls|paramedic"
)
DRIVE = re.compile(r"(?i)\b\d ?(x ?\d|wd)\b")
QUALIFIERS = ("als", "bls", "tactical", "support")
APPARATUS = (ENGINE, PATROL, TRUCK, "water tender", "rescue", "ambulance")


class Description(NamedTuple):
    rig: Rig | None = None
    type: int | None = None


def describe(text: str) -> Description | None:
    """`Type III`, `Truck` or `Type 1 Engine`; None if it is nothing of the sort."""
    spaced = re.sub(r"(?i)\b(type|t|s(?=-?[1-3]\b))[-\s]*(?=\d|[iv]+\b)", " ", DRIVE.sub(" ", text))
    words = re.findall(r"\d+(?:[.,]\d+)?|[^\W\d_]+", spaced.lower())
    types = {number for word in words if (number := type_number(word))}
    rest = [word for word in words if not type_number(word) and word not in QUALIFIERS]
    rig = _rig("".join(filter(str.isalpha, rest)))
    if len(types) > 1 or not words or (rest and not rig):
        return None
    return Description(rig, min(types, default=None))


def mentioned(text: str) -> Description | None:
    """In free text such as `2019 Pierce Pumper with foam`, where only whole words count."""
    subject = re.split(r"(?i)\bwith\b|\bw/", text)[0]
    words = [word for word in re.findall(r"[a-z]+", subject.lower()) if _is_a_vehicle_word(word)]
    rig, type_ = _rig("".join(words)), _type_in(subject)
    return Description(rig, type_) if rig or type_ else None


def only_describes(text: str) -> Description | None:
    """`Ambulances` or `Type 3 Brush Engines`: one kind or type, and no other word."""
    rest = word_key(TYPE.sub(" ", text, count=1))
    spellings = _spellings()
    rig = spellings.get(rest) or spellings.get(rest.removesuffix("s"))
    if rest and (not rig or len(rest) < SHORTEST_WORD or rig.kind not in APPARATUS):
        return None
    type_ = _type_in(text)
    return Description(rig, type_) if rig or type_ else None


def run_together(text: str) -> list[str]:
    """`E25 RA25 T25` as its units, and anything else as it is."""
    names = re.split(r"(?<=\d) +(?=[A-Za-z])", text)
    return names if len(names) > 1 and all(map(is_unit_name, names)) else [text]


def type_number(word: str) -> int | None:
    if word.lower() in NUMERALS:
        return NUMERALS.index(word.lower()) + 1
    return int(word[0]) if re.fullmatch(r"[1-7]([.,]0+)?", word) else None


def split_type(name: str) -> tuple[str, int | None]:
    """`Engine 321 (Type 3)` as its name and its type."""
    found = TYPE.search(name)
    if not found:
        return name, None
    if not (number := type_number(found[1] or found[2] or found[3])):
        raise Refusal(f'"{found[0]}" is not a type from 1 to {len(NUMERALS)}.')
    return TYPE.sub(" ", name, count=1), number


def split_remark(name: str) -> tuple[str, Description | None]:
    """`Engine 39 (Brush)` as its name and its kind. `(Reserve)` is no part of a name either."""
    found = REMARK.fullmatch(name.strip())
    remark = (found[2] or found[3]).strip() if found else ""
    if found and ((said := only_describes(remark)) or STANDING.fullmatch(remark)):
        return found[1], said
    return name, None


def rig_named(name: str) -> Rig | None:
    """By the letters before its number; failing those, the ones after."""
    letters = re.findall(r"[^\W\d_]+", unit_name(name))
    if not letters or (name[:1].isdigit() and len(letters[0]) < SHORTEST_WORD):
        return None
    return _rig(letters[0].lower())


def kind_of(rig: Rig, type_: int | None) -> str:
    """Departments call both a brush engine and a patrol by either name, so the type decides."""
    if type_ and rig in (BRUSH_ENGINE, BRUSH_PATROL):
        return PATROL if type_ == BRUSH_PATROL.usual_type else ENGINE
    return rig.kind


def is_unit_name(text: str) -> bool:
    text = split_remark(text[:60])[0]
    is_numbered = re.fullmatch(r"[^\d,]+\d+[A-Za-z]?\W*", TYPE.sub("", text).strip())
    return bool(is_numbered and rig_named(TYPE.sub("", text).strip()))


def is_kind_word(text: str) -> bool:
    """Whether it could head a column of units. Battalion, Crew and Water head other things."""
    key = word_key(text)
    rig = _spellings().get(key) if len(key) >= SHORTEST_WORD and key != "water" else None
    return bool(rig and rig.kind in APPARATUS)


def _is_a_vehicle_word(word: str) -> bool:
    return is_kind_word(word) or word in ("command", "utility", "pickup", "hazmat", "mini")


def _type_in(text: str) -> int | None:
    found = TYPE.search(text)
    return type_number(found[1] or found[2] or found[3]) if found else None


@lru_cache(maxsize=1024)
def _rig(letters: str) -> Rig | None:
    """The last word is the noun, as in Medic Engine. But any vehicle may be called a truck."""
    spellings = _spellings()
    if letters in spellings:
        return spellings[letters]
    found = [word for word in spellings if len(word) >= SHORTEST_WORD and word in letters]
    found = [word for word in found if word != TRUCK] or found
    if not found:
        return None
    return spellings[max(found, key=lambda word: (letters.rindex(word) + len(word), len(word)))]


@cache
def _spellings() -> dict[str, Rig]:
    spellings = {
        word_key(word): BRUSH_PATROL if kind.key == PATROL else Rig(kind.key)
        for kind in catalogue().values()
        for word in (kind.key, *kind.synonyms)
    }
    for rig, words in SPOKEN.items():
        spellings |= dict.fromkeys(map(word_key, words.split(",")), rig)
    return spellings
