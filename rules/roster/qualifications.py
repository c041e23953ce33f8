"""Qualifications, as codes or in prose. Words that are not understood never qualify anyone."""

import re
from collections.abc import Collection, Iterator
from functools import lru_cache

from rules.profile import Profile
from rules.refusal import Refusal
from rules.roster import cells

TRAINEE = "(T)"
# The position codes of the wildland qualification system, and what people write instead.
TITLES = {
    "STEN": "strike team leader, strike team leader engine, engine strike team leader, stl, "
    "strike team lead, st leader, s t leader, stl engine, strike team ldr, st ldr, stle",
    "STCR": "strike team leader crew, crew strike team leader, stl crew",
    "STEQ": "strike team leader heavy equipment, strike team leader dozer, "
    "dozer strike team leader, stl dozer",
    "TFLD": "task force leader, taskforce leader, tfl",
    "AREP": "agency representative, agency rep",
    "DIVS": "division supervisor, division group supervisor, div sup",
    "SOFR": "safety officer, line safety officer, safety officer line",
    "ENGB": "engine boss, single resource boss engine",
    "ENOP": "engine operator",
    "CRWB": "crew boss",
    **dict.fromkeys(("FFT1", "FFT2", "ICT1", "ICT2", "ICT3", "ICT4", "ICT5", "OPBD", "STAM"), ""),
    **dict.fromkeys(("FIRB", "FELB", "HEQB", "DOZB", "FOBS", "EMT", "EMTF", "EMPF", "PIOF"), ""),
}
CODES = {
    tuple(title.upper().split()): code
    for code, titles in TITLES.items()
    for title in (code, *titles.split(","))
    if title
}
LONGEST_TITLE = max(map(len, CODES))
FILLER = re.compile(
    r"QUALIFIED|CERTIFIED|CARDED|CURRENT|FULLY|CICCS|NWCG|SINCE|AS|AN?|IS|Q|\d{4}"
    r"|QUALS|QUALIFICATIONS|ICS|REDCARD"
)
IN_TRAINING = re.compile(
    r"\b(IN TRAINING|(OPEN )?(TASK ?BOOK|PTB)S?( OPEN)?|TRNE|TRN|TRAINEES?)\b( (FOR|IN|ON)\b)?"
)
TRAINEE_WORDS = ("T", "TRAINEE")
DOUBT = re.compile(
    r"\b(NO|NOT|NON|EXP|EXPIRE[DS]|LAPSED|PENDING|FORMER|FORMERLY|EX|WAS|NEEDS?|UNTIL|INACTIVE|"
    r"REVOKED|SUSPENDED|WORKING|PROGRESS|SOON|TBD|DUE)\b|\?"
)
JOINED = re.compile(r"[/&+]|\bAND\b|\. ")
LABEL = re.compile(
    r"([^:]+):(?= *\S)|(NEEDS?|PURSUING|WORKING (?:ON|TOWARDS?)|NOT?"
    r"|(?:TRAINEE|IN TRAINING|(?:OPEN )?TASK ?BOOKS?(?: OPEN)?) (?:FOR|IN|AS|ON)) "
)
HEADED_LINE = re.compile(r": *\r?\n")
AFFIRMED = re.compile(r"\b(QUALIFIED|CERTIFIED|CARDED|CURRENT|HAS|HOLDS|BUT)\b")
OF_THEM_ALL = re.compile(r"\b(?:BOTH|ALL) ([A-Z ]+)[\d\W]*$")
SPELLED_TRAINEE = re.compile(r"\bTRAINEES?\b")
SHARED_NOUN = re.compile(r"STRIKE TEAM ?(?:/|AND|&) ?TASK FORCE (LEADER.*)")


def read_qualifications(cell: str) -> list[str]:
    """`sten-t` and `Strike Team Leader trainee` are STEN(T). What is unknown is kept as typed."""
    return sorted(_read(cell.upper()))


def is_known(profile: Profile, qualification: str) -> bool:
    return qualification.removesuffix(TRAINEE) in TITLES or qualification in in_use(profile)


def in_use(profile: Profile) -> set[str]:
    posts = (post for formation in profile.formations.values() for post in formation.posts.values())
    return {post.qualification for post in posts} | profile.courses.required.keys()


def qualification_doubts(profile: Profile, held: Collection[str]) -> Iterator[str]:
    for typed in held:
        if is_known(profile, typed):
            continue
        meant = _meant(typed)
        if meant and meant not in held:
            yield f'has "{typed}", which does not count as {meant}. If they hold it, write {meant}'


def code_for(heading: str) -> str | None:
    """The one qualification that a column is headed by."""
    codes = _codes(heading.upper())
    return codes[0] if len(codes) == 1 and codes[0].removesuffix(TRAINEE) in TITLES else None


def codes_mentioned(text: str) -> set[str]:
    words = _words(text.upper())
    return {code for at in range(len(words)) if (code := _leading_title(words[at:])[0])}


def as_trainee(cell: str) -> list[str]:
    """What is listed under the heading Trainee."""
    return [_trainee(code) if code in TITLES else code for code in read_qualifications(cell)]


def standing_in(heading: str) -> str | None:
    """TRAINEE of `STEN Trainees`, and nothing of `Qualified`. None for any other heading."""
    words = [word for word in _words(heading.upper()) if not codes_mentioned(word)]
    is_all_said = all(DOUBT.fullmatch(word) or word in TRAINEE_WORDS for word in words)
    return " ".join(words) if is_all_said and (words or AFFIRMED.search(heading.upper())) else None


def says_trainee(text: str) -> bool:
    words = _words(text.upper())
    return bool(words) and set(words) <= set(TRAINEE_WORDS)


@lru_cache(maxsize=1024)
def _read(cell: str) -> frozenset[str]:
    held: set[str] = set()
    for entry in _rejoined(_entries(cell)):
        spelled_out = SHARED_NOUN.sub(r"STRIKE TEAM \1/TASK FORCE \1", entry)
        parts = _rejoined(JOINED.split(spelled_out.replace("S/T ", "ST ")))
        if DOUBT.search(entry) or not any(map(_codes, parts)):
            held.add(_as_typed(entry))
            continue
        codes = [code for part in parts for code in _codes(part) or [_as_typed(part)]]
        _refuse_an_unclear_trainee(entry, codes)
        held.update(codes)
    return frozenset(held)


def _refuse_an_unclear_trainee(entry: str, codes: list[str]) -> None:
    """`STEN/AREP trainee` may be a trainee in one or in both. `STEN/AREP(T)` is plain."""
    full = [code for code in codes if code in TITLES]
    trainees = [code for code in codes if code.endswith(TRAINEE)]
    words = IN_TRAINING.sub("TRAINEE", entry)
    if full and trainees and SPELLED_TRAINEE.search(words) and not AFFIRMED.search(entry):
        one, both = (";".join([*each, *trainees]) for each in (full, map(_trainee, full)))
        raise Refusal(
            f'"{entry}" does not say whether they are a trainee in {full[0]} too. '
            f"Write {one} or {both}."
        )


def _entries(cell: str) -> list[str]:
    """What is said of a list reaches across its commas, and stops at a semicolon."""
    if HEADED_LINE.search(cell):
        cell = HEADED_LINE.sub(": ", cell).replace("\n", ",")
    lists = (cells.several(clause) for clause in re.split(r"[;|\n]", cell))
    return [entry for parts in lists for entry in _with_ending(_with_label(parts))]


def _with_label(parts: list[str]) -> list[str]:
    """`Expired: AREP, STEN` and `Needs AREP, STEN` are about both, as is any unknown label."""
    labeled, label = [], ""
    for part in parts:
        if found := LABEL.match(part):
            words = found[1] or found[2]
            is_harmless = codes_mentioned(words) or not (_withholds(words) or _words(words))
            label = "" if is_harmless else words
        elif AFFIRMED.search(part):
            label = ""
        labeled.append(f"{label} {part}" if label and not found and _codes(part) else part)
    return labeled


def _with_ending(parts: list[str]) -> list[str]:
    """So is `AREP, STEN (both expired)`."""
    found = OF_THEM_ALL.search(parts[-1]) if parts else None
    if not found or not _withholds(ending := found[1].strip()):
        return parts
    return [*(f"{part} {ending}" for part in parts[:-1]), parts[-1]]


def _withholds(words: str) -> bool:
    return bool(DOUBT.search(words)) or says_trainee(words)


def _rejoined(parts: list[str]) -> list[str]:
    """In `STEN, trainee` and `STEN, expired` the second part is about the first."""
    joined: list[str] = []
    for part in filter(None, map(str.strip, parts)):
        about = [word for word in _words(DOUBT.sub("", part)) if not re.match(r"\d|YET|IN$", word)]
        if joined and (set(about) <= set(TRAINEE_WORDS) or _ends_a_title(joined[-1], part)):
            joined[-1] += f" {part}"
        else:
            joined.append(part)
    return joined


def _ends_a_title(start: str, part: str) -> bool:
    """`Strike Team Leader, Dozer` is one title, and not that of an engine team's leader."""
    whole = _codes(f"{start} {part}")
    return len(whole) == 1 and not _codes(part) and whole != _codes(start)


def _codes(part: str) -> list[str]:
    """Empty unless every word has a meaning."""
    words, codes = _words(part), list[str]()
    is_trainee = bool(words) and words[0] in TRAINEE_WORDS
    del words[: int(is_trainee)]
    while words:
        code, used = _leading_title(words)
        if words[0] in TRAINEE_WORDS and codes:
            codes[-1] = _trainee(codes[-1])
        elif code:
            codes.append(code)
        else:
            return []
        del words[:used]
    return list(dict.fromkeys(map(_trainee, codes) if is_trainee else codes))


def _leading_title(words: list[str]) -> tuple[str | None, int]:
    for used in range(min(LONGEST_TITLE, len(words)), 0, -1):
        if code := CODES.get(tuple(words[:used])):
            return code, used
    return None, 1


def _words(part: str) -> list[str]:
    words = re.findall(r"[^\W_]+", IN_TRAINING.sub("TRAINEE", part))
    singular = (word[:-1] if word in ("ENGINES", "TRAINEES") else word for word in words)
    return [word for word in singular if not FILLER.fullmatch(word)]


def _trainee(code: str) -> str:
    return code.removesuffix(TRAINEE) + TRAINEE


def _as_typed(entry: str) -> str:
    return re.sub(r"[-_ ]*\( ?T(RAINEE)? ?\)$|[-_ /]+T(RAINEE)?$", TRAINEE, entry)


@lru_cache(maxsize=1024)
def _meant(typed: str) -> str | None:
    """The code that it mentions, or that it is a slip of the finger away from."""
    from rapidfuzz.distance import OSA

    words = _words(typed)
    ending = TRAINEE if typed.endswith(TRAINEE) else ""
    for at in range(len(words)):
        if code := _leading_title(words[at:])[0]:
            return code + ending
    bare = typed.removesuffix(TRAINEE)
    for title, code in CODES.items():
        spelled = " ".join(title)
        if len(spelled) >= len(code) and OSA.distance(bare, spelled) <= 1 + len(spelled) // 10:
            return code + ending
    return None
