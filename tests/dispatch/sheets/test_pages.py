import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from dispatch.models import Site, Stock
from dispatch.sheets import uploads


@pytest.fixture(autouse=True)
def own_folder(settings, tmp_path):
    settings.BACKHAUL_DATA_DIR = tmp_path


def upload(client, name, text):
    return client.post(f"/sheets/{name}/import/", {"file": SimpleUploadedFile("a.csv", text.encode())})


def confirm(client, url, **more):
    return client.post(url, {"seen": client.get(url).context["report"].fingerprint, **more}, follow=True)


def test_o5_o7_preview_pick_a_column_and_skip_the_bad_row(office, client):
    client.force_login(office.dispatcher())
    url = upload(client, "sites", "<i>Town</i>,lat,lon\n<b>A&B</b>,16,102\nC,<u>,102").url
    assert "No column was recognised" in client.get(url).text
    url += "?column-name=<i>Town</i>&site_kind=depot"
    page = client.get(url).text
    assert "&lt;b&gt;A&amp;B&lt;/b&gt;" in page
    assert not any(tag in page for tag in ("<b>A", "<i>Town", "<u>"))
    assert "Nothing was imported" in confirm(client, url).text
    assert "1 new, 0 changed, 1 skipped" in confirm(client, url, skip_invalid="on").text
    assert Site.objects.filter(name="<b>A&B</b>").count() == 1
    assert "imported already" in client.post(url, follow=True).text


def test_an_edit_made_after_the_preview_is_not_overwritten(office, client):
    office.stock(office.mill, 1)
    client.force_login(office.dispatcher())
    url = upload(client, "stocks", "producer,t\nmill,5").url
    seen = client.get(url).context["report"].fingerprint
    office.stock(office.mill, 2)
    assert "in the meantime" in client.post(url, {"seen": seen}).text
    assert Stock.objects.get().kg == 2000


def test_staff_see_their_own_tables_and_rows_and_no_prices(office, client):
    office.order(office.mill, 5)
    office.order(office.works, 6)
    client.force_login(office.staff(office.mill))
    assert [table.name for table in client.get("/sheets/").context["tables"]] == ["stocks", "orders"]
    assert client.get("/sheets/orders/export.csv").content.decode("utf-8-sig").splitlines() == [
        "date,supplier,producer,tonnes,available_tonnes,ready",
        "2026-03-02,quarry,mill,5,,",
    ]
    assert client.get("/sheets/sites/export.csv").status_code == 403
    assert upload(client, "demands", "t\n5").status_code == 403


def test_drivers_and_visitors_get_nothing(office, client):
    assert client.get("/sheets/all/export.xlsx").status_code == 302
    client.force_login(office.truck().driver.user)
    assert {client.get(path).status_code for path in ("/sheets/", "/sheets/all/export.xlsx")} == {403}


def test_an_upload_is_its_senders_alone(office, client):
    client.force_login(office.dispatcher())
    url = upload(client, "stocks", "producer,t\nmill,5").url
    client.force_login(office.dispatcher("colleague"))
    assert client.get(url).url == "/sheets/"


def test_bad_requests_are_explained(office, client):
    client.force_login(office.dispatcher())
    assert "Choose a file first" in client.post("/sheets/sites/import/", follow=True).text
    assert "larger than 5 MB" in client.get(upload(client, "sites", "a" * 5_300_000).url).text
    assert client.get("/sheets/stocks/export.csv?day=soon").status_code == 400
    assert client.get("/sheets/stocks/export.pdf").status_code == 404
    assert (
        "valid date" in confirm(client, upload(client, "stocks", "producer,t\nmill,5").url + "?day=soon").text
    )
    assert not Stock.objects.exists()


def test_only_a_persons_latest_uploads_are_kept(office, tmp_path):
    user = office.dispatcher()
    tokens = [uploads.keep(user, b"a") for _ in range(12)]
    assert len(list((tmp_path / "uploads").iterdir())) == 10
    assert uploads.fetch(user, tokens[-1]) == b"a"
