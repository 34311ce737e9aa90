import pytest
from django.contrib.auth.models import User

from dispatch import access
from dispatch.models import Change, Person
from tests.support.pages import browse, list_of, page_of

ADD = f"{list_of(Person)}add/"
PASSWORD = "a long way round"


def form_for(user, page="change"):
    return page_of(Person(pk=user.pk), page)


def test_one_form_adds_a_person_who_can_then_work(office):
    browse(office.dispatcher(), ADD).submit(username="noi", site=office.mill.pk, new_password=PASSWORD)
    assert "Goods to collect" in browse(None, "/").submit(username="noi", password=PASSWORD)
    entry = Change.objects.last()
    assert (entry.summary, entry.after["site"]) == ("Person noi: added as staff", "mill")
    assert PASSWORD not in str(vars(entry))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"role": "staff"}, "Site staff need a site"),
        ({"new_password": "password"}, "too common"),
        ({"new_password": ""}, "required"),
        ({"username": "dispatcher"}, "already exists"),
        ({"username": ""}, "required"),
    ],
)
def test_a_bad_person_is_refused(office, typed, words):
    good = {"username": "noi", "role": "dispatcher", "new_password": PASSWORD}
    assert words in browse(office.dispatcher(), ADD).submit(good | typed)
    assert User.objects.count() == 1


def test_a_role_changes_and_the_password_stays(office):
    clerk = office.staff(office.mill)
    browse(office.dispatcher(), form_for(clerk)).submit(role="dispatcher", site="")
    changed = User.objects.get(pk=clerk.pk)
    assert access.is_dispatcher(changed)
    assert changed.password == clerk.password


def test_a_dispatcher_cannot_take_over_or_delete_a_superuser(office):
    boss = User.objects.create_superuser("boss", password="the boss's own")
    page = browse(office.dispatcher(), ADD)
    taken = page.values() | {
        "username": "boss",
        "role": "dispatcher",
        "new_password": PASSWORD,
        "post": "yes",
    }
    for view in ("change", "delete"):
        assert page.client.post(form_for(boss, view), taken).status_code == 403
    assert "md5" not in page.go(form_for(boss)).html
    page.client.post(ADD, taken | {"username": "mine", "is_superuser": "on"})
    assert not User.objects.get(username="mine").is_superuser
    assert User.objects.get(pk=boss.pk).check_password("the boss's own")

    assert "was changed" in browse(boss, form_for(boss)).submit(new_password=PASSWORD)


def test_nobody_takes_away_their_own_access(office):
    page = browse(office.dispatcher(), form_for(office.dispatcher()))
    assert "your own access" in page.submit(is_active=False)
    assert "your own access" in page.submit(role="staff", site=office.mill.pk)
    assert page.go(form_for(office.dispatcher(), "delete")).status == 403


def test_a_person_can_be_deleted_and_drivers_are_not_listed(live):
    clerk = live.staff(live.mill)
    page = browse(live.dispatcher(), form_for(clerk, "delete")).submit()
    assert not User.objects.filter(pk=clerk.pk).exists()
    assert page.url == list_of(Person)
    assert "driver-T1" not in page
