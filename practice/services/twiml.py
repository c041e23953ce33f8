"""The part of TwiML that the bot uses: what is said, and where a key press goes."""

from dataclasses import dataclass
from itertools import takewhile
from urllib.parse import urlsplit
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree  # type: ignore[import-untyped]

from practice.services.exchange import TwilioError

WORDS_A_SECOND = 2.5
_MAY_HOLD = {"Response": {"Say", "Pause", "Gather", "Hangup"}, "Gather": {"Say", "Pause"}}


@dataclass(frozen=True)
class Gather:
    action: str
    most_digits: int | None
    finish_key: str

    def digits(self, keys: str) -> str:
        return "".join(takewhile(lambda key: key != self.finish_key, keys))[: self.most_digits]


@dataclass(frozen=True)
class Script:
    spoken: str
    gather: Gather | None
    seconds: float  # if no key is pressed


def read(twiml: str) -> Script:
    try:
        root = ElementTree.fromstring(twiml)
    except (ParseError, DefusedXmlException) as error:
        raise TwilioError(400, 12100, f"The TwiML is not well formed: {error}") from None
    if root.tag != "Response":
        raise TwilioError(400, 12100, "TwiML starts with <Response>")
    _check_nesting(root)
    verbs = list(takewhile(lambda verb: verb.tag != "Hangup", root.iter()))
    spoken = " ".join(verb.text or "" for verb in verbs if verb.tag == "Say")
    gathers = [_gather(verb) for verb in verbs if verb.tag == "Gather"]
    seconds = len(spoken.split()) / WORDS_A_SECOND + sum(map(_silence, verbs))
    return Script(spoken, gathers[0] if gathers else None, seconds)


def _check_nesting(root: Element) -> None:
    for parent in root.iter():
        for child in parent:
            if child.tag not in _MAY_HOLD.get(parent.tag, ()):
                raise TwilioError(400, 12200, f"<{child.tag}> is not taken in <{parent.tag}>")


def _gather(verb: Element) -> Gather:
    action = urlsplit(verb.get("action", ""))
    if action.scheme not in ("http", "https") or not action.hostname:
        raise TwilioError(400, 11100, "A <Gather> needs an absolute action URL")
    if verb.get("method", "POST") != "POST" or "dtmf" not in verb.get("input", "dtmf"):
        raise TwilioError(400, 12200, "The stand-in gathers only key presses, by POST")
    most = _number(verb, "numDigits", 0) or None
    return Gather(verb.attrib["action"], most, verb.get("finishOnKey", "#"))


def _silence(verb: Element) -> int:
    if verb.tag == "Gather":
        return _number(verb, "timeout", 5)
    return _number(verb, "length", 1) if verb.tag == "Pause" else 0


def _number(verb: Element, name: str, usual: int) -> int:
    if not (text := verb.get(name, str(usual))).isdecimal():
        raise TwilioError(400, 12200, f"{name} of <{verb.tag}> is not a whole number")
    return int(text)
