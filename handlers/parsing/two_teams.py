"""A release or a return that names units or officers of more than one team."""

from dataclasses import replace

from handlers.parsing.readings import as_buttons
from handlers.parsing.said import MOST_CHOICES, Said
from handlers.parsing.tags import NAMES, Tag
from operations.base.lookup import where_it_is
from rules.refusal import Unsure
from storage.tables import Request


def require_one_team(said: Said) -> None:
    teams = [] if said.named_request() else said.holding_the_names()
    if len(teams) < 2:
        return
    choices: dict[str, str] = {}
    for request in teams[:MOST_CHOICES]:
        choices |= as_buttons(request, _part_for(said, request))
    loose = (t.value for _, t in said.tokens if t.tag == Tag.UNIT and not said.holder_of(t))
    on_neither = "".join(where_it_is(said.tx, name) for name in loose)
    raise Unsure(
        f"Those are on different teams, so nothing has changed yet.{on_neither} "
        "Report each team's own.",
        choices,
    )


def _part_for(said: Said, request: Request) -> Said:
    """A post is left out, since each team has one."""
    tokens = [
        (key, token)
        for key, token in said.tokens
        if token.tag not in NAMES or said.holder_of(token) is request
    ]
    return replace(said, tokens=tokens)
