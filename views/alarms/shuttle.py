"""A water shuttle's figures, each with where it came from."""

from rules.alarms import shuttle
from rules.alarms.shuttle import Run
from rules.profile.alarms import Shuttle
from rules.wording import counted
from views.blocks import Message, context, section


def result(rule: Shuttle, run: Run) -> str:
    each = f"{shuttle.flow(rule, run):,.0f} gpm from each {run.gallons:,g}-gallon water tender"
    if needed := shuttle.tankers(rule, run):
        return f"{counted(needed, 'water tender')} for {run.need:,g} gpm; {each}"
    return each


def working(rule: Shuttle, run: Run, noted: str = "") -> Message:
    lines = [
        f"Flow, by the formula: {run.gallons:,g} gallons ÷ ({run.minutes:g} min + "
        f"{rule.start_minutes:g} + {rule.minutes_a_mile:g} × {run.miles:g} miles)."
    ]
    if by_formula := shuttle.by_formula(rule, run):
        lines.append(f"By the formula: {counted(by_formula, 'water tender')}.")
        if cell := shuttle.by_table(rule, run):
            lines.append(
                f"By {rule.table}, at {cell.gpm:,} gpm and {cell.miles:g} miles: "
                f"{counted(cell.tankers, 'water tender')}, whatever their size."
            )
        elif rule.tankers:
            lines.append(f"That is beyond {rule.table}, so only the formula applies.")
        lines.append(
            f"The answer is {'the larger' if cell else 'that'}, plus {rule.spare} for safety."
        )
    else:
        lines.append('For how many water tenders, add the flow wanted, as in "need 750 gpm".')
    return Message(
        f"{result(rule, run)}.",
        section(*lines, noted),
        context("Miles are there and back. Minutes are to hook up, fill and dump."),
    )
