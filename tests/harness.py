"""A dispatch center for tests: the real Bolt app, a real database, the stand-in and a still clock.

Everything runs on the test's own thread, so that when a call returns its messages have arrived.
"""

import json
import re
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace
from zoneinfo import ZoneInfo

from slack_bolt import BoltRequest
from sqlalchemy import select

from bot.clock import MovableClock
from bot.manifest import manifest
from bot.training import drill
from bot.wiring import Bot
from operations.base.lookup import every_unit
from operations.base.whereabouts import Whereabouts
from operations.overview.export import as_json, export, request_record
from storage.tables import LogEntry
from tests.remembered import check_remembered
from tests.shortcut import TwilioShortcut

LOCAL = ZoneInfo("America/Los_Angeles")
START = datetime(2026, 9, 8, 14, 0, tzinfo=LOCAL)  # a Tuesday
# A profile edit, for stories that cross a morning and are not about the agencies' input.
NO_DAILY_NAG = {'availability = { prompt = "07:30"': '# availability = { prompt = "07:30"'}


def still_clock(at=START):
    return MovableClock(lambda: at.astimezone(UTC))


def matching(messages, phrases, buttons=None):
    return [
        message
        for message in messages
        if all(phrase in message.shown for phrase in phrases)
        and (buttons is None or set(buttons) <= set(message.buttons))
    ]


class Reader:
    def messages(self):
        raise NotImplementedError

    def sees(self, *phrases, buttons=None):
        """The latest message with all these phrases and buttons."""
        found = matching(self.messages(), phrases, buttons)
        shown = "\n---\n".join(f"{m.shown} {m.buttons}" for m in self.messages()[-8:])
        assert found, f"No message has {phrases} {buttons or ''}. The last were:\n{shown}"
        return found[-1]

    def count(self, *phrases):
        return len(matching(self.messages(), phrases))


class Channel(Reader):
    def __init__(self, slack):
        self.slack = slack

    def messages(self):
        return self.slack.messages(drill.CHANNEL)

    def posts(self, *phrases):
        """Outside any thread."""
        return [m for m in matching(self.messages(), phrases) if not m.thread_ts]


class Phone:
    """Whoever holds a number, on the roster or not."""

    def __init__(self, desk, number):
        self.desk, self.slack, self.number = desk, desk.slack, number

    def got(self, kind="text"):
        """The bot's texts or calls to them, oldest first."""
        return [c for c in self.slack.phone if (c.kind, c.to) == (kind, self.number)]

    def texts(self, body):
        """The bot's first text back within ten seconds, if any."""
        before = len(self.got())
        self.slack.text(self.number, body)
        self.desk.catch_up()
        if len(self.got()) == before:
            self.desk.wait(seconds=10)
        return next((text.body for text in self.got()[before:]), None)

    def presses(self, keys, on=None, late=False):
        """What they then hear. By default, on their latest call."""
        heard = self.slack.press_keys(on or self.got("call")[-1], keys, late=late)
        self.desk.catch_up()
        return heard

    def lets_calls_go_to_voicemail(self):
        self.slack.exchange.voicemail.add(self.number)


class Member(Reader, Phone):
    """Each action returns what they were answered, as text; or the form that opened."""

    def __init__(self, desk, slack_id):
        self.desk, self.slack, self.id = desk, desk.slack, slack_id
        self.mention = f"<@{slack_id}>"
        self.written = self.reply = None

    @property
    def number(self):
        return self.slack.workspace.users[self.id].phone

    def messages(self):
        return self.slack.dms(self.id)

    @property
    def answer(self):
        return self.slack.private(self.id)[-1]

    @property
    def form(self):
        return self.slack.modal(self.id)

    def types(self, text, **how):
        return self._act(lambda: self.slack.command(self.id, text, **how))

    def clicks(self, label, on=None):
        """By default, on the latest DM that has such a button."""
        return self._act(lambda: self.slack.click(self.id, on or self.sees(buttons=[label]), label))

    def picks(self, label):
        """A button on the answer that they have just had."""
        return self.clicks(label, self.answer)

    def submits(self, answers=None):
        return self._act(lambda: self.slack.submit(self.id, answers), keep_form=True)

    def writes(self, text, **how):
        """In their DM, or `under=` any message. Returns the answer's text, if there is one."""
        return self._say(lambda: self.slack.write(self.id, text, **how))

    def mentions(self, text, **how):
        return self._say(lambda: self.slack.mention(self.id, text, **how))

    def is_heard(self, written=None):
        """Slack delivers what they last wrote: late if it was `held=True`, or else again."""
        return self._say(lambda: self.slack.deliver(written or self.written))

    def _say(self, action):
        """The answer is the bot's first message after theirs, where they wrote or to them alone."""
        before = set(self.slack.workspace.messages)
        self.written = action()
        self.desk.catch_up()
        new = [m for ts, m in self.slack.workspace.messages.items() if ts not in before]
        self.reply = next((m for m in new if self._answers(m, self.written.message)), None)
        return self.reply and self.reply.shown

    def _answers(self, message, theirs):
        if message.author or message.only_for:
            return message.only_for == self.id
        in_dm = message.channel == theirs.channel == self.slack.workspace.users[self.id].dm
        return in_dm or message.thread_ts == (theirs.thread_ts or theirs.ts)

    def _act(self, action, keep_form=False):
        if self.form and not keep_form:
            self.slack.close(self.id)
        answered, dms = len(self.slack.private(self.id)), len(self.messages())
        action()
        answers = self.slack.private(self.id)[answered:] or self.messages()[dms:]
        self.desk.catch_up()
        assert self.form or len(answers) == 1, f"Expected one answer or a form, not {answers}"
        return self.form or answers[0].shown


class Centre:
    def __init__(self, slack, clock, database_url, profile, database=None, **settings):
        self.slack, self.clock, self._database = slack, clock, database
        self.settings = drill.standin_settings(slack, database_url, profile, **settings)
        self.bot = None
        slack.install(manifest())
        self.start()
        drill.invite_everyone(self.bot.desk, slack)
        self.bot.missed.look()  # as a running bot does in its first second
        self.channel = Channel(slack)
        self.coordinator = self.member("UDISP1")

    def member(self, slack_id):
        return Member(self, slack_id)

    def phone(self, number):
        return Phone(self, number)

    def fire_chief(self, agency):
        return self.member(f"U{agency}FC")

    def bc(self, agency, shift="A"):
        return self.member(f"U{agency}BC{shift}")

    def leader(self, code="R1"):
        with self.bot.desk.glance() as tx:
            return self.member(tx.subject(code).holder("leader").slack_id)

    def start(self):
        twilio = TwilioShortcut(self.slack)
        self.bot = Bot(
            self.settings, self.clock, lambda _: drill.Inline(), False, self._database, twilio
        )
        self.slack.deliver_to(self._receive)

    def stop(self):
        self.slack.deliver_to(None)
        if self.bot:
            self.bot.desk.database.close()
        self.bot = None

    def restart(self):
        self.stop()
        self.start()
        self.catch_up()

    def catch_up(self):
        self.slack.deliver_events()
        if self.bot:
            drill.catch_up(self.bot)
        if self.slack.deliver_events() and self.bot:
            drill.catch_up(self.bot)

    def wait(self, **span):
        """If the bot is stopped, the time passes without it."""
        if self.bot:
            drill.pass_time(self.bot, self.clock, timedelta(**span))
        else:
            self.clock.move_to(self.clock() + timedelta(**span))
        if self.slack.deliver_events():
            self.catch_up()

    def skip(self, **span):
        """Straight to the end, for a story that is not about the reminders on the way."""
        self.clock.move_to(self.clock() + timedelta(**span))
        self.catch_up()

    def wait_until(self, hhmm):
        self.wait(seconds=self._seconds_to(hhmm))

    def skip_to(self, hhmm):
        self.skip(seconds=self._seconds_to(hhmm))

    def _seconds_to(self, hhmm):
        """The next time that the wall clock shows this."""
        now = self.clock().astimezone(LOCAL)
        then = now.replace(hour=int(hhmm[:2]), minute=int(hhmm[-2:]), second=0)
        then += timedelta(days=then <= now)
        return then.timestamp() - now.timestamp()

    def check_memory(self):
        if self.bot:
            with self.bot.desk.glance() as tx:
                check_remembered(tx)

    def export(self):
        with self.bot.desk.read() as tx:
            return json.loads("".join(export(tx)))

    def request(self, code="R1"):
        with self.bot.desk.glance() as tx:
            found = json.loads(as_json(request_record(tx.subject(code))))
        return SimpleNamespace(
            **found,
            agencies=sorted(engine["agency"] for engine in found["engines"]),
            units=sorted(engine["unit"] for engine in found["engines"]),
            asked=[(approval["agency"], approval["outcome"]) for approval in found["approvals"]],
        )

    def statuses(self):
        with self.bot.desk.glance() as tx:
            where = Whereabouts(tx)
            units = (unit for unit in every_unit(tx) if unit.stands_in_for is None)
            return {unit.name: where.status(unit) for unit in units if not unit.outside}

    def card(self, code="R1"):
        cards = [m for m in self.channel.posts("Requested by") if _names(m, code)]
        assert len(cards) == 1, f"{code} has {len(cards)} cards"
        return cards[0]

    def details(self, code="R1"):
        """What the card's Details button shows."""
        return self.coordinator.clicks("Details", self.card(code)).shown

    def events(self, code=None):
        with self.bot.desk.peek() as tx:
            log = tx.session.execute(select(LogEntry.event, LogEntry.subject).order_by(LogEntry.id))
            return [entry.event for entry in log if code in (None, entry.subject)]

    # Shorthand for the steps that a story is not about.

    def offer(self, **inputs):
        """Each agency's input, as typed. With `others`, that of every agency not named."""
        others = inputs.pop("others", None)
        for agency in self.bot.desk.profile.agencies:
            if words := inputs.get(agency, others):
                assert "can send" in self.enter(f"available {agency} {words}")
        self.catch_up()

    def open(self, words="planned Canyon Fire at Malibu"):
        """Returns the new request's id."""
        code = self._request(words)
        self.catch_up()
        return code

    def _request(self, words):
        said = self.enter(f"request {words}")
        assert "Requested by" in said, said
        return re.search(r"\bR\d+", said)[0]

    def approve_all(self, code="R1"):
        for agency, outcome in self.request(code).asked:
            if outcome == "pending":
                self.enter(f"approve {code} {agency or ''}")
        self.catch_up()

    def send(self, words="planned Canyon Fire at Malibu", then=()):
        code = self._request(words)
        if "waiting for approval" in self.coordinator.answer.text:
            self.catch_up()
            self.approve_all(code)
        said = self.coordinator.types(f"/strike fill {code}")
        assert "is dispatched" in said, said
        for step in then:
            self.enter(f"{step} {code}")
        if then:
            self.catch_up()
        return code

    def enter(self, words):
        """As a coordinator, leaving what it causes to be sent with whatever comes next."""
        self.slack.command(self.coordinator.id, words)
        return self.coordinator.answer.shown

    def _receive(self, body, headers):
        response = self.bot.app.dispatch(BoltRequest(body=body, headers=headers))
        return response.status, response.body


def _names(message, code):
    headline = message.shown.splitlines()[0]
    return f"({code})," in headline or headline.startswith(f"{code},")
