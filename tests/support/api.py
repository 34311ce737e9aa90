import json

from django.test import Client

from dispatch.services import tokens


class Api:
    """A program with a token. Paths are under /api/v1/, and keyword arguments are headers."""

    def __init__(self, user):
        self.token, self.secret = tokens.issue(user, "tests", None)
        self.client = Client(enforce_csrf_checks=True, headers={"Authorization": f"Bearer {self.secret}"})

    def __call__(self, method, path, body=None, **headers):
        raw = body if isinstance(body, bytes) else b"" if body is None else json.dumps(body).encode()
        url = path if path.startswith(("/", "http")) else f"/api/v1/{path}"
        return self.client.generic(method, url, raw, "application/json", headers=headers)

    def ok(self, method, path, body=None, **headers):
        response = self(method, path, body, **headers)
        assert response.status_code < 300, response.content
        return response.json() if response.content else None


def failure(response):
    """The status and code of an error, and the fields that it names. Checks the error's shape too."""
    (error,) = response.json().values()
    assert error.keys() == {"code", "message", "details"}
    assert error["message"]
    return response.status_code, error["code"], *(detail["field"] for detail in error["details"])
