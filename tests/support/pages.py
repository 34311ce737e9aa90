"""Use a page as a browser would, without one: read its text, fill in its forms and send them."""

import re
from html import unescape
from html.parser import HTMLParser

from django.test import Client
from django.utils.html import strip_tags


class _Forms(HTMLParser):
    """Each form's action, and what a browser would send from it, by the form's id."""

    def __init__(self, html):
        super().__init__()
        self.forms, self._values, self._select, self._textarea = {}, {}, None, None
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        name, kind = attrs.get("name"), attrs.get("type")
        if tag == "form":
            self._values = {}
            self.forms[attrs.get("id") or len(self.forms)] = attrs.get("action"), self._values
        elif tag == "input" and kind == "checkbox":
            self._values[name] = "checked" in attrs
        elif tag == "input" and name and kind != "submit":
            self._values[name] = attrs.get("value", "")
        elif tag == "select":
            self._select = name
        elif tag == "option" and ("selected" in attrs or self._select not in self._values):
            self._values[self._select] = attrs["value"]
        elif tag == "textarea":
            self._textarea, self._values[name] = name, ""

    def handle_data(self, data):
        if self._textarea:
            self._values[self._textarea], self._textarea = data.removeprefix("\n"), None


class Page:
    def __init__(self, client, response):
        self.client, self.response, self.status = client, response, response.status_code
        self.html = response.content.decode()
        self.url = response.wsgi_request.get_full_path()
        self.text = " ".join(
            unescape(strip_tags(re.sub("(?=</?(d[dt]|t[dh]|li)\\b)", " ", self.html))).split()
        )
        self._forms = _Forms(self.html).forms

    def __contains__(self, words):
        return words in self.text

    def __repr__(self):
        return f"<{self.status} {self.url}: {self.text}>"

    def go(self, url):
        return Page(self.client, self.client.get(url, follow=True))

    def values(self, form=None):
        return self._form(form)[1]

    def submit(self, typed=None, form=None, button="_save", **more):
        """Type into the named form, or else the page's last, and press its button."""
        action, values = self._form(form)
        typed = (typed or {}) | more
        assert typed.keys() <= values.keys(), f"Not on the page: {typed.keys() - values.keys()}"
        sent = {name: "on" if value is True else value for name, value in (values | typed).items()}
        sent = {name: value for name, value in sent.items() if value is not False}
        return Page(self.client, self.client.post(action or self.url, sent | {button: "0"}, follow=True))

    def act(self, action, *rows):
        """Tick rows in a list and run a bulk action."""
        return self.submit(button="index", action=action, _selected_action=[row.pk for row in rows])

    def _form(self, form):
        return (
            self._forms[form] if form else self._forms.get("changelist-form") or [*self._forms.values()][-1]
        )


def browse(user, url, **headers):
    client = Client(enforce_csrf_checks=True, **headers)
    if user:
        client.force_login(user)
    return Page(client, client.get(url, follow=True))


def list_of(model):
    return f"/admin/dispatch/{model._meta.model_name}/"


def page_of(row, page="change"):
    return f"{list_of(row)}{row.pk}/{page}/"
