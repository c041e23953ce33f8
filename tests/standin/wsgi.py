"""Twilio's key presses, handed to a web app with no socket between."""

from urllib.parse import urlsplit

from werkzeug.test import Client


def through(app):
    """For `StandIn.deliver_keys_to`."""

    def post(url, body, headers):
        to = urlsplit(url)
        place = {"base_url": f"{to.scheme}://{to.netloc}", "query_string": to.query}
        response = Client(app).post(to.path, **place, data=body, headers=headers)
        return response.status_code, response.text

    return post
