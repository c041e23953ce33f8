"""A Mayday. Its details are never a reason to refuse one."""

import re

from handlers.alarms import reading
from handlers.kit import ANYONE, Command, Handlers, Submission
from handlers.parsing.words import Words
from handlers.urgent import own_team, send_urgent
from operations.alarms import mayday
from operations.alarms.lookup import CODE, find_alarm
from operations.base.access import require
from operations.base.tx import Tx
from rules.refusal import Unsure
from storage.tables import Alarm, Request
from views.alarms import forms, prompts
from views.blocks import Message
from views.forms import Modal

_TALK = re.compile(
    r"""(?ix)
    (?P<ends> ^(cancel|clear|end|terminate|disregard)\b(\ \S+){0,2}\ mayday\W*(\ A\d+)?$)
    | \b(no|not|any|if|false)\ (an?\ |the\ )?mayday
    | ^(was|is|are|were|did|does|do|has|have|what|who|how|why|when|where)\b.*mayday
    | mayday\ (A\d+\ )?(drill|test|training|exercise|tomorrow)\b
    | ^mayday(\ A\d+)?\ ?\?$
    """
)
_REPEATED = re.compile(r"(?i)^(?:mayday\b\W*)+")  # it is said three times
_STEP = re.compile(r"(?i)(details|steps|cleared|clear|another|call)(?: ([1-9][0-9]{0,8}))?\.?")


def require_a_call(text: str) -> None:
    """Talk about a Mayday is not one. Any other wording is."""
    if match := _TALK.search(text):
        code = next((word for word in text.split() if CODE.fullmatch(word)), "")
        choices = {"Call a Mayday": f"mayday {code}".strip()}
        if match["ends"]:
            choices = {"The Mayday is cleared": f"mayday {code} cleared"} | choices
        raise Unsure("No Mayday was called or cleared. For an emergency, use the radio.", choices)


def _step(words: Words) -> tuple[str, int | None]:
    """Only where it is all that was typed: "clear the roof" calls a Mayday, and ends none."""
    match = _STEP.fullmatch(" ".join(words.rest))
    return (match[1].lower(), int(match[2]) if match[2] else None) if match else ("", None)


def _form(tx: Tx, words: Words) -> Modal | None:
    typed, (step, number) = reading.code(words), _step(words)
    if step not in ("details", "steps"):
        return None
    require(tx, "keep the Mayday record")
    alarm = find_alarm(tx, typed)
    if step == "steps":
        return forms.mayday_steps(tx.profile.alarms, alarm, mayday.which(alarm, number))
    return forms.mayday_details(alarm, mayday.which(alarm, number))


def _run(tx: Tx, words: Words) -> Message:
    thread = tx.heard.topic.code if isinstance(tx.heard.topic, Alarm) else None
    typed, (step, number) = reading.code(words) or thread, _step(words)
    if not (typed or step.startswith("clear")) and _is_for_no_alarm(tx, words):
        return send_urgent(tx, words, is_a_mayday=True)
    call = mayday.unplaced(tx, number) if typed and step == "call" else None
    if not (call or step.startswith("clear")) and (live := _in_doubt(tx, typed)):
        return prompts.which_mayday(live, **mayday.declare_unplaced(tx, words.text(), typed))
    alarm = find_alarm(tx, typed)
    if step.startswith("clear"):
        mayday.clear(tx, alarm, number := mayday.which(alarm, number))
    elif step == "another":
        number = mayday.declare(tx, alarm, further=number or len(alarm.maydays) + 1)
    elif words.take("another", "second", "2nd", "third", "new"):
        words.take("mayday")
        number = mayday.declare(tx, alarm, _details(words.text()), len(alarm.maydays) + 1)
    else:
        details = _details(call.data["heard"] if call else words.text())
        number = mayday.declare(tx, alarm, details, call=call)
    return prompts.mayday(tx, alarm, number)


def _is_for_no_alarm(tx: Tx, words: Words) -> bool:
    """None is open; or it is from a team on the road, or about one."""
    team = own_team(tx)
    is_a_teams = (team and team.dispatched_at) or isinstance(tx.heard.topic, Request)
    return bool(not tx.live_alarms() or is_a_teams or Words(" ".join(words.rest[:4])).team(tx))


def _in_doubt(tx: Tx, typed: str | None) -> list[Alarm]:
    """The open alarms, unless it is plain which of them is meant."""
    live, named = tx.live_alarms(), CODE.fullmatch(typed or "")
    plain = any(alarm.id == int(named[1]) for alarm in live) if named else len(live) == 1
    return [] if plain else live


def _details(text: str) -> dict[str, str]:
    text = _REPEATED.sub("", text)
    said = reading.parts(Words(text), *mayday.DETAILS)
    if said.pop("") or not any(said.values()):
        return {"heard": text}
    return said | {"unit": reading.officer(said["unit"])}


def _submitted(tx: Tx, form: Submission) -> Message:
    alarm, about = reading.form_alarm(tx, form)
    number = mayday.which(alarm, reading.number(Words(about)))
    details = {name: form.one(name) for name in mayday.DETAILS}
    details["unit"] = reading.officer(details["unit"])
    mayday.record(tx, alarm, number, details, reading.ticked(form), form.many("undone"))
    return prompts.mayday(tx, alarm, number)


HANDLERS = Handlers(
    [
        Command(
            "mayday",
            "mayday A1",
            "Stamps the time and tells the channel; it is never a substitute for the radio. Add "
            "location, unit, name, air and resources, each after its word. A coordinator ends it: "
            "mayday A1 cleared",
            ANYONE,
            run=_run,
            show=_form,
            applies=lambda profile: profile.alarms.on,
        )
    ],
    forms={"alarm mayday": _submitted},
)
