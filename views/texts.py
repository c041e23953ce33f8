"""The words of a text. Two segments is the aim, so what can be left out is."""

import re
from collections.abc import Sequence

from operations.overview.asked import Ask
from operations.teams.yeses import (
    can_be_taken_back,
    incident_of,
    is_superseded,
    objected_yeses,
    open_to_fewer,
    what_a_withdrawal_does,
    what_it_was_for,
)
from rules.refusal import Refusal, Unsure
from rules.wording import with_period
from storage.tables import Approval
from views.blocks import Message, clip
from views.scene import Scene

TWO_SEGMENTS = 306
MOST_WAYS = 3
LONGEST = 1500  # Twilio takes 1,600
# One character outside the GSM alphabet would more than halve every segment.
_PLAIN = str.maketrans(
    {
        "–": "-",
        "—": "-",
        "’": "'",
        "‘": "'",
        "“": '"',
        "”": '"',
        "•": "-",
        "·": "-",
        "|": "-",
        "…": "...",
    }
)
_POINTS_TO_HELP = re.compile(r" (For the list:|See) /strike help\.?")
_BUTTONS_MARKS = re.compile(r'#[0-9.]+ ?|"| suggested$')


class Unabridged(Message):
    """An answer that is worth more than two segments."""


def fitted(needed: str, optional: Sequence[str] = (), ending: str = "") -> str:
    """As much of `optional` as fits between the two."""
    text, ending = clip(_plain(needed), LONGEST - len(ending) - 4).translate(_PLAIN), _plain(ending)
    for sentence_ in (with_period(_plain(each)) for each in optional):
        if len(f"{text} {sentence_} {ending}") <= TWO_SEGMENTS:
            text += f" {sentence_}"
    return f"{text} {ending}".strip()


def answer(message: Message, yeses: Sequence[Approval] = ()) -> str:
    """Whatever was asked, it ends with how to settle any of their `yeses` that is in doubt."""
    held = " ".join(standing_yeses([yes for yes in yeses if yes.doubt]))
    limit = LONGEST if isinstance(message, Unabridged) else TWO_SEGMENTS - 2
    return fitted(clip(message.headline, limit), message.lines[1:3], held)


def refusal(
    scene: Scene, refused: Refusal, asks: Sequence[Ask], yeses: Sequence[Approval] = ()
) -> str:
    """A text has no buttons, so it says what to reply in their place."""
    said = with_period(_POINTS_TO_HELP.sub("", str(refused)))
    questions = [question(scene, ask) for ask in asks if ask.approval and ask.hint]
    if not isinstance(refused, Unsure):
        still_open = [f"Still open: {each}" for each in questions if each not in said]
        return fitted(" ".join([said, *still_open, *standing_yeses(yeses)]))
    if questions:
        said = said.partition(" May ")[0]
    commands = [
        f"For '{label}', reply: {_to_text(command)}."
        for place, (label, command) in enumerate(refused.choices.items())
        if place < MOST_WAYS or command.startswith("oos ")  # a breakdown is never cut off
    ]
    hints = [f"{ask.hint}." for ask in asks if ask.hint and not ask.approval]
    offered = {command for ask in asks for command in ask.buttons.values()}
    is_a_hint_enough = len(asks) == 1 and offered.issuperset(refused.choices.values())
    ways = commands if commands and not is_a_hint_enough else hints[:MOST_WAYS]
    ways += standing_yeses(yeses)
    return fitted(" ".join([said, *questions, *ways]), [f"Center: {scene.profile.phone}."])


def _to_text(command: str) -> str:
    """A reason keeps its quotes, or it would be asked about again."""
    head, because, reason = command.partition(' because "')
    return f"{_BUTTONS_MARKS.sub('', head).strip()}{because}{reason}"


def question(scene: Scene, ask: Ask) -> str:
    how = ask.hint or f"After five wrong codes, answer in Slack or call {scene.profile.phone}"
    asked = ask.approval
    if asked and ask.hint and len(asked.asked) > 1:
        how += f". For some: APPROVE {asked.codes[-1]} only UNITS"
    return f"{asked.question if asked else ''} {how}.".strip()


def standing_yeses(yeses: Sequence[Approval]) -> list[str]:
    standing = (yes for yes in yeses if yes.doubt or not is_superseded(yes))
    return [_how_to_change(yes) for yes in standing if yes.codes]


def _how_to_change(yes: Approval) -> str:
    incident, code = incident_of(yes), yes.codes[-1]
    if objected_yeses(yes):
        does = what_a_withdrawal_does(yes)
        return f"To let the yes for {incident} stand again{does}, reply WITHDRAW OBJECTION {code}."
    how = "take your yes back" if can_be_taken_back(yes) else "object"
    if yes.doubt:
        fewer = f"For fewer: APPROVE {code} only UNITS. " if open_to_fewer(yes) else ""
        gone = "" if can_be_taken_back(yes) else ", but nobody is called back"
        return (
            f"Nothing more goes to {incident} for now{gone}. "
            f"To {how}, reply DENY {code}. "
            f"{fewer}If your yes stands, reply APPROVE {code}."
        )
    return f"The yes for {what_it_was_for(yes)} stands. To {how}, reply DENY {code}."


def _plain(text: str) -> str:
    return " ".join(text.replace("/strike ", "").translate(_PLAIN).split())
