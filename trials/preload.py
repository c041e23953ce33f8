"""Imported once by the process that bots are forked from, so that each starts quickly."""

import importlib

from sqlalchemy.orm import configure_mappers

from rules.geography import locate
from rules.profile import load_profile

for module in ("trials.process", "psycopg", "sqlalchemy.dialects.postgresql"):
    importlib.import_module(module)
configure_mappers()
load_profile("verdugo")
locate("Chico")
