"""What a call says, as TwiML. Every word is escaped, so none can become an instruction."""

import re
from xml.sax.saxutils import escape, quoteattr

from operations.overview.asked import Ask
from rules.profile import Profile
from views.blocks import clip

LONGEST = 900  # characters of news; twice over and escaped, it must fit in Twilio's 4,000
TWIML_LIMIT = 4000
KEY_SECONDS = 8
_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def call(profile: Profile, news: str, otherwise: str, ask: Ask | None, key_url: str) -> str:
    """Said twice. `otherwise` says how else to answer, and ends in "call"."""
    keys = ask.keys if ask and key_url else {}
    presses = "".join(f"Press {key} to {does}. " for key, (does, _) in keys.items())
    ending = f"{presses}{'Or call' if keys else otherwise} {_digits(profile.phone)}."
    room = LONGEST
    while True:
        say = _say(f"This is {profile.name} Strike Desk. {clip(news, room)} {ending}")
        speech = f'{say}<Pause length="1"/><Say>Again.</Say>{say}'
        if keys:
            gather = f'numDigits="1" timeout="{KEY_SECONDS}" action={quoteattr(key_url)}'
            speech = f"<Gather {gather}>{speech}</Gather>"
        twiml = f"<Response>{speech}</Response>"
        if len(twiml) <= TWIML_LIMIT or room < 10:
            return twiml
        room //= 2


def last_words(text: str) -> str:
    return f"<Response>{_say(clip(text, LONGEST // 2))}<Hangup/></Response>"


def refusal(profile: Profile, why: str) -> str:
    return last_words(f"{clip(why.partition('/strike')[0], 300)} Call {_digits(profile.phone)}.")


def _say(text: str) -> str:
    return f"<Say>{escape(_NOT_XML.sub(' ', text))}</Say>"


def _digits(number: str) -> str:
    """So that it is read a digit at a time."""
    return ", ".join(" ".join(group) for group in re.findall(r"\d+", number))
