"""The route by which Twilio reports a key press."""

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue

from bot.settings import Settings
from handlers.phone.keypad import hear_key
from operations.desk import Desk
from scheduler.phone import KEYS_ROUTE
from scheduler.twilio import is_signed


def take_key_presses(app: Flask, desk: Desk, settings: Settings) -> None:
    if not (settings.has_phones and settings.strikedesk_public_url):
        return

    @app.post(KEYS_ROUTE)
    def key_pressed() -> ResponseReturnValue:
        # As Twilio was given it, since a proxy may have changed the address that arrives here.
        url = f"{settings.strikedesk_public_url.rstrip('/')}{KEYS_ROUTE}?"
        url += request.query_string.decode(errors="replace")
        token, fields = settings.twilio_auth_token.get_secret_value(), request.form
        signature = request.headers.get("X-Twilio-Signature", "")
        if not is_signed(token, url, fields.items(multi=True), signature):
            return {"error": "invalid signature"}, 403
        call, key = fields.get("CallSid", ""), fields.get("Digits", "")
        return Response(
            hear_key(desk, call, request.args.get("version", ""), key), mimetype="text/xml"
        )
