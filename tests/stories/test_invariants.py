"""Random commands, clicks, waits and restarts, with every invariant checked after each.

For a longer search: STRIKEDESK_SEEDS=100 pytest tests/stories/test_invariants.py
"""

import os
import random
import re
from contextlib import suppress

import pytest

from bot.training import drill
from operations.base.lookup import all_units
from operations.staffing.readiness import vacancies
from operations.staffing.rotation import next_up, numbers_in_use
from rules.refusal import Refusal
from storage.tables import Approval
from tests.invariants import ORDER, check_invariants
from tests.witness import Witness

SEEDS = int(os.environ.get("STRIKEDESK_SEEDS", "1"))
STEPS = 80
PLACES = ["Malibu", "Altadena", "Corona", "Chico", "Ojai"]
NEXT_STEP = {
    "open": "fill {}",
    "dispatched": "enroute {}",
    "enroute": "arrived {}",
    "arrived": "release {}",
    "released": "home {}",
    "cancelled": "home {}",
    "home": "home {} {}",
}


class Day:
    """Each move is one thing that somebody might do, sensible or not."""

    def __init__(self, desk, seed, folder):
        self.desk, self.random, self.trail = desk, random.Random(seed), []
        self.moves = {
            self.request: 4,
            self.advance: 14,
            self.answer: 6,
            self.change_team: 5,
            self.step_back: 3,
            self.offer: 3,
            self.click_anything: 5,
            self.on_assignment: 3,
            self.wait: 3,
            self.restart: 1,
            self.cancel_on_the_road: 2,
            self.correct: 3,
            self.second_thoughts: 4,
            self.import_roster: 1,
            self.long_wait: 2,
        }
        self.witness, self.folder = Witness(desk), folder
        with desk.bot.desk.read() as tx:
            self.units = [(u.agency, u.name) for u in all_units(tx) if u.kind == "engine"]
        self.look()

    def play(self):
        move = self.random.choices(list(self.moves), list(self.moves.values()))[0]
        move()
        if move in (self.click_anything, self.wait, self.long_wait, self.restart):
            self.witness.watch()
        self.look()

    def look(self):
        with self.desk.bot.desk.read() as tx:
            check_invariants(tx)
            self.active = tx.active_requests()
            self.next_up, self.in_use, self.fresh = (
                next_up(tx),
                numbers_in_use(tx),
                tx.centre.fresh_turn,
            )
            self.latest = self.active[-1].id if self.active else 1

    def type(self, words):
        self.trail.append(words)
        said = self.desk.coordinator.types(words)
        self.trail[-1] += f"  ->  {str(said)[:90]!r}"
        self.witness.watch(back_timed=" ago" in words)
        return said

    def pick(self, choices):
        return self.random.choice(list(choices))

    def some_request(self):
        return self.pick(self.active) if self.active else None

    def request(self):
        need = self.pick(["planned", "planned", "immediate"])
        extra = self.pick(["", "", "", "", "closest", "type 3", "send 2 engines", "report in 9h"])
        expected, in_use, fresh, known = self.next_up, self.in_use, self.fresh, self.active
        self.type(f"request {need} Fire {len(self.trail)} at {self.pick(PLACES)} {extra}")
        self.look()
        if need == "planned" and not extra and expected:
            (new,) = [r for r in self.active if r.id not in {old.id for old in known}]
            assert (new.turn, new.team) == expected
            assert {ORDER[turn % len(ORDER)] for turn in range(fresh, new.turn)} <= in_use

    def advance(self):
        request = self.some_request()
        if request and request.state == "open" and not request.engines:
            self.type(f"cancel {request.code}")
        elif request and request.pending and self.random.random() < 0.7:
            self.answer()
        elif request:
            short = request.state == "open" and vacancies(self.desk.bot.desk.profile, request)
            straggler = request.away[0].label if request.away else ""
            words = NEXT_STEP[request.state].format(request.code, f'"{straggler}"')
            if request.state == "open":
                words += " short anyway urgent" if short else " anyway confirmed"
            elif self.random.random() < 0.1:
                words += " 15m ago"
            self.type(words)

    def answer(self):
        if waiting := [request for request in self.active if request.pending]:
            request = self.pick(waiting)
            for approval in request.pending:
                verb = self.pick(["approve"] * 5 + ["deny"])
                part = ""
                if verb == "approve" and approval.asked and self.random.random() < 0.25:
                    name = self.pick(approval.asked)["name"]
                    part = self.pick([f"only {name}", f"but not {name}", "only 1"])
                self.type(f"{verb} {request.code} #{approval.id}.{approval.version} {part}")

    def change_team(self):
        if (request := self.some_request()) and request.working:
            seat = self.pick(request.working)
            off, (agency, on) = seat.unit.code if seat.unit else seat.post, self.pick(self.units)
            on = f"{agency}-{on}" if seat.unit else f"<@U{agency}BCA>"
            reason = self.pick(["", "agreed by phone"])
            changes = [f"swap {{}} {off} {on} {reason}"] * 3 + [f"add {{}} {on} {reason}"]
            changes += [
                f"drop {{}} {off}",
                f"release {{}} {off}",
                f"home {{}} {off}",
                f"ask {{}} {agency}",
            ]
            self.type(self.pick(changes).format(request.code))

    def step_back(self):
        number = self.random.randint(max(self.latest - 4, 1), self.latest + 1)
        self.type(
            self.pick(
                [f"undo R{number}"] * 3 + [f"cancel R{number}", f"next {self.pick(ORDER)} agreed"]
            )
        )

    def offer(self):
        agency, unit = self.pick(self.units)
        self.type(f"available {agency} " + self.pick(["all", "all", "same", "none", unit]))

    def on_assignment(self):
        if request := self.some_request():
            place, (agency, _) = self.pick(PLACES), self.pick(self.units)
            words = [
                *[f"reassign {{}} Fire {len(self.trail)}B at {place}"] * 3,
                "proceed {}",
                "stay {}",
                "ask {}",
                "relief {} tired",
            ]
            words += [f"backfill {{}} {agency} {answer}" for answer in ("done", "in 3h", "mine")]
            self.type(
                self.pick([*words, "relieved {} agreed", "checkin {} well"]).format(request.code)
            )

    def cancel_on_the_road(self):
        if sent := [r for r in self.active if r.state in ("dispatched", "enroute")]:
            words = ["cancel {}", "cancel {} 5m ago", "release {}", "release {} turned back"]
            self.type(self.pick(words).format(self.pick(sent).code))

    def correct(self):
        if request := self.some_request():
            facts = [f"at {self.pick(PLACES)}"] * 3 + ["county Ventura because the order says"]
            facts += [f"severity {self.pick(['low', 'high'])}", "kind timber", "report in 6h"]
            self.type(f"correct {request.code} {self.pick(facts)}")

    def second_thoughts(self):
        """A step, its undo, and the same step again."""
        steps, typed = self.steps_recorded(), len(self.trail)
        self.pick([self.advance, self.change_team, self.cancel_on_the_road, self.correct])()
        for code, record in self.steps_recorded().items():
            if record != steps.get(code) and len(self.trail) == typed + 1:
                words, done = self.trail[-1].partition("  ->")[0], self.witness.outline()
                if "Taken back" in self.type(f"undo {code}"):
                    self.type(self.as_it_is_now(words))
                    assert differences(done, self.witness.outline()) == []

    def as_it_is_now(self, words):
        """A question whose answer is taken back is put afresh, with new buttons."""
        if not (old := re.search(r"#(\d+)\.\d+", words)):
            return words
        with self.desk.bot.desk.read() as tx:
            was = tx.session.get(Approval, int(old[1]))
            now = [a for a in was.request.pending if (a.kind, a.agency) == (was.kind, was.agency)]
            return words.replace(old[0], f"#{now[0].id}.{now[0].version}") if now else words

    def steps_recorded(self):
        with self.desk.bot.desk.read() as tx:
            return {request.code: tx.subject(request.code).undo for request in self.active}

    def import_roster(self):
        """The sample roster, with one unit gone or retyped and one officer promoted."""
        units, people = (path.read_text() for path in drill.sample_rosters("verdugo"))
        agency, unit = self.pick(self.units)
        changed = self.pick(["", rf"{agency},{unit},engine,3,\1\n", r"\g<0>"])
        units = re.sub(rf"{agency},{unit},engine,1,(.*)\n", changed, units)
        people = re.sub(rf"(?i)battalion chief(,.*U{agency}BCA)", r"deputy chief\1", people)
        self.trail.append(f"import {agency} {unit} as {changed}")
        files = [self.folder / "units.csv", self.folder / "people.csv"]
        for file, text in zip(files, (units, people), strict=True):
            file.write_text(text)
        with suppress(Refusal):
            drill.load_roster(self.desk.bot.desk, files)
        self.desk.catch_up()
        self.witness.watch()

    def long_wait(self):
        hours = self.pick([6, 26, 120])
        self.trail.append(f"skip {hours} hours")
        self.desk.skip(hours=hours)
        self.witness.watch()
        if self.random.random() < 0.8:
            self.trail.append("everyone offers all")
            self.desk.offer(others="all")

    def click_anything(self):
        """Any button ever posted, however old, pressed by whoever can see it."""
        messages = [m for m in self.desk.slack.workspace.messages.values() if m.buttons]
        if messages:
            message = self.pick(messages[-self.pick([10, 200]) :])
            user = message.only_for or self.desk.slack.workspace.channels[message.channel].user
            label = self.pick(message.buttons)
            if "map" not in label.lower() and message.buttons.count(label) == 1:
                self.trail.append(f"{user} clicks {label} on {message.text[:60]!r}")
                self.desk.member(user or "UDISP2").clicks(label, message)

    def wait(self):
        minutes = self.pick([1, 6, 20, 45, 130])
        self.trail.append(f"wait {minutes}")
        self.desk.wait(minutes=minutes)

    def restart(self):
        minutes = self.pick([0, 40, 600])
        self.trail.append(f"down for {minutes}")
        self.desk.stop()
        self.desk.wait(minutes=minutes)
        self.desk.restart()


class DayWithAlarms(Day):
    """The same day, with local incidents competing for the same units."""

    def __init__(self, desk, seed, folder):
        super().__init__(desk, seed, folder)
        self.moves |= {self.alarm: 4, self.work_alarm: 16, self.take_from_alarm: 2}

    def look(self):
        super().look()
        with self.desk.bot.desk.read() as tx:
            self.alarms = {
                a.code: (bool(a.waiting), [s.unit.code for s in a.held]) for a in tx.live_alarms()
            }

    def alarm(self):
        kind = self.pick(["structure", "vehicle", "wildland", "medical", "mva", "rescue", "hazmat"])
        town, water = self.pick(["Alhambra", "Glendale", "San Marino"]), self.pick(["", "hydrants"])
        self.type(f"alarm {kind} at {len(self.trail)} Main St, {town} {water}")

    def work_alarm(self):
        if not self.alarms:
            return self.alarm()
        code, (waiting, units) = self.pick(self.alarms.items())
        own, other = self.pick(units or ["E21"]), "-".join(self.pick(self.units))
        steps = ["fill"] * (14 if waiting else 1) + ["next", "undo", "cancel", "clear all"]
        steps += [f"swap {own} {other}", f"add {other}", f"drop {own}", f"clear {own}"]
        steps += [f"arrived {own}", f"task force {self.pick(['rit', 'water', 'brush', 'ems'])}"]
        steps += ["correct at 1 Elm St, Arcadia hydrants"]
        orders = [f"{verb} {own}" for verb in ("establish", "pass", "assume", "terminate holding")]
        orders += ["accounted", "terminate out", f"assign roof {own}", f"assign rit {own}"]
        words = [f"alarm {code} {step}" for step in steps] + [f"command {code} {o}" for o in orders]
        return self.type(self.pick([*words, f"mayday {code}", *[f"mayday {code} cleared"] * 2]))

    def take_from_alarm(self):
        taken = [unit for _, units in self.alarms.values() for unit in units]
        if taken and (request := self.some_request()) and request.engines:
            self.type(
                f"swap {request.code} {request.engines[0].unit.code} {self.pick(taken)} urgent"
            )


def differences(old, new, path=""):
    if isinstance(old, tuple):
        old, new = dict(enumerate(old)), dict(enumerate(new))
    if not isinstance(old, dict):
        return [] if old == new else [f"{path}: {old} became {new}"]
    return [
        d for key in old | new for d in differences(old.get(key), new.get(key), f"{path}/{key}")
    ]


@pytest.mark.parametrize("seed", range(SEEDS))
def test_no_run_of_events_breaks_an_invariant(desk, seed, tmp_path):
    day = Day(desk, seed, tmp_path)
    try:
        day.request()
        for _ in range(STEPS):
            day.play()
    finally:
        print("\n".join(day.trail))
    assert len(day.trail) > STEPS // 4


@pytest.mark.parametrize("seed", range(max(SEEDS // 2, 1)))
def test_alarms_among_the_teams_break_none_either(desk, seed, tmp_path):
    day = DayWithAlarms(desk, seed, tmp_path)
    try:
        for _ in range(STEPS):
            day.play()
    finally:
        print("\n".join(day.trail))
    assert "alarm dispatched" in desk.events()
