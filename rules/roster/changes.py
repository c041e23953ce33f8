"""What an import did, as plain lines."""

from dataclasses import dataclass, field

from rules.roster.records import Fields
from rules.roster.typed import as_cell


@dataclass
class Changes:
    """False where nothing was changed. Kept records and warnings change nothing."""

    added: list[str] = field(default_factory=list)
    changed: list[str] = field(default_factory=list)
    retired: list[str] = field(default_factory=list)
    matched: list[str] = field(default_factory=list)
    kept: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)  # defaults that decide who is sent
    losses: list[str] = field(default_factory=list)  # those worth asking about first

    def __bool__(self) -> bool:
        return bool(self.added or self.changed or self.retired or self.matched)

    @property
    def summary(self) -> str:
        if not self:
            return "Nothing changed."
        made = f"{len(self.added)} added, {len(self.changed)} changed, {len(self.retired)} retired"
        return f"{made}, {len(self.matched)} matched to Slack." if self.matched else f"{made}."

    def lines(self) -> list[str]:
        groups = {
            "Added": self.added,
            "Changed": self.changed,
            "Retired": self.retired,
            "Matched": self.matched,
            "Kept": self.kept,
            "Warning:": self.warnings,
        }
        return [f"{word} {line}" for word, lines in groups.items() for line in lines]

    def compare(self, label: str, old: Fields | None, new: Fields) -> None:
        """Notes what became of one record; `old` is None for one that is new."""
        if old is None or (new["active"] and not old["active"]):
            self.added.append(label if old is None else f"{label}, back on the roster")
        elif old["active"] and not new["active"]:
            self.retired.append(label)
        if old is None:
            return
        before, after = (record | record.get("capabilities", {}) for record in (old, new))
        differences = [
            f"{name} {_shown(before.get(name))} -> {_shown(after.get(name))}"
            for name in before | after
            if name not in ("active", "capabilities") and before.get(name) != after.get(name)
        ]
        if differences:
            self.changed.append(f"{label}: {', '.join(differences)}")


def _shown(value: object) -> str:
    return as_cell(value) or "(blank)"
