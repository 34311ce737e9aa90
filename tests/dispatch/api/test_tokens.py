import re
from io import StringIO

import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client

from dispatch.models import ApiToken, Change, Member
from tests.support.api import Api, failure

TOKENS = "/admin/dispatch/apitoken/"


def ask(secret):
    return Client().get("/api/v1/", headers={"Authorization": f"Bearer {secret}"})


def command(*words):
    printed = StringIO()
    call_command("api_token", *words, stdout=printed)
    return printed.getvalue().strip()


def test_admin_shows_a_token_once_stores_only_its_hash_and_revokes_it(office, client):
    client.force_login(office.dispatcher())
    made = client.post(f"{TOKENS}add/", {"user": office.staff(office.mill).pk, "name": "ERP"})
    secret = re.search(r'value="(bh_[^"]+)"', made.text)[1]
    assert "no-store" in made["Cache-Control"]
    assert ask(secret).json()["site"]["code"] == "mill"
    token = ApiToken.objects.get()
    pages = [client.get(url).text for url in (TOKENS, f"{TOKENS}{token.pk}/change/")]
    assert all(token.prefix in page for page in pages)
    assert secret[9:] not in str([pages, vars(token), list(Change.objects.values()), client.cookies])
    assert token.last_used_at
    client.post(TOKENS, {"action": "revoke", "_selected_action": token.pk})
    assert failure(ask(secret)) == (401, "authentication_failed")


def test_a_dispatcher_cannot_make_or_revoke_an_administrators_token(office, client):
    root = Api(User.objects.create_superuser("root"))
    client.force_login(office.dispatcher())
    client.post(f"{TOKENS}add/", {"user": root.token.user_id, "name": "mine"})
    client.post(TOKENS, {"action": "revoke", "_selected_action": root.token.pk})
    assert ApiToken.objects.get().revoked_at is None


def test_a_token_has_the_rights_that_its_user_has_now(office, api):
    api.ok("GET", "trucks/")
    Member.objects.update(role="staff", site=office.mill)
    assert failure(api("GET", "trucks/")) == (403, "permission_denied")
    User.objects.update(is_active=False)
    assert failure(api("GET", "")) == (401, "authentication_failed")


def test_a_browsers_session_works_but_writes_need_the_csrf_token(office):
    browser = Client(enforce_csrf_checks=True)
    refused = browser.get("/api/v1/")
    assert (*failure(refused), refused["WWW-Authenticate"][:6]) == (401, "not_authenticated", "Bearer")
    browser.force_login(office.dispatcher())
    assert browser.get("/api/v1/").json()["role"] == "dispatcher"
    assert failure(browser.put("/api/v1/stocks/today/mill/", {}, "application/json")) == (
        403,
        "permission_denied",
    )


def test_the_command(office):
    secret = command("create", office.dispatcher().username, "--name", "cron")
    assert ask(secret).status_code == 200
    number, _, *listed = command("list").split("\t")
    assert listed == ["active", "dispatcher", "cron"]
    command("revoke", number)
    assert ask(secret).status_code == 401
    for name, message in [
        ("nobody", "no user"),
        (office.truck().driver.user.username, "not an active dispatcher"),
    ]:
        with pytest.raises(CommandError, match=message):
            command("create", name)
