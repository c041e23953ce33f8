"""Where each released name is now. `compat.hook` serves the old paths from these two tables."""

_REGROUPED = {
    "base": ("access", "deadlines", "lookup", "people", "tx"),
    "staffing": ("rotation", "zone"),
    "teams": ("approval", "availability", "backfill", "dispatch", "request", "swap", "undo"),
    "assignment": ("crews",),
    "overview": ("board", "excerpts", "export", "feeds", "home", "report", "summary", "vitals"),
}
MODULES = {
    f"operations.{name}": f"operations.{folder}.{name}"
    for folder, names in _REGROUPED.items()
    for name in names
}

# By the module that a name has left, under that module's present name.
NAMES: dict[str, dict[str, str]] = {}
