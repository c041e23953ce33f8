"""Slack's mrkdwn: what a reader sees, who is notified, and how typed text is escaped."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

_TOKEN = r"<(?P<target>[@#!][^<>|\s]+|[a-z][a-z0-9+.-]*:[^<>|\s]+)(?:\|(?P<label>[^<>]*))?>"
_TOKENS = re.compile(_TOKEN)
_MARKS = re.compile(
    _TOKEN
    + r"|```\n?(?P<pre>[\s\S]+?)\n?```"
    + r"|`(?P<code>[^`\n]+)`"
    + r"|^(?:>|&gt;) ?(?P<quote>.*)"
    + r"|(?<![\w*])\*(?P<bold>[^*\s](?:[^*\n]*[^*\s])?)\*(?![^\W_])"
    + r"|(?<!\w)_(?P<italic>[^_\s](?:[^_\n]*[^_\s])?)_(?!\w)"
    + r"|(?<![\w~])~(?P<strike>[^~\s](?:[^~\n]*[^~\s])?)~(?![^\W_])",
    re.MULTILINE,
)
_BROADCASTS = ("channel", "here", "everyone")
_BARE_BROADCAST = re.compile(rf"(?<!\w)@({'|'.join(_BROADCASTS)})\b")
_EMOJI = str.maketrans({"👍": ":+1:", "👎": ":-1:", "👌": ":ok_hand:", "✅": ":white_check_mark:"})
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u2060"))


@dataclass(frozen=True)
class Span:
    """A run of text with one look."""

    text: str
    styles: tuple[str, ...] = ()
    href: str | None = None


def escape(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def decode(text: str) -> str:
    decoded = text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
    return decoded.translate(_INVISIBLE)


def spans(text: str, names: Mapping[str, str], styles: tuple[str, ...] = ()) -> Iterator[Span]:
    """Read mrkdwn. `names` gives the name of each user and channel id."""
    pattern = _TOKENS if {"code", "pre"} & set(styles) else _MARKS
    position = 0
    for match in pattern.finditer(text):
        if match.start() > position:
            yield Span(decode(text[position : match.start()]), styles)
        position = match.end()
        if match["target"]:
            yield _token(match["target"], decode(match["label"] or ""), names, styles)
        elif match.lastgroup in styles:
            yield Span(decode(match[0]), styles)
        elif style := match.lastgroup:
            yield from spans(match[style], names, (*styles, style))
    if position < len(text):
        yield Span(decode(text[position:]), styles)


def one_line(plain_text: str) -> str:
    """Slack does not promise that plain_text keeps its line breaks, so here it never does."""
    return plain_text.replace("\n", " ")


def rich_spans(block: Mapping[str, Any], names: Mapping[str, str]) -> Iterator[Span]:
    """Read a rich_text block, whose text is never markup."""
    for index, section in enumerate(block["elements"]):
        if index:
            yield Span("\n")
        for element in section["elements"]:
            styles = tuple(style for style, on in element.get("style", {}).items() if on)
            yield _rich_span(element, names, styles)


def _rich_span(
    element: Mapping[str, Any], names: Mapping[str, str], styles: tuple[str, ...]
) -> Span:
    match element["type"]:
        case "user":
            return _token(f"@{element['user_id']}", "", names, styles)
        case "broadcast":
            return _token(f"!{element['range']}", "", names, styles)
        case "link":
            return Span(element.get("text", element["url"]), styles, element["url"])
    return Span(element["text"].translate(_INVISIBLE), styles)


def rich_pings(block: Mapping[str, Any]) -> set[str]:
    elements = [element for section in block["elements"] for element in section["elements"]]
    return {each[key] for each in elements for key in ("user_id", "range") if key in each}


def read(text_object: Mapping[str, Any], names: Mapping[str, str]) -> str:
    """A text object as its reader sees it."""
    if text_object["type"] == "plain_text":
        return one_line(text_object["text"]).translate(_INVISIBLE)
    if text_object["type"] == "rich_text":
        return "".join(span.text for span in rich_spans(text_object, names))
    return "".join(span.text for span in spans(text_object["text"], names))


def _token(target: str, label: str, names: Mapping[str, str], styles: tuple[str, ...]) -> Span:
    sigil, name = target[0], target[1:]
    if sigil in "@#":
        return Span(sigil + names.get(name, label or name), (*styles, "mention"))
    if sigil == "!" and name in _BROADCASTS:
        return Span(f"@{name}", (*styles, "mention"))
    if sigil == "!":
        return Span(label or name, styles)
    return Span(label or decode(target), styles, href=decode(target))


def pings(text: str, *, verbatim: bool) -> set[str]:
    """User ids, and "channel", "here" or "everyone", that this mrkdwn would notify."""
    targets = [match["target"] for match in _TOKENS.finditer(text)]
    found = {target[1:] for target in targets if target[0] == "@"}
    found |= {name for name in _BROADCASTS if f"!{name}" in targets}
    if not verbatim:
        found |= set(_BARE_BROADCAST.findall(_TOKENS.sub(" ", text)))
    return found


def escape_command(text: str, people: Mapping[str, str]) -> str:
    """Typed text as Slack sends it for a command with `should_escape`."""
    if "@" not in text:
        return escape(text)
    ids = {escape(name).lower(): user_id for user_id, name in people.items()}
    known = "|".join(map(re.escape, sorted(ids, key=len, reverse=True))) or "(?!)"

    def mention(match: re.Match[str]) -> str:
        if match["formed"]:
            return f"<{match['formed']}>"
        user_id = ids.get(match["name"].lower())
        return f"<@{user_id}|{escape(people[user_id])}>" if user_id else match[0]

    formed = r"&lt;(?P<formed>@[UW]\w+(?:\|.*?)?)&gt;"
    return re.sub(rf"{formed}|(?<!\w)@(?P<name>(?i:{known}))(?!\w)", mention, escape(text))


def escape_message(text: str, people: Mapping[str, str]) -> str:
    """Typed text as Slack stores a message: mentions have no label, and emoji are names."""
    unlabeled = re.sub(r"<(@\w+)\|[^>]*>", r"<\1>", escape_command(text, people))
    return _BARE_BROADCAST.sub(r"<!\1>", unlabeled).translate(_EMOJI)
