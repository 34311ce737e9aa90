from datetime import timedelta

import pytest
from django.db.models import F

from dispatch.models import SignInAttempt
from dispatch.services import sign_ins
from tests.support.pages import browse

PASSWORD = "a long way round"


@pytest.fixture
def clerk(office):
    clerk = office.staff(office.mill)
    clerk.set_password(PASSWORD)
    clerk.is_staff = False
    clerk.save()
    return clerk


def sign_in(name, password, address="192.0.2.1", url="/admin/login/"):
    return browse(None, url, REMOTE_ADDR=address).submit(username=name, password=password)


def test_signing_in_leads_home_or_to_the_page_that_was_asked_for(clerk):
    assert sign_in(clerk.username, PASSWORD).response.redirect_chain == [("/", 302), ("/admin/", 302)]
    assert sign_in(clerk.username, PASSWORD, url="/admin/dispatch/order/").url == "/admin/dispatch/order/"


def test_after_five_wrong_passwords_even_the_right_one_must_wait(clerk):
    for _ in range(5):
        assert "do not match" in sign_in(clerk.username.upper(), "guess")
    refused = sign_in(clerk.username, PASSWORD)
    assert refused.status == 429
    assert "Try again in 15 min" in refused
    assert 800 < int(refused.response["Retry-After"]) <= 900
    assert "Goods to collect" in sign_in(clerk.username, PASSWORD, address="192.0.2.2")

    SignInAttempt.objects.update(at=F("at") - timedelta(minutes=15))
    assert "Goods to collect" in sign_in(clerk.username, PASSWORD)
    assert not SignInAttempt.objects.exists()


def test_one_address_cannot_try_many_names_even_by_signing_in_between(db):
    for number in range(sign_ins.PER_ADDRESS):
        assert sign_ins.admit(f"name{number}", f"2001:db8::{number}") == 0
        sign_ins.forgive("own", "2001:db8::1")
    assert sign_ins.admit("another", "2001:db8::ffff") > 0
    assert sign_ins.admit("another", "2001:db8:0:1::1") == 0


def test_many_addresses_cannot_try_one_name_and_a_new_password_unlocks_it(db):
    assert not any(sign_ins.admit("admin", f"192.0.2.{number}") for number in range(sign_ins.PER_ACCOUNT))
    assert sign_ins.admit("admin", "198.51.100.1") > 0
    sign_ins.unlock("admin")
    assert sign_ins.admit("admin", "198.51.100.1") == 0


def test_the_language_can_be_chosen_before_signing_in(db):
    page = browse(None, "/admin/login/")
    token = page.values()["csrfmiddlewaretoken"]
    page.client.post("/admin/login/", {"language": "th", "csrfmiddlewaretoken": token})
    assert '<html lang="th"' in page.go("/admin/login/").html
