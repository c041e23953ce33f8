"""From what Slack delivers to what the person meant."""

import re
import unicodedata

_TOKEN = re.compile(r"<([@#!]|[a-z][a-z0-9+.-]*://|mailto:|tel:)([^<>|]+)(?:\|([^<>]*))?>")
_ENTITIES = {"&amp;": "&", "&lt;": "<", "&gt;": ">"}
_ENTITY = re.compile("|".join(_ENTITIES))
_KEYBOARD = str.maketrans(
    dict.fromkeys("‘’‚‛", "'") | dict.fromkeys("“”„‟", '"') | dict.fromkeys("‐‑‒–—―−", "-")
)
_INVISIBLE = {"Cc", "Cf", "Cs"}  # controls, zero-width and direction marks, lone surrogates
_OPENS, _CLOSES = r"""(?<![^\s("'*_`])""", r"""(?=[*_`)"'.,;:!?]{0,8}(?:\s|$))"""
_WRAPPED = (
    re.compile(rf"{_OPENS}(```|`)([^`]+)\1{_CLOSES}"),
    re.compile(rf"{_OPENS}(\*\*?)(?!\s)((?:[^*]|(?<=\w)\*(?=\w))+)(?<!\s)\1{_CLOSES}"),
    re.compile(rf"{_OPENS}(__?)(?!\s)((?:[^_]|(?<=[^\W_])_(?=[^\W_]))+)(?<!\s)\1{_CLOSES}"),
)

_DESIGNATORS = {
    "E": ("engine", "eng"),
    "T": ("truck",),
    "WT": ("water tender", "tender"),
    "BR": ("brush", "brush engine"),
    "R": ("rescue",),
    "RA": ("rescue ambulance",),
    "OES": (),
}
_DESIGNATOR = {
    spoken.replace(" ", ""): short
    for short, longer in _DESIGNATORS.items()
    for spoken in (short.lower(), *longer)
}
_UNIT = re.compile(r"(?P<kind>[a-z]+(?:[ -][a-z]+)?) ?[-#]? ?(?P<number>[0-9]{1,5}[a-z]?)\.?")
_GLUED = re.compile(r"(?<=\d)(?:[,;/&+](?=[A-Za-z]{1,4}-?\d)|[,;&+](?=\d\d?\b(?!\.\d)))")
_NEW_LINE_OF_UNITS = re.compile(r"(?i)\b(e?\d\d) ?\n\s*(?=e?\d\d\b)")
_LONGEST_UNIT = 3  # words, as in Water Tender 21
_BARE_SPAN = re.compile(
    r"(?i)((?:^|^\S*[a-z]\S* )(?<!in ))(\d{1,3} ?(?:m|mins?|minutes?|h|hrs?|hours?))(?: out)?\.?$"
)


def plain(text: str) -> str:
    """A slash command's text without Slack's markup, or a phone's. Mentions stay, as `<@U123>`."""
    text = _TOKEN.sub(_untoken, text)
    text = _ENTITY.sub(lambda entity: _ENTITIES[entity[0]], text)
    text = printable(text).translate(_KEYBOARD)
    for wrapped in _WRAPPED:
        text = wrapped.sub(r"\2", text)
    return " ".join(_NEW_LINE_OF_UNITS.sub(r"\1; ", text).split())


def printable(text: str) -> str:
    """Without the characters that nobody can see, and that a database may refuse."""
    text = "".join(c for c in text if c.isspace() or unicodedata.category(c) not in _INVISIBLE)
    return unicodedata.normalize("NFC", text)


def apart(words: list[str]) -> list[str]:
    """`E21,E26` and `21,26` as two words each."""
    return _GLUED.sub(", ", " ".join(words)).split()


def unit_names(words: list[str]) -> list[str]:
    """Each unit as one word, the way rosters write it; other words as they were."""
    names = []
    for phrase in re.split(r"[,;]|(?<!\S)(?:and|&)(?!\S)", " ".join(words), flags=re.IGNORECASE):
        rest = phrase.split()
        while rest:
            name, used = leading_unit(rest) or (rest[0], 1)
            names.append(name)
            del rest[:used]
    return names


def leading_unit(words: list[str]) -> tuple[str, int] | None:
    for used in range(1, _LONGEST_UNIT + 1):
        typed = " ".join(words[:used]).lower()
        if name := _unit(typed):
            return name, used
        agency, _, rest = typed.partition("-")
        if agency.isalnum() and (name := _unit(rest)):
            return f"{agency.upper()}-{name}", used
    return None


def _unit(typed: str) -> str | None:
    match = _UNIT.fullmatch(typed)
    short = match and _DESIGNATOR.get(re.sub("[ -]", "", match["kind"]))
    return f"{short}{match['number'].upper()}" if match and short else None


def _untoken(token: re.Match[str]) -> str:
    kind, target, label = token.groups()
    if kind == "@":
        return f"<@{target}>"
    if kind == "#":
        return f"#{label or target}"
    if kind == "!":
        if "^" in target:  # a user group or a date
            return label or f"@{target.partition('^')[2]}"
        return f"@{target}"
    return label or (target if kind in ("mailto:", "tel:") else kind + target)


def from_now(text: str) -> str:
    """Where only a time to come makes sense, "45 min" and "45 min out" are "in 45 min"."""
    return _BARE_SPAN.sub(r"\1in \2", text)
