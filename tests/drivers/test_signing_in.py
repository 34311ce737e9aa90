from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.test import Client
from django.utils import timezone

from dispatch.models import Change, Driver
from dispatch.services import sign_ins
from drivers import links
from drivers.models import Phone, SignInLink


@pytest.fixture
def driver(office):
    return Driver.objects.create(code="D", name="<b>Somchai</b>")


@pytest.fixture
def desk(office, driver):
    """Post to the driver's access page, as a dispatcher."""
    client = Client()
    client.force_login(office.dispatcher())
    return lambda **fields: client.post(f"/driver/access/{driver.pk}/", fields, follow=True)


def sign_in(token, client=None):
    client = client or Client()
    return client, client.post("/driver/sign-in/", {"token": token})


def is_signed_in(client):
    return client.get("/driver/session/").status_code == 200


def test_a_link_works_once_and_a_preview_does_not_use_it(desk, driver):
    page = desk(issue="")
    url = page.context["url"]
    assert "<b>Somchai" not in page.text
    assert url.partition("#")[2] not in str(list(SignInLink.objects.values()) + list(Change.objects.values()))
    assert Client().get(url).status_code == 200

    phone, _ = sign_in(url)
    assert is_signed_in(phone)
    assert not Driver.objects.get().user.has_usable_password()

    second, answer = sign_in(url)
    assert "already been used" in answer.text
    assert not is_signed_in(second)
    assert sign_in(url, phone)[1].url == "/driver/"
    assert driver.phones.count() == 1


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda desk: SignInLink.objects.update(expires_at=timezone.now()), "has expired"),
        (lambda desk: desk(issue=""), "not valid"),
        (lambda desk: desk(withdraw=""), "not valid"),
        (lambda desk: Driver.objects.update(active=False), "not valid"),
    ],
    ids=["expired", "replaced", "withdrawn", "inactive"],
)
def test_a_spoilt_link_says_why(desk, driver, spoil, cause):
    token = links.issue(driver, None).token
    spoil(desk)
    phone, answer = sign_in(token)
    assert cause in answer.text
    assert not is_signed_in(phone)


def test_an_inactive_driver_gets_no_link(office, desk, driver):
    office.edit(driver, active=False)
    assert "is not active" in desk(issue="").text
    assert not SignInLink.objects.exists()


def test_revoking_signs_out_that_phone_alone(desk, driver):
    lost, _ = sign_in(links.issue(driver, None).token)
    kept, _ = sign_in(links.issue(driver, None).token)
    desk(revoke=driver.phones.earliest("pk").pk)
    assert (is_signed_in(lost), is_signed_in(kept)) == (False, True)
    assert Change.objects.filter(summary__contains="was signed out", by_name="dispatcher").exists()


def test_a_phone_in_use_stays_signed_in(driver):
    phone, _ = sign_in(links.issue(driver, None).token)
    Session.objects.update(expire_date=timezone.now() + timedelta(days=1))
    Phone.objects.update(seen_at=timezone.now() - timedelta(days=399))

    cookie = phone.get("/driver/session/").cookies["sessionid"]

    assert cookie["max-age"] == 400 * 24 * 3600
    assert Session.objects.get().expire_date > timezone.now() + timedelta(days=399)


def test_a_second_driver_takes_a_phone_over(office, driver):
    phone, _ = sign_in(links.issue(office.truck().driver, None).token)
    sign_in(links.issue(driver, None).token, phone)
    assert Phone.objects.get().driver == driver


def test_each_page_is_for_its_own_role(office, client):
    driver = office.truck().driver
    assert client.get("/driver/").url == "/driver/sign-in/"
    for user in (driver.user, office.staff(office.mill)):
        client.force_login(user)
        assert client.post(f"/driver/access/{driver.pk}/", {"issue": ""}).status_code == 403
    for path in ("/driver/", "/driver/session/", "/driver/worker.js"):
        assert client.get(path).status_code == 403


def test_guessing_links_is_limited_for_that_address_and_no_other(driver):
    token = links.issue(driver, None).token
    assert {sign_in(f"guess-{number}")[1].status_code for number in range(sign_ins.PER_ADDRESS)} == {400}

    phone, refusal = sign_in(token)
    assert refusal.status_code == 429
    assert 0 < int(refusal["Retry-After"]) <= 900
    assert "Try again in 15 min" in refusal.text
    assert not is_signed_in(phone)
    assert sign_ins.admit("dispatcher", "127.0.0.1") == 0
    assert is_signed_in(sign_in(token, Client(REMOTE_ADDR="192.0.2.7"))[0])


def test_a_whole_depot_can_sign_in_from_one_address(office):
    for number in range(sign_ins.PER_ADDRESS + 1):
        driver = Driver.objects.create(code=f"D{number}", name="Driver")
        assert sign_in(links.issue(driver, None).token)[1].status_code == 302
