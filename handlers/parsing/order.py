"""Reading a request as it is typed: `planned Bridge Fire at Wrightwood order CA-ANF-003687`."""

import re
from dataclasses import replace

from handlers.parsing.doubts import Doubt, doubt_of_a_place
from handlers.parsing.options import Options
from handlers.parsing.tags import Tag
from handlers.parsing.verbs import respelled
from handlers.parsing.vocabulary import Match, bare, phrases
from handlers.parsing.wanted import COUNT, number, settle_formation, wanted_at
from handlers.parsing.words import Words, report_time
from operations.base.tx import Tx
from operations.teams.request import Order, describe_wanted
from rules.geography import names_a_place
from rules.refusal import Refusal, Unsure

LONGEST_ORDER = 150  # words before any note
NAME_ENDS = ("fire", "incident", "complex")
LEAD_INS = (
    *("need", "needed", "for", "to", "for the", "to the", "please", "send", "a single"),
    *("over to", "over to the", "us to", "us to the", "them to", "them to the"),
    *("whole team to", "whole team to the"),
)
RESTATING = ("request", "another")
_TYPES = re.compile(rf"({COUNT}) type ?-?([1-7])'?s\b")
_IS_OF_AN_ORDER = re.compile(
    r"t-?[1-7]s?|type\S*|s/?t|tf|strike|teams?|engines?|tenders?|dozers?|crews?|task|code|asap"
    r"|x\d|\dx|immed\w*|planned|closest|nearest|urgent\w*|please|pls"
    r"|possible|tentative|maybe|pending|standby|tomorrow|tonight|later|if|not"
)
FORM = "form"


def read_order(tx: Tx, words: Words, needs_name: bool = True, command: str = "request") -> Order:
    """`command` is what stood before the words, for the buttons of a question."""
    order = Order()
    words.rest = _in_plain_words(words.rest)
    lowered = [bare(word) for word in words.rest]
    if (lowered.index("note") if "note" in lowered else len(lowered)) > LONGEST_ORDER:
        raise Refusal(f"An order takes {LONGEST_ORDER} words. Put the rest after: note")
    _require_a_plain_count(words, lowered, command)
    options = Options(tx, words, order)
    if needs_name:
        _read_name_and_place(options, _read_opening(options))
    while words:
        options.option()
    settle_formation(tx.profile, order)
    if options.doubt:
        raise _in_doubt(tx, order, options.doubt, command, needs_name)
    return order


def _in_plain_words(words: list[str]) -> list[str]:
    """With each other name for an option, such as "req#", as its key. Not in quotes or a note."""
    lowered, plain, place, is_quoted = [bare(word) for word in words], list[str](), 0, False
    while place < min(len(words), LONGEST_ORDER) and (is_quoted or lowered[place] != "note"):
        found = None if is_quoted else _option_at(lowered, place)
        plain += found.meaning.split() if found else [words[place]]
        is_quoted ^= words[place].count('"') % 2 == 1
        place += found.size if found else 1
    return plain + words[place:]


def _option_at(lowered: list[str], place: int) -> Match | None:
    """Not in "the Reporting Fire", nor in "closest units E21 E22", which names them."""
    if not (found := phrases("options").at(lowered, place)):
        return None
    after = lowered[place + found.size : place + found.size + 3]
    if found.meaning in ("order", "report", "request"):
        return found if re.search(r"\d|noon|midnight", " ".join(after)) else None
    names_units = lowered[place + found.size - 1] == "units" and re.search(
        r"\d", " ".join(after[:2])
    )
    return None if names_units or after[:1] in ([end] for end in NAME_ENDS) else found


def _require_a_plain_count(words: Words, lowered: list[str], command: str) -> None:
    """Five Type 3s are as likely one strike team as five single resources."""
    text = " ".join(lowered)
    if not (found := _TYPES.search(text)):
        return
    start, count = len(text[: found.start()].split()), number(found[1])
    before, after = words.rest[:start], words.rest[start + len(found[0].split()) :]
    readings = {
        f"One Type {found[2]} strike team": f"type {found[2]}",
        f"{count} Type {found[2]} engines, no leader": f"{count} type {found[2]} engines",
    }
    raise Unsure(
        f'Is "{found[0]}" a strike team, or single engines? Nothing was requested.',
        {label: " ".join([command, *before, said, *after]) for label, said in readings.items()},
    )


def _read_opening(options: Options) -> str:
    """Whatever stands before the name. Returns the last little word of it, such as "to"."""
    words, lead_in = options.words, ""
    options.need()
    while words and not _is_a_name(options):
        is_a_number = "-" in words.rest[0] and options.number()
        if is_a_number or options.switch() or options.wanted() or _one_of_a_kind(options):
            lead_in = ""
        elif taken := words.take(*LEAD_INS):
            lead_in = taken
        elif _says_nothing(options):
            del words.rest[0]
        else:
            break
    return lead_in


def _says_nothing(options: Options) -> bool:
    """The "a" of "a type 3 team", "request" said again, or ST, unless it may be St Helena's."""
    first, *rest = options.words.rest
    if first.rstrip(",") == "ST":
        return not " ".join(rest).isupper()
    if bare(first) in RESTATING:
        return bool(rest)
    return bare(first) in ("a", "an") and options.starts_an_option(1)


def _is_a_name(options: Options) -> bool:
    """So that the Closest Fire is not an option."""
    return options.ahead()[1:2] in ([end] for end in NAME_ENDS)


def _one_of_a_kind(options: Options) -> bool:
    """As in "water tender for the Canyon Fire"."""
    size = wanted_at(["1", *options.ahead()]) - 1
    if size < 1 or options.ahead(size)[:1] not in (["for"], ["to"]):
        return False
    if options.ahead()[size - 1].endswith("s"):
        raise Refusal("Say how many, as in: 2 water tenders. Nothing was requested.")
    options.words.rest.insert(0, "1")
    return options.wanted()


def _read_name_and_place(options: Options, lead_in: str) -> None:
    words, order = options.words, options.order
    if _read_place_first(options, lead_in):
        return
    is_quoted = bool(words) and words.rest[0].startswith('"')
    size = 0 if is_quoted else _name_size(options)
    has_comma = bool(size) and words.rest[size - 1].endswith(",")
    if is_quoted:
        order.incident = options.value("name")
    else:
        order.incident, words.rest = _as_a_name(options, words.rest[:size]), words.rest[size:]
        options.check(order.incident, timed=False)
    while words and (options.switch() or options.wanted() or options.report_before_the_place()):
        pass
    if words.take("at", "in") or options.ahead()[:1] == ["near"]:
        order.place = options.value()
    elif words and not options.starts_an_option(0):
        order.place = options.value()
        if not (has_comma or names_a_place(order.place)):
            options.doubt = options.doubt or Doubt(f'"{order.place}" may not be the place')


def _as_a_name(options: Options, words: list[str]) -> str:
    """In "crews for the Oak Fire", the first words are no part of it."""
    name = " ".join(words[1:] if words[:1] == ["the"] else words).rstrip(",")
    is_a_slip = words and not options.order.need and respelled(words[0], options.profile.needs)
    if _runs_into_the_name(name.split()) and not is_a_slip:
        options.doubt = options.doubt or Doubt(f'"{name}" may be more than a name')
    return name


def _runs_into_the_name(words: list[str]) -> bool:
    """Little words, what is ordered, or small letters beside the capitals of a name."""
    wary, lowered = phrases("wary", "not_an_incident"), [bare(word) for word in words]
    if any(word.islower() and wary.at(lowered, n) for n, word in enumerate(words[:-1])):
        return True
    if lowered[:1] in (["division"], ["div"], ["branch"]) and lowered[-1] not in NAME_ENDS:
        return True
    if len(words) > 2 and any(map(_IS_OF_AN_ORDER.fullmatch, lowered[:-1])):
        return True
    if words and words[-1].islower() and set(lowered[:-1]) & set(NAME_ENDS):
        return lowered[-1] not in NAME_ENDS and words[0].istitle()
    return len(words) > 2 and words[0].isalpha() and words[0].islower() and words[-2].istitle()


def _read_place_first(options: Options, lead_in: str) -> bool:
    """As in "to Malibu for the Canyon Fire", or "to Malibu" alone."""
    words, order = options.words, options.order
    lowered = [bare(word) for word in words.rest]
    said_at = lowered[:1] in (["at"], ["in"]) and not _is_a_name(options)
    if not (said_at or lead_in == "to"):
        return False
    start, end = int(said_at), _first_option(options, 1 + said_at)
    turn = lowered.index("for", start, end) if "for" in lowered[start:end] else end
    place = " ".join(words.rest[start:turn]).rstrip(",")
    if not (said_at or names_a_place(place)):
        return False
    order.place, order.incident = place.strip('"'), _as_a_name(options, words.rest[turn + 1 : end])
    words.rest = words.rest[end:]
    if not place.startswith('"'):
        options.doubt = options.doubt or doubt_of_a_place(options.tx, place)
    options.check(order.incident)
    return True


def _first_option(options: Options, start: int) -> int:
    places = range(start, len(options.words.rest))
    return next((p for p in places if options.starts_an_option(p)), len(options.words.rest))


def _name_size(options: Options) -> int:
    """A name ends at Fire, Incident or Complex. Another, at the last `at` before an option."""
    lowered = [bare(word) for word in options.words.rest]
    first_at = lowered.index("at") if "at" in lowered else len(lowered)
    size = next((place + 1 for place in range(1, first_at) if lowered[place] in NAME_ENDS), 0)
    while 0 < size < first_at and lowered[size] in NAME_ENDS:
        size += 1
    if size and _name_stops(options, size, first_at):
        return size
    if first_at < len(lowered):
        end = _first_option(options, first_at + 2)
        size = max(place for place in range(end) if lowered[place] == "at")
    else:
        size = len(lowered)
    return _without_switches(options, size)


def _name_stops(options: Options, size: int, first_at: int) -> bool:
    """It does not in "Creek Fire Branch 2 at Sylmar"."""
    rest = options.words.rest
    if size == first_at or rest[size - 1].endswith(",") or bare(rest[size]) in ("in", "near"):
        return True
    return (
        first_at == len(rest)
        or _first_option(options, size) < first_at
        or names_a_place(" ".join(rest[size:first_at]))
    )


def _without_switches(options: Options, size: int) -> int:
    """Options typed after a name would otherwise become part of it, and get the usual team."""
    for start in range(max(size - 8, 1), size):
        trial = Options(options.tx, Words(" ".join(options.words.rest[start:size])), Order())
        while trial.words and trial.switch():
            pass
        if not trial.words:
            return start
    return size


def _in_doubt(tx: Tx, order: Order, doubt: Doubt, command: str, needs_name: bool) -> Unsure:
    choices, token = {}, doubt.token
    if token and token.tag == Tag.TIME and order.place.endswith(token.value):
        place = order.place.removesuffix(token.value).rstrip(" ,")
        timed = replace(order, place=place, report_at=report_time(tx, token.value))
        label = f"{tx.profile.report_label} is {tx.clock(timed.report_at or tx.now)}"
        choices[label] = f"{command} {order_words(tx, timed, needs_name)}"
    typed = order_words(tx, order, needs_name)
    if typed:
        choices["Yes, as understood"] = f"{command} {typed}"
    choices["Open the form"] = f"{command} {FORM} {typed}" if needs_name else command
    return Unsure(f"{doubt.why}, so nothing was done. I understood: {command} {typed}", choices)


def order_words(tx: Tx, order: Order, needs_name: bool = True) -> str:
    """The order as it can be typed, with no room for doubt."""
    formation = tx.profile.formations.get(order.formation)
    led = " with a leader" if formation and formation.posts else ""
    parts = [
        order.need,
        _quoted("" if needs_name else "name", order.incident),
        _quoted("at", order.place),
        order.method,
        f"{order.teams} teams" if order.teams != 1 else "",
        formation.words[0] if formation and formation.words and not order.wanted else "",
        _quoted("send", describe_wanted(order.wanted) + led if order.wanted else ""),
        _quoted("units", " ".join(order.units)),
        _quoted("report", tx.clock(order.report_at, dated=True) if order.report_at else ""),
        *(_quoted(name, value or "none") for name, value in order.details.items()),
        _quoted("county", order.county),
        f"because {order.county_reason}" if order.county_reason else "",
    ]
    return " ".join(filter(None, parts))


def _quoted(key: str, value: str) -> str:
    return f'{key} "{value.replace(chr(34), chr(39))}"'.strip() if value else ""
