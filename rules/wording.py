"""Small pieces of English."""

import re
from collections.abc import Iterable, Sequence


def listed(items: Iterable[str], joiner: str = "and") -> str:
    *rest, last = list(items) or [""]
    return f"{', '.join(rest)} {joiner} {last}" if rest else last


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def sentence(text: str) -> str:
    """Capitalizes the first letter only, which str.capitalize does not."""
    return text[:1].upper() + text[1:]


def few(lines: Sequence[str], most: int) -> list[str]:
    if len(lines) <= most:
        return list(lines)
    return [*lines[:most], f"And {len(lines) - most} more."]


def some(names: Sequence[str], most: int = 12) -> str:
    if len(names) <= most:
        return listed(names)
    return listed([*names[:most], f"{len(names) - most} more"])


def with_article(noun: str) -> str:
    return f"an {noun}" if noun[:1].casefold() in "aeiou" else f"a {noun}"


def in_a_sentence(label: str) -> str:
    """Without its opening capital, unless it opens with initials."""
    return label if label[:2].isupper() else label[:1].lower() + label[1:]


def phone_text(number: str) -> str:
    """As (818) 555-0100. A number from elsewhere stays as it is stored."""
    return re.sub(r"^\+1(\d{3})(\d{3})(\d{4})$", r"(\1) \2-\3", number)


def with_period(text: str) -> str:
    return text if not text or text.rstrip('")').endswith((".", "?", "!", ":", "…")) else f"{text}."


def at_place(place: str) -> str:
    """As it follows an incident's name: at Malibu, but near Hemet."""
    return place if place.casefold().startswith(("near ", "off ")) else f"at {place}"


def because(reason: str) -> str:
    """In quotes, which say that it is only a reason."""
    return f'because "{reason.replace(chr(34), chr(39))}"' if reason else ""
