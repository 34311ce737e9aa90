"""As much of a browser as it takes to use Backhaul's pages, forms and sockets on loopback."""

import asyncio
from contextlib import closing, suppress
from html.parser import HTMLParser
from http.client import HTTPConnection
from typing import Any
from urllib.parse import urlencode

TIMEOUT_S = 60
# Django compares the cookie with the form's token, and does not mind who chose it.
CSRF_TOKEN = "x" * 32


class Browser:
    def __init__(self, port: int, cookie: str) -> None:
        self.port, self._cookie = port, cookie

    def ask(self, path: str, form: dict[str, str] | None = None) -> tuple[int, str]:
        headers = {"Cookie": f"{self._cookie}; csrftoken={CSRF_TOKEN}"}
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=TIMEOUT_S)) as web:
            if form is None:
                web.request("GET", path, headers=headers)
            else:
                headers["Content-Type"] = "application/x-www-form-urlencoded"
                web.request("POST", path, urlencode(form), headers)
            response = web.getresponse()
            return response.status, response.read().decode()

    async def glance(self, path: str) -> None:
        """Ask for a page and drop the answer. Thousands do this at once, which is too many for threads."""
        with suppress(OSError):
            reader, writer = await asyncio.open_connection("127.0.0.1", self.port)
            with closing(writer):
                writer.write(
                    f"GET {path} HTTP/1.0\r\nHost: 127.0.0.1\r\nCookie: {self._cookie}\r\n\r\n".encode()
                )
                await reader.read()

    def open_form(self, path: str) -> dict[str, str]:
        reader = _Inputs()
        reader.feed(self.ask(path)[1])
        return reader.values

    def save(self, path: str, form: dict[str, str]) -> bool:
        """Admin answers a saved form with a redirect, and a refused one with the form again."""
        return self.ask(path, form)[0] == 302

    def socket(self, path: str) -> dict[str, Any]:
        """Arguments for either kind of `websockets` client."""
        return {
            "uri": f"ws://127.0.0.1:{self.port}{path}",
            "origin": f"http://127.0.0.1:{self.port}",
            "additional_headers": {"Cookie": self._cookie},
            "proxy": None,
            "max_size": None,
            "ping_interval": None,
        }


class _Inputs(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.values: dict[str, str] = {}

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        named = dict(attrs)
        if tag == "input" and (name := named.get("name")) and named.get("type") != "submit":
            self.values[name] = named.get("value") or ""
