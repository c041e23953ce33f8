"""What was assumed, said once for all the rows that it was assumed of."""

from rules.wording import listed


class Notes:
    def __init__(self) -> None:
        self._about: dict[str, dict[str, None]] = {}

    def add(self, assumption: str, label: str) -> None:
        self._about.setdefault(assumption, {})[label] = None

    def lines(self) -> list[str]:
        return [f"{assumption}: {listed(labels)}." for assumption, labels in self._about.items()]
