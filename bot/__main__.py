"""Lets `python -m bot` stand for `strikedesk`."""

from bot.cli import main

main()
