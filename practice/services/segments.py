"""How many segments a text takes. One character outside GSM-7 more than halves each."""

import string

_GSM = set(
    string.ascii_letters + string.digits + " \n\r!\"#$%&'()*+,-./:;<=>?@_"
    "£¥¤§¡¿èéùìòàäöñüåæøßÇØÅÆÉÄÖÑÜΔΦΓΛΩΠΨΣΘΞ"
)
_GSM_ESCAPED = set("\f^{}\\[]~|€")  # each takes the room of two


def is_gsm(body: str) -> bool:
    return set(body) <= _GSM | _GSM_ESCAPED


def segments(body: str) -> int:
    if is_gsm(body):
        return _packed([2 if each in _GSM_ESCAPED else 1 for each in body], alone=160, joined=153)
    return _packed([2 if ord(each) > 0xFFFF else 1 for each in body], alone=70, joined=67)


def _packed(widths: list[int], alone: int, joined: int) -> int:
    """Joined segments each lose room to a header, and no character is split between two."""
    if sum(widths) <= alone:
        return 1
    count, used = 1, 0
    for width in widths:
        if used + width > joined:
            count, used = count + 1, 0
        used += width
    return count
