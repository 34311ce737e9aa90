from io import BytesIO

import pytest
from django.test import Client
from PIL import Image

from dispatch.models import Report


def picture(size=(40, 30), kind="JPEG", mode="RGB", **options):
    output = BytesIO()
    Image.new(mode, size).save(output, kind, **options)
    return output.getvalue()


@pytest.fixture
def url(office, shift, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return f"/driver/photo/{office.work(shift).uid}/"


def as_user(user):
    client = Client()
    client.force_login(user)
    return client


def test_a_photo_is_redrawn_upright_small_and_without_metadata(phone, url):
    exif = Image.Exif()
    exif[0x0112], exif[0x010F] = 6, "secret camera"
    upload = picture((3200, 1600), exif=exif, comment="secret comment") + b"secret tail"
    assert phone.client.put(url, upload).status_code == 204

    answer = phone.client.get(url)

    assert (answer["Content-Type"], "no-store" in answer["Cache-Control"]) == ("image/jpeg", True)
    assert Image.open(BytesIO(answer.content)).size == (800, 1600)
    assert b"secret" not in answer.content


def test_a_photo_sent_again_changes_nothing(phone, url, tmp_path):
    for size in [(40, 30), (50, 50)]:
        assert phone.client.put(url, picture(size)).status_code == 204
    assert [Image.open(path).size for path in tmp_path.rglob("*.jpg")] == [(40, 30)]


@pytest.mark.parametrize(
    ("upload", "cause"),
    [
        (b"", "not a JPEG"),
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a JPEG"),
        (picture(kind="GIF"), "not a JPEG"),
        (picture((400, 400))[:900], "not a JPEG"),
        (picture((5000, 5000), "PNG", "1"), "16 megapixels"),
        (picture() + bytes(2_000_000), "2 MB"),
    ],
    ids=["empty", "svg", "gif", "cut short", "vast", "heavy"],
)
def test_anything_else_is_refused_and_the_report_stands(phone, url, upload, cause):
    assert cause in phone.client.put(url, upload).json()["message"]
    assert not Report.objects.get(kind="done").photo


def test_only_those_who_may_see_the_stop_see_its_photo(office, phone, url):
    phone.client.put(url, picture())
    users = [
        office.dispatcher(),
        office.staff(office.mill),
        office.staff(office.depot),
        office.truck("T2").driver.user,
    ]
    assert [as_user(user).get(url).status_code for user in users] == [200, 200, 404, 404]
    assert [as_user(user).put(url, picture()).status_code for user in users] == [403, 403, 404, 404]
    assert Client().get(url).status_code == 302
