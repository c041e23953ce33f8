"""The command record, typed or on its forms."""

import re

from handlers.alarms import reading
from handlers.alarms.roll_call import read_roll_call, require_a_finished_par
from handlers.kit import COORDINATORS, Command, Handlers, Submission
from handlers.parsing.asking import unclear
from handlers.parsing.doubts import Reason, closing_time, find_doubt, names_a_part
from handlers.parsing.tags import Tagger
from handlers.parsing.typed import unit_names
from handlers.parsing.verbs import meant_to_type
from handlers.parsing.vocabulary import Phrases, bare
from handlers.parsing.words import Words
from operations.alarms import command, worksheet
from operations.alarms.lookup import require_live, require_sent
from operations.base.access import require
from operations.base.lookup import is_unit
from operations.base.tx import Tx
from rules.alarms.layout import sector_name
from rules.refusal import Refusal
from rules.wording import listed
from storage.tables import Alarm
from views.alarms import forms
from views.blocks import Message, answer
from views.forms import Modal

SIZE_UP = ("size-up", "sizeup", "size up")
ANSWERS = ("accounted", "missing")
STEPS = (*command.STEPS, "terminate", "update", *ANSWERS, "assign", "dissolve")
PAR = "par"
SYNONYMS = {
    **dict.fromkeys(("all accounted", "all units accounted", "everyone accounted"), "accounted"),
    **dict.fromkeys(("unaccounted", "not accounted", "not all accounted"), "missing"),
    **dict.fromkeys(("transfer command to", "transfer to"), "assume"),
    "terminated": "terminate",
    "established": "establish",
}
# As on the radio, where the unit comes first: "E21 has command".
AFTER_A_NAME = Phrases({
    "assume": ["has command", "assuming command", "assumes command", "taking command", "assumes"],
    "establish": ["establishing command", "establishes command", "established command"],
    "pass": ["passing command", "passes command", "passed command"],
    "missing": ["unaccounted for", "is missing", "not accounted for"],
})  # fmt: skip
_CALL_SIGN = re.compile(r"<@\w+>|([^\W\d]([^\W\d]|[.'’-])* ){0,2}(\S*\d\S*|[\w.'’-]+)")
_COMMAND_POST = re.compile(r"(?i)\b(?:i?cp|command post)(?: is)?(?: (?:on|at))?(?= )")
UNCHANGED = "That changes nothing."
LONGEST_CALL_SIGN = 3  # words
LONGEST_SECTOR = 5  # words


def _step(tx: Tx, words: Words) -> str:
    steps = (*STEPS, *tx.profile.alarms.checklists)
    if not words or words.take(*SIZE_UP):
        return SIZE_UP[0]
    if step := words.take(*steps, *SYNONYMS, PAR):
        return SYNONYMS.get(step, step)
    lowered = [bare(word) for word in words.rest]
    for place in range(1, min(len(lowered), LONGEST_CALL_SIGN + 1)):
        if (found := AFTER_A_NAME.at(lowered, place)) and not find_doubt(
            Tagger(tx, words.rest[:place]), 0, Reason(proper=True), unit_names(words.rest[:place])
        ):
            del words.rest[place : place + found.size]
            return found.meaning
    raise Refusal(
        f'"{words.rest[0][:40]}" is not a step of command.{meant_to_type(words.rest[0], steps)} '
        f"The steps are {listed([SIZE_UP[0], *steps])}. For the form: /strike command"
    )


def _form(tx: Tx, words: Words) -> Modal | None:
    alarm, tables = reading.alarm_of(tx, words), tx.profile.alarms
    step = _step(tx, words)
    if words or step in (*ANSWERS, PAR, "pass", "dissolve"):
        return None
    if step in tables.checklists:
        require(tx, "check items off")
        return forms.checklist(alarm, step, tables.checklists[step])
    if step == "assign":
        require_live(tx, alarm, "assign divisions and groups")
        return forms.assign(tables, alarm)
    require_sent(tx, alarm, command.DOING)
    return {"terminate": forms.terminate, "update": forms.update}.get(step, forms.command)(alarm)


def _run(tx: Tx, words: Words) -> Message:
    alarm = reading.alarm_of(tx, words)
    return answer(_do(tx, alarm, _step(tx, words), words) or UNCHANGED)


def _do(tx: Tx, alarm: Alarm, step: str, words: Words) -> str:
    if step == PAR:
        require_a_finished_par(alarm, words)
        step = "accounted"
    if step not in (*SIZE_UP, *ANSWERS, "update", *tx.profile.alarms.checklists):
        _require_plain(tx, alarm, step, words)
    if step in command.STEPS:
        return _take(tx, alarm, step, words)
    if step in SIZE_UP:
        return _size_up(tx, alarm, words)
    if step == "terminate":
        return _terminate(tx, alarm, words)
    if step in ("update", *ANSWERS):
        return _update(tx, alarm, step, words)
    if step == "assign":
        return _assign(tx, alarm, words)
    if step == "dissolve":
        return worksheet.dissolve(tx, alarm, words.text())
    items = filter(None, map(str.strip, words.text().split(",")))
    return worksheet.tick(tx, alarm, step, list(items), ())


def _take(tx: Tx, alarm: Alarm, step: str, words: Words) -> str:
    words = Words(_COMMAND_POST.sub("post", words.text(), count=1))
    said = reading.parts(words, "post", "name", *(["to"] if step == "pass" else []))
    if sum(is_unit(tx, name) for name in unit_names(said[""].split())) > 1:
        raise unclear("One unit has command.", {"Open the form": f"command {alarm.code}"})
    who, to = (_call_sign(alarm, said.get(part, "")) for part in ("", "to"))
    return command.take(tx, alarm, step, who, post=said["post"], name=said["name"], to=to)


def _update(tx: Tx, alarm: Alarm, step: str, words: Words) -> str:
    if step == "update" and not (step := words.take(*ANSWERS) or ""):
        raise Refusal(
            'Begin an update with "accounted" if everyone is, or "missing" if not: '
            f"/strike command {alarm.code} update accounted fire under control"
        )
    if mark := re.fullmatch("#([0-9]{1,6})", " ".join(words.rest)):
        command.require_current(tx, alarm, int(mark[1]))
        words.edition()
    return command.update(tx, alarm, *read_roll_call(tx, alarm, step == "accounted", words))


def _require_plain(tx: Tx, alarm: Alarm, step: str, words: Words) -> None:
    """These steps end in call signs and places, which are kept as typed."""
    tagger = Tagger(tx, words.rest)
    units = [token.value for token in map(tagger.unit, range(len(words.rest[:100]))) if token]
    used = [name.rpartition("-")[2] for name in units]
    doubt = find_doubt(tagger, 0, Reason(("well",), proper=True), used) or closing_time(tagger)
    if doubt:
        form = f"command {alarm.code} {'' if step in ('pass', 'dissolve') else step}"
        raise unclear(f"{doubt.why}.", {"Open the form": form.strip()})


def _call_sign(alarm: Alarm, typed: str) -> str:
    """A unit, a name, or words that end in a number. Anything after that is not part of it."""
    who = reading.officer(typed)
    if who and not _CALL_SIGN.fullmatch(who) and not all(map(str.istitle, who.split())):
        raise unclear(
            f'"{typed}" may be more than a call sign.', {"Open the form": f"command {alarm.code}"}
        )
    return who


def _terminate(tx: Tx, alarm: Alarm, words: Words) -> str:
    said = reading.parts(words, "holding")
    named = [name for name in unit_names(said[""].split()) if is_unit(tx, name.rstrip("."))]
    if named and not said["holding"]:
        raise Refusal(
            f"That would clear every unit, {named[0]} too, so nothing was done. To keep it on "
            f"scene: /strike command {alarm.code} terminate holding {named[0]}. Or use the form: "
            f"/strike command {alarm.code} terminate"
        )
    if part := names_a_part(said[""]):
        raise unclear(
            f'"{part}" may mean that a unit stays.',
            {"Choose who stays": f"command {alarm.code} terminate"},
        )
    return command.terminate(tx, alarm, Words(said["holding"]).names(tx), said[""])


def _size_up(tx: Tx, alarm: Alarm, words: Words) -> str:
    """In the order of the radio report. The conditions come last, and may hold commas."""
    found = [part.strip() for part in words.text().split(",", len(command.SIZE_UP) - 1)]
    if len(found) < len(command.SIZE_UP):
        raise Refusal(
            f"Give the {listed(command.SIZE_UP)} with commas between, leaving any empty: "
            f"/strike command {alarm.code} size-up 2, wood frame, house, smoke showing"
        )
    found[0] = re.sub(r"(?i)(?<=\d)[- ]?(?:story|stories|floors?)$", "", found[0])
    return command.size_up(tx, alarm, dict(zip(command.SIZE_UP, found, strict=True)))


def _assign(tx: Tx, alarm: Alarm, words: Words) -> str:
    said = reading.parts(words, "supervisor", "units", "at")
    first = said[""].split()
    if "to" in first[1:-1]:  # "E25 to the roof"
        turn = first.index("to")
        first = [word for word in first[turn + 1 :] if word != "the"] + first[:turn]
    sizes = range(min(len(first), LONGEST_SECTOR), 0, -1)
    size = next((n for n in sizes if sector_name(tx.profile.alarms, " ".join(first[:n]))), None)
    names = Words(" ".join([*(first[size:] if size else ()), said["units"]])).names(tx)
    supervisor = reading.officer(said["supervisor"])
    return worksheet.assign(tx, alarm, " ".join(first[:size]), supervisor, names, said["at"])


def _command_form(tx: Tx, form: Submission) -> Message:
    alarm, _ = reading.form_alarm(tx, form)
    found = {name: form.one(name) for name in command.SIZE_UP}
    said = [command.size_up(tx, alarm, found, form.one("address"))]
    who, post, name = reading.officer(form.one("who")), form.one("post"), form.one("name")
    if who or post or name or form.one("step") == "pass":
        said.append(command.take(tx, alarm, form.one("step"), who, post=post, name=name))
    return answer(" ".join(said).strip() or UNCHANGED)


def _terminate_form(tx: Tx, form: Submission) -> Message:
    alarm, _ = reading.form_alarm(tx, form)
    return answer(command.terminate(tx, alarm, form.many("holding"), form.one("outcome")))


def _update_form(tx: Tx, form: Submission) -> Message:
    alarm, _ = reading.form_alarm(tx, form)
    return answer(command.update(tx, alarm, form.one("accounted") == "yes", form.one("report")))


def _assign_form(tx: Tx, form: Submission) -> Message:
    alarm, _ = reading.form_alarm(tx, form)
    sector, supervisor = form.one("sector"), reading.officer(form.one("supervisor"))
    return answer(
        worksheet.assign(tx, alarm, sector, supervisor, form.many("units"), form.one("where"))
    )


def _checklist_form(tx: Tx, form: Submission) -> Message:
    alarm, name = reading.form_alarm(tx, form)
    return answer(worksheet.tick(tx, alarm, name, reading.ticked(form), form.many("undone")))


HANDLERS = Handlers(
    [
        Command(
            "command",
            "command A1 establish E21 post side A",
            "An alarm's command record. Also: size-up, pass, assume, update, assign, dissolve, "
            "terminate, and each checklist by name. A step alone opens its form",
            COORDINATORS,
            run=_run,
            show=_form,
            applies=lambda profile: profile.alarms.on,
        )
    ],
    forms={
        "alarm command": _command_form,
        "alarm terminate": _terminate_form,
        "alarm update": _update_form,
        "alarm assign": _assign_form,
        "alarm checklist": _checklist_form,
    },
)
