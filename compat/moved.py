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
_MOVED_TO = {
    "handlers.alarms.steps": {"handlers.alarms.address": "read_address"},
    "handlers.availability": {"compat.wrappers": "POST_WORDS"},
    "handlers.home": {"handlers.crews": "CREWS_AT_ONCE"},
    "handlers.listeners": {"handlers.hearing": "LONGEST_COMMAND"},
    "handlers.parsing.order": {
        "handlers.parsing.tags": "NUMBERS",
        "handlers.parsing.wanted": "is_led is_wanted read_wanted",
    },
    "operations.assignment.progress": {
        "compat.wrappers": "advance_seat",
        "operations.base.timing": "TYPED_TO_THE_MINUTE",
    },
    "operations.base.people": {"compat.wrappers": "AWAY"},
    "operations.paperwork.activities": {"compat.wrappers": "TAKEN_BACK standing"},
    "operations.paperwork.stints": {"compat.wrappers": "Assignment assignments assignment_at"},
    "operations.staffing.lineup": {
        "operations.staffing.exclusions": "yields",
        "operations.staffing.officers": "LAST_TURN plan_officer",
    },
    "operations.staffing.offers": {"operations.base.whereabouts": "HELD"},
    "operations.staffing.questions": {"operations.staffing.answers": "ASSIGNMENT PLACE"},
    "operations.staffing.readiness": {"operations.staffing.answers": "refusals"},
    "operations.staffing.review": {"operations.staffing.asking": "put_question"},
    "operations.staffing.seats": {
        "operations.staffing.exclusions": "clash",
        "operations.staffing.refill": "beyond_cap drop_lapsed reseat",
    },
    "operations.base.access": {"compat.wrappers": "BY_ACCOUNT"},
    "operations.base.deadlines": {"compat.wrappers": "OF_SUBJECT"},
    "operations.delivery.ladders": {"operations.delivery.news": "CHANGES"},
    "operations.delivery.undelivered": {"compat.wrappers": "DEAD_ENDS"},
    "operations.base.tx": {"compat.wrappers": "ACTIVE_IDS", "storage.database": "Discarded"},
    "operations.teams.approval": {
        "operations.teams.meant": "find_approval",
        "operations.teams.windows": "LATE_DELIVERY ask_again close_windows mark_reached",
    },
    "operations.teams.availability": {
        "compat.wrappers": "relist",
        "operations.teams.standing_in": "hand_over",
    },
    "operations.teams.dispatch": {
        "operations.teams.acknowledging": "acknowledge confirm",
        "operations.teams.silent": "whom_to_phone",
    },
    "operations.duties": {"compat.wrappers": "coordinator"},
    "operations.teams.request": {"operations.teams.correction": "correct"},
    "operations.teams.swap": {"operations.teams.choosing": "candidates"},
    "operations.teams.undo": {
        "compat.wrappers": "small_step step",
        "operations.base.journal": "DEPTH NEVER_RESTORED",
    },
    "views.phone": {"views.calls": "LONGEST TWIML_LIMIT"},
    "views.availability": {"views.crews": "crew_form"},
}
NAMES = {
    left: {name: f"{home}:{name}" for home, names in homes.items() for name in names.split()}
    for left, homes in _MOVED_TO.items()
}
