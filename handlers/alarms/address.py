"""Reading an alarm's kind, address and hydrants. No word is taken for the address by default."""

import re

from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Doubt, doubt_of_a_place
from handlers.parsing.vocabulary import Phrases, bare, phrases, with_synonyms
from handlers.parsing.words import Words
from operations.base.tx import Tx
from rules.alarms.address import position_of
from rules.geography import names_a_place
from rules.refusal import Unsure
from rules.wording import sentence

_STREET = re.compile(
    r"st|street|ave?|avenue|blvd|boulevard|rd|road|dr|drive|ln|lane|way|ct|court|pl|place|hwy"
    r"|highway|fwy|freeway|pkwy|cir|ter|and|&|/"
)
_DOOR = re.compile(
    r"apt|apartment|unit|suite|ste|bldg|building|floor|room|space|rear|ca|california|[nsew]{1,2}|[a-z]"
    r"|north|south|east|west|\S*\d\S*"
)
_WITHOUT_A_STOP = re.compile(r"(?<=[A-Za-z]{5})[.!]+$")  # but not the period of Blvd.
JOINS = ("and", "&", "/")
LONGEST_ADDRESS = 20  # words
_LEADS_TO_A_NUMBER = (
    "hwy",
    "highway",
    "route",
    "sr",
    "i",
    "us",
    "the",
    "nb",
    "sb",
    "eb",
    "wb",
    "station",
)


def read_kind(tx: Tx, words: Words) -> str | None:
    incidents = tx.profile.alarms.incidents
    kinds = with_synonyms(
        "incidents", {key: [each.label, *each.words] for key, each in incidents.items()}
    )
    if not (found := kinds.at([bare(word) for word in words.rest])):
        return None
    del words.rest[: found.size]
    words.take("call", "alarm", "assignment", "response", "reported")
    return found.meaning


def read_address(words: Words) -> tuple[str, bool | None]:
    """With whether there are hydrants, if that is said before it or after."""
    lowered, said = [bare(word) for word in words.rest], phrases("hydrants")
    early = said.at(lowered)
    start = early.size if early else 0
    late = _closing(said, lowered, start)
    end = late[0] if late else len(lowered)
    start += lowered[start : start + 1] in (["at"], ["@"])
    address, meaning = (
        _WITHOUT_A_STOP.sub("", " ".join(words.rest[start:end]).rstrip(",")),
        late[1] if late else early and early.meaning,
    )
    words.rest = []
    return address, meaning == "with" if meaning else None


def _closing(said: Phrases, lowered: list[str], start: int) -> tuple[int, str] | None:
    for place in range(start, len(lowered)):
        if (found := said.at(lowered, place)) and place + found.size == len(lowered):
            return place, found.meaning
    return None


def plain_address(
    tx: Tx, words: Words, command: str, kind: bool = False
) -> tuple[str, bool | None]:
    """`command` is what stood before it. With `kind`, a stray word may be another kind's."""
    is_marked = _starts_with_at(words)
    address, hydrants = read_address(words)
    if quoted := re.fullmatch(r'"([^"]+)"', address):
        return quoted[1], hydrants
    ending = {True: " hydrants", False: " no hydrants", None: ""}[hydrants]
    if address and not is_marked and not _reads_as_an_address(address):
        raise _stray_words(tx, address, command, ending, kind)
    if (size := _address_size(tx, address.split())) < len(address.split()):
        short, rest = " ".join(address.split()[:size]).rstrip(","), address.split()[size:]
        raise unclear(
            f'"{" ".join(rest)}" may not be part of the address.',
            {f"At {each}": f'{command} at "{each}"{ending}' for each in (short, address)},
        )
    doubt = doubt_of_a_place(tx, address)
    if "hydrant" in address.casefold():
        doubt = Doubt("It is not plain whether there are hydrants")
    if doubt:
        choices = {f"The address is: {address}": f'{command} at "{address}"{ending}'}
        raise unclear(f"{doubt.why}.", choices | {"Open the form": _form(command, kind)})
    return address, hydrants


def _address_size(tx: Tx, words: list[str]) -> int:
    """It ends at its town or, with none, at its last street and whatever numbers a door."""
    sizes = range(min(len(words), LONGEST_ADDRESS), 0, -1)
    positions = {n: position_of(tx.profile, " ".join(words[:n])) for n in sizes}
    position = next(filter(None, positions.values()), None)
    with_town = min(n for n in sizes if positions[n] == position) if position else None
    lowered = [bare(word) for word in words]
    streets = [
        n for n in sizes if _STREET.fullmatch(lowered[n - 1]) and lowered[n - 1] not in JOINS
    ]
    end = max(with_town or 0, *streets[:1], 0) or len(words)
    rest = words[end:]
    is_more_address = all(_DOOR.fullmatch(bare(word)) or not word.islower() for word in rest)
    return len(words) if is_more_address or lowered[end] in (*JOINS, "at", "near") else end


def _starts_with_at(words: Words) -> bool:
    lowered = [bare(word) for word in words.rest]
    early = phrases("hydrants").at(lowered)
    return lowered[early.size if early else 0 :][:1] in (["at"], ["@"])


def _reads_as_an_address(text: str) -> bool:
    first, *others = [bare(word) for word in text.split()]
    if (
        first[:1].isdigit()
        or first in _LEADS_TO_A_NUMBER
        or re.fullmatch(r"[a-z]{1,2}-?\d+", first)
    ):
        return True
    return bool(others and _STREET.fullmatch(others[0])) or names_a_place(text)


def _form(command: str, kind: bool) -> str:
    return "alarm" if kind else command


def _stray_words(tx: Tx, text: str, command: str, ending: str, kind: bool) -> Unsure:
    split = re.search(r"(?i) (?:at|@) | (?=\d)", text)
    stray, address = (text[: split.start()], text[split.end() :]) if split else (text, text)
    if kind and split:
        incidents = tx.profile.alarms.incidents.items()
        choices = {
            sentence(each.label): f'alarm {key} at "{address}"{ending}' for key, each in incidents
        }
        return unclear(
            f'"{stray}" was not understood. Which kind of incident is at {address}?', choices
        )
    choices = {
        f"The address is: {text}": f'{command} at "{text}"{ending}',
        "Open the form": _form(command, kind),
    }
    if not kind:
        note = f"note {command.split()[-1]} {text.removeprefix('note ')}"
        choices = {"Add it as a note": note} | choices
    return unclear(f'"{stray}" was not understood, and may not be an address.', choices)
