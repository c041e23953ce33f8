"""Someone who watches a Verdugo day from outside, and keeps an account of their own.

They read the export, Slack, the words of each question and the F-42. They call no rule.
"""

import re
from collections import defaultdict
from datetime import datetime, timedelta

from sqlalchemy import select

from operations.paperwork.deployment import deployment
from storage.tables import Approval, Outbox
from tests.invariants import REGION_I
from tests.paperwork.kit import rows
from views.paperwork.worksheets import as_csv

LEFT_AFTER = timedelta(minutes=10)
TERMS = {"Type": "kind", "Severity": "severity"}
ON_ORDER = ("dispatched", "enroute", "arrived")


def at(text):
    return text and datetime.fromisoformat(text)


def label(seat):
    return f"{seat['agency']} {seat['name']}" if seat["post"] == "unit" else seat["name"]


def on_order(request):
    """By their place among its seats."""
    return {
        place: seat
        for place, seat in enumerate(request["seats"])
        if request["state"] in ON_ORDER and seat["dispatched_at"] and not seat["dropped"]
        if not seat["released_at"] and not seat["home_at"]
    }


class Witness:
    def __init__(self, desk):
        self.desk, self.logged, self.requests = desk, 0, {}
        self.sent = {}  # (request, seat's place) -> when it was first seen on the order
        self.gone = {}  # the same -> "reported" or "presumed"
        self.allowed = set()  # who had a yes for where, which an undo may restore as it was

    def watch(self, back_timed=False):
        """`back_timed` says that the last step gave an earlier time, and so rewrote the past."""
        export = self.desk.export()
        news, self.logged = export["log"][self.logged :], len(export["log"])
        self.statuses = {f"{u['agency']} {u['unit']}": u["status"] for u in export["units"]}
        before, self.requests = self.requests, {r["id"]: r for r in export["requests"]}
        for code, request in self.requests.items():
            events = {entry["event"] for entry in news if entry["request"] == code}
            self._follow(request, events, back_timed)
            if request != before.get(code):
                self._each_seat_sent_has_a_yes(request, before.get(code), "undone" in events)
                self._last_messages_agree(request)
                self._pay_runs_from_leaving_to_home(request)
        self._nobody_away_is_recommended(export)

    def _follow(self, request, events, back_timed):
        code, now, ordered = request["id"], self.desk.clock(), on_order(request)
        legs = [*request["earlier"], request]
        reported = any(leg["enroute_at"] or leg["arrived_at"] for leg in legs)
        for place, seat in enumerate(request["seats"]):
            key = code, place
            taken_back = "undone" in events and self.gone.get(key) == "reported"
            if seat["home_at"] or taken_back or (back_timed and events):
                self.gone.pop(key, None)
            if place not in ordered:
                self.sent.pop(key, None)
            elif now >= max(self.sent.setdefault(key, now), at(seat["started_at"])) + LEFT_AFTER:
                self.gone[key] = "presumed"
            elif reported:
                self.gone.setdefault(key, "reported")

    def _nobody_away_is_recommended(self, export):
        wanted = defaultdict(set)
        for request in export["requests"]:
            for seat in request["seats"] if request["state"] in ("open", *ON_ORDER) else ():
                if not (seat["dropped"] or seat["released_at"] or seat["home_at"]):
                    wanted[label(seat)].add(request["id"])
        for alarm in export["alarms"]:
            for unit in (unit for unit in alarm["units"] if unit["held"]):
                wanted[f"{unit['agency']} {unit['unit']}"].add(alarm["id"])
        for code, place in self.gone:
            who = label(self.requests[code]["seats"][place])
            assert wanted[who] <= {code}, f"{who} is away with {code}, and on {wanted[who]}"
            assert self.statuses.get(who, "out") in ("out", "returning"), f"{who} of {code}"

    def _each_seat_sent_has_a_yes(self, request, before, undone):
        ordered, was = on_order(request), on_order(before) if before else {}
        moved = before and (before["place"], before["incident"]) != (
            request["place"],
            request["incident"],
        )
        for agency in {s["agency"] for place, s in ordered.items() if moved or place not in was}:
            own = {place: label(s) for place, s in ordered.items() if s["agency"] == agency}
            fresh = {name for place, name in own.items() if moved or place not in was}
            answers = self._answers(request, agency)
            where = f"{agency} on {request['id']}"
            last = answers[-1] if answers else {"asked": [], "granted": []}
            # An undo may put back whoever had gone before the no, which was about another place.
            had_gone = before and before["dispatched_at"] and not moved
            here = f"{request['place']}, {request['county']} County"
            is_elsewhere = had_gone and answers and here not in last["facts"]
            if not is_elsewhere and (refused := set(last["asked"]) - set(last["granted"])):
                assert last["by_count"] or not fresh & refused, f"{where} goes against a no"
                assert len(own) <= len(answers[-1]["granted"]), (
                    f"{where} sends more than its no left"
                )
            trip = request["id"], request["incident"], request["place"], frozenset(own.values())
            is_far = request["county"] not in REGION_I or request["miles"] > 250
            if is_far and not (undone and trip in self.allowed):
                assert any(_covers(yes, request, own) for yes in answers), f"{where} has no yes"
                self.allowed.add(trip)

    def _answers(self, request, agency):
        """That chief's, about this incident, each with the facts that they were shown."""
        with self.desk.bot.desk.read() as tx:
            asked = select(Approval).where(Approval.request_id == int(request["id"][1:]))
            facts = [
                {"facts": " ".join(each.facts), "by_count": each.is_by_count}
                for each in tx.session.scalars(asked.order_by(Approval.id))
            ]
        return [
            answer | shown
            for answer, shown in zip(request["approvals"], facts, strict=True)
            if answer["agency"] == agency and answer["outcome"] in ("approved", "denied", "expired")
            if re.search(rf" to {request['incident']}( as well)?\?", answer["question"])
        ]

    def _last_messages_agree(self, request):
        ordered = on_order(request).values()
        for person, message in self._last_messages(request).items():
            said, where = message.shown.splitlines()[0], f"{person.name} about {request['id']}"
            own = [seat for seat in ordered if seat["name"] == person.name]
            theirs = [seat for seat in ordered if seat["agency"] in person.agencies]
            if said.startswith("Dispatch:"):
                assert own if "you are" in said else theirs, f"{where}: {said}"
                assert request["place"] in message.shown, f"{where}: {said}"
            if re.search(rf"{request['team']}( to .*)? is canceled", said):
                assert request["state"] == "cancelled", f"{where}: {said}"
            if re.search(rf"{request['team']} is (released|home)", said):
                assert request["state"] not in ON_ORDER, f"{where}: {said}"
            if own:
                assert "you are off" not in said, f"{where}: {said}"
                assert f"Stand down: {person.name}" not in message.shown, f"{where}: {said}"

    def _last_messages(self, request):
        sent = select(Outbox).where(
            Outbox.subject == request["id"],
            Outbox.notice.in_(("orders", "callout", "news")),
            Outbox.person_id.is_not(None) & Outbox.ts.is_not(None),
        )
        with self.desk.bot.desk.read() as tx:
            last = {row.person: row.ts for row in tx.session.scalars(sent.order_by(Outbox.ts))}
        posted = self.desk.slack.workspace.messages
        return {person: posted[ts] for person, ts in last.items() if person.agencies}

    def _pay_runs_from_leaving_to_home(self, request):
        home = [s for s in request["seats"] if s["post"] == "unit" and s["home_at"]]
        if not home:
            return
        with self.desk.bot.desk.read() as tx:
            sheet = rows(as_csv(tx, deployment(tx, tx.subject(request["id"]), None)))
        for unit in {label(seat) for seat in home}:
            trips = [seat for seat in request["seats"] if label(seat) == unit and seat["home_at"]]
            lines = [row for row in sheet if (row["row"], row["apparatus"]) == ("apparatus", unit)]
            if all(line["hours"] for line in lines):
                away = sum((at(s["home_at"]) - _left(request, s)).total_seconds() for s in trips)
                paid = sum(float(line["hours"]) for line in lines)
                assert abs(paid - away / 3600) <= 0.01 * len(lines), f"{unit} on {request['id']}"

    def outline(self):
        """All that an undo and its redo must leave as they found it."""
        export = self.desk.export()
        keys = (
            "state",
            "team",
            "incident",
            "place",
            "details",
            "leader",
            "trainee",
            "engines",
            "earlier",
        )
        requests = {
            request["id"]: {
                key: value for key, value in request.items() if key in keys or key.endswith("_at")
            }
            | {
                "asked": sorted(
                    a["question"] for a in request["approvals"] if a["outcome"] == "pending"
                )
            }
            for request in export["requests"]
        }
        offers = {given["agency"]: sorted(given["units"]) for given in export["availability"]}
        return requests, self.desk.statuses(), offers, export["next_up"]


def _covers(yes, request, own):
    shown = [request["place"]]
    shown += [f"{name}: {request['details'].get(key, 'not given')}." for name, key in TERMS.items()]
    is_for_this = all(fact in yes["facts"] for fact in shown)
    return yes["outcome"] == "approved" and is_for_this and len(own) <= len(yes["granted"])


def _left(request, seat):
    """At its dispatch, unless the order gave a later time to report."""
    ordered, started = at(seat["dispatched_at"]), at(seat["started_at"])
    if not (request["report_at"] or request["earlier"]):
        return ordered
    enroute = at([*request["earlier"], request][0]["enroute_at"])
    if started > ordered and enroute and enroute <= at(seat["released_at"] or seat["home_at"]):
        return enroute
    return started
