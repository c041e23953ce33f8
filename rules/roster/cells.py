"""Reading one cell. Each reader returns its value or refuses with the cause."""

import re
import unicodedata
from collections.abc import Mapping

from rules.refusal import Refusal, did_you_mean
from rules.roster.names import word_key
from rules.wording import listed

LONGEST_CELL = 1000
LONGEST_TEXT = 75  # what Slack shows of an option in a menu
NOTHING = ("", "-", "--", "n/a", "none", "null")
YES = ("y", "yes", "true", "t", "x", "1", "on", "key", "✓", "✔", "☑")
NO = ("", "n", "no", "false", "f", "0", "off", "☐")
DASHES = str.maketrans(dict.fromkeys("‐‑‒–—−", "-"))
TOTAL = re.compile(r"(?i)(.* )?(sub-?)?totals?(\d*|[: ].*)")


def tidy(cell: str) -> str:
    """Without what keyboards and spreadsheets add. Lines within a cell become separate values."""
    if len(cell) > LONGEST_CELL:
        raise Refusal(f"It is longer than {LONGEST_CELL} characters.")
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell).translate(DASHES)
    if not cell.isprintable():
        cell = "".join(c for c in cell if c.isspace() or unicodedata.category(c)[0] != "C")
    cell = "\n".join(" ".join(line.split()) for line in cell.strip().splitlines())
    cell = re.sub(r"""^="(.*)"$|^'(?=[-+\d])""", r"\1", cell)
    if re.fullmatch(r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)|=.+", cell):
        raise Refusal(f'"{cell}" is a formula or a spreadsheet\'s error. Type the value itself.')
    if "\ufffd" in cell:
        raise Refusal(f'"{cell}" lost a letter when the file was saved. Type it again.')
    return "" if cell.casefold() in NOTHING else cell


def text(cell: str) -> str | None:
    if len(cell) > LONGEST_TEXT:
        raise Refusal(f"It is longer than {LONGEST_TEXT} characters.")
    return " ".join(cell.split()) or None


def label(cell: str) -> str | None:
    """Text that a spreadsheet may have taken for a number, turning 21 into 21.0 or 2.1E+01."""
    if re.fullmatch(r"\d(\.\d+)?E\+0[0-3]", cell):
        return f"{float(cell):g}"
    return text(re.sub(r"^(\+?\d+)[.,]0{1,2}$", r"\1", cell))


def several(cell: str) -> list[str]:
    return [part for piece in re.split(r"[;,|\n]", cell) if (part := piece.strip())]


def yes_or_no(cell: str) -> bool:
    word = (label(cell) or "").casefold()
    if word not in YES + NO:
        raise Refusal(f'"{cell}" is neither yes nor no.')
    return word in YES


def whole_number(cell: str, least: int, most: int) -> int | None:
    if not (digits := label(cell)):
        return None
    if not digits.isdecimal() or not least <= int(digits) <= most:
        raise Refusal(f'"{cell}" is not a whole number from {least} to {most}.')
    return int(digits)


def amount(cell: str) -> float | None:
    """`1,250` and `1 250` are thousands and `2,5` is a decimal; `1.250` could be either."""
    if not cell:
        return None
    figure = re.sub(r"(?<=\d) ?[A-Za-z]{2,}\.?$", "", cell)
    if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", figure):
        raise Refusal(f'"{cell}" could be thousands or a decimal. Write it as 1250 or 1.25.')
    if re.fullmatch(r"[1-9]\d{0,2}([, ]\d{3})+(\.\d+)?", figure):
        figure = re.sub("[, ]", "", figure)
    if not re.fullmatch(r"\d{1,9}([.,]\d+)?", figure):
        raise Refusal(f'"{cell}" is not a number such as 1250.')
    value = float(figure.replace(",", "."))
    return int(value) if value.is_integer() else value


def degrees(cell: str, hemispheres: str, most: int) -> float | None:
    """Decimal degrees. `hemispheres` is the positive letter, then the negative."""
    if not cell:
        return None
    side = f"[{hemispheres}]?"
    found = re.fullmatch(
        rf"({side}) ?([-+]?\d+(?:[.,]\d+)?(?:E[-+]\d+)?) ?°? ?({side})", cell.upper()
    )
    value = float(found[2].replace(",", ".")) if found else None
    if not found or value is None or abs(value) > most:
        raise Refusal(f'"{cell}" is not in decimal degrees, from -{most} to {most}.')
    return round(-abs(value) if hemispheres[1] in (found[1], found[3]) else value, 6)


def one_of(cell: str, choices: Mapping[str, str], what: str) -> str:
    """`choices` maps each value to its other spellings, split by commas."""
    key = word_key(cell)
    for value, spellings in choices.items():
        if key and key in map(word_key, (value, *spellings.split(","))):
            return value
    raise Refusal(
        f'"{cell}" is not {what}.{did_you_mean(cell, choices)} Use {listed(choices, "or")}.'
    )


def phone(cell: str) -> str | None:
    """In E.164. Only the length is judged, since a numbering plan goes out of date."""
    import phonenumbers

    if not cell:
        return None
    if re.fullmatch(r"\d[.,]\d+E\+?\d+", cell.upper()):
        raise Refusal(f'"{cell}" was shortened by a spreadsheet. Format the column as text.')
    digits = re.sub(r"(?i)\(?\b(cell|mobile|work|office|tel)\b[:.)]?", "", label(cell) or "")
    if re.search(r"(?i)(x|ext\.?|#) ?\d+$", digits):
        raise Refusal(f'"{cell}" has an extension, which cannot be texted. Give a direct number.')
    if re.fullmatch(r"[-+\d ().\/]+", digits):
        try:
            number = phonenumbers.parse(re.sub(r"^00", "+", digits.strip()), "US")
        except phonenumbers.NumberParseException:
            pass
        else:
            verdict = phonenumbers.is_possible_number_with_reason(number)
            if verdict == phonenumbers.ValidationResult.IS_POSSIBLE:
                return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    raise Refusal(f'"{cell}" is not one phone number with its area code, such as 818-555-0100.')


def email(cell: str) -> str | None:
    if not cell:
        return None
    first = cell.split(" ::: ")[0]  # how Google Contacts joins several
    address = re.sub(r"^[^<]*<(.*)>$", r"\1", first).lower().removeprefix("mailto:")
    if not re.fullmatch(r"[^\s@;,<>]+@[\w-]+(\.[\w-]+)+", address):
        raise Refusal(f'"{cell}" is not one email address.')
    return address


def slack_id(cell: str) -> str | None:
    if not cell:
        return None
    member = re.sub(r"^<?@([^|>]*).*", r"\1", cell)
    # In lower case and with no digit it is far more likely to be a handle, such as walter.
    is_handle = member != member.upper() and not re.search(r"\d", member)
    if is_handle or not re.fullmatch(r"[UW][A-Z0-9_]{1,30}", member.upper()):
        raise Refusal(
            f'"{cell}" is not a Slack member id such as U0123ABC. '
            "Use Copy member ID on their profile, or leave it blank and give their email."
        )
    return member.upper()
