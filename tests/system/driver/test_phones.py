import os
from io import BytesIO
from uuid import uuid4

from PIL import Image
from playwright.sync_api import expect

from dispatch.models import Report
from drivers import photos, release
from tests.support.accessibility import serious_faults
from tests.support.cab import PHONE, Cab

WHAT_IS_KEPT = """async () => {
    const opening = indexedDB.open("backhaul-driver");
    const database = await new Promise((done) => (opening.onsuccess = () => done(opening.result)));
    const counting = database.transaction("kept").objectStore("kept").count();
    const records = await new Promise((done) => (counting.onsuccess = () => done(counting.result)));
    return [records, (await caches.keys()).length, (await navigator.serviceWorker.getRegistrations()).length];
}"""
ASK = """(message) => new Promise((done) => {
    const socket = new WebSocket(`ws://${location.host}/ws/driver/`);
    const heard = [];
    socket.onopen = () => socket.send(JSON.stringify(message));
    socket.onclose = () => done(heard);
    socket.onmessage = ({ data }) => heard.push(JSON.parse(data)) === 2 && socket.close();
})"""


def test_a_link_installs_a_small_app_and_revoking_closes_it(office, shift, visit, open_cab):
    desk = visit(office.dispatcher(), f"/driver/access/{shift.driver_id}/")
    desk.get_by_role("button", name="Make a sign-in link").click()
    link = desk.get_by_label("Sign-in link").input_value()
    assert (
        desk.get_by_role("img", name="QR code").evaluate("(qr) => qr.decode().then(() => qr.naturalWidth)")
        > 300
    )
    assert serious_faults(desk) == []
    if folder := os.environ.get("SCREENSHOTS"):
        desk.screenshot(path=f"{folder}/access.png", full_page=True)

    cab = open_cab(None, link[link.index("/driver/") :])
    cab.tap("Sign in on this phone", "Got it")
    cab.is_installed()
    print(f"First load, with sign-in, offline copy and headers: {cab.airwaves.bytes_down:,} bytes")
    assert cab.airwaves.bytes_down < 150_000
    manifest = cab.page.context.new_cdp_session(cab.page).send("Page.getAppManifest")
    assert (manifest["errors"], manifest["manifest"]["display"]) == ([], "kStandalone")

    desk.reload()
    desk.get_by_role("button", name="Revoke").click()
    # Sooner than a heartbeat would find out.
    expect(cab.next).to_contain_text("You are signed out", timeout=10_000)
    expect(cab.page.locator("body")).not_to_contain_text("Mill")
    assert cab.page.evaluate(ASK, {"type": "sync"}) == []


def test_the_language_switches_with_no_signal_and_signing_out_clears_the_phone(shift, cab):
    cab.lose_signal()
    cab.tap("Menu", "ไทย")
    cab.page.reload()
    cab.shows("ขึ้นของ 8 ตัน")
    cab.tap("เมนู", "English", "Sign out of this phone", "Sign out")
    expect(cab.sheet).to_contain_text("needs a signal")
    assert cab.page.evaluate(WHAT_IS_KEPT) == [1, 1, 1]

    cab.regain_signal()
    cab.tap("Close", "Menu", "Sign out of this phone", "Sign out")

    cab.page.wait_for_url("**/sign-in/")
    assert cab.page.evaluate(WHAT_IS_KEPT) == [0, 0, 0]
    assert not shift.driver.phones.exists()


def test_a_driver_is_refused_anothers_route_stops_and_photos(office, shift, open_cab):
    report, picture = office.tap(shift, "done", kg=8000), BytesIO()
    Image.new("RGB", (8, 8)).save(picture, "JPEG")
    photos.attach(report, picture.getvalue(), None)
    look = f"fetch('/driver/photo/{report.uid}/').then((answer) => answer.status)"
    assert open_cab(shift.driver.user).page.evaluate(look) == 200

    other = open_cab(office.truck("T2").driver.user)
    other.shows("No work yet")
    claim = {"type": "report", "uid": str(uuid4()), "shift": shift.pk, "kind": "done", "stop": report.stop}
    day, receipt = other.page.evaluate(ASK, claim | {"kg": 1, "at": 0, "sent_at": 0})

    assert (day["shift"]["truck"], day["shift"]["stops"]) == ("T2", [])
    assert (receipt["ok"], "not yours" in receipt["message"]) == (False, True)
    assert Report.objects.count() == 1
    assert other.page.evaluate(look) == 404


def test_a_new_release_reaches_an_installed_phone(shift, visit, live_server, settings, tmp_path, request):
    """On a server in this process, whose files the test can replace."""
    request.addfinalizer(release.current.cache_clear)
    cab = Cab(visit(shift.driver.user, f"http://127.0.0.1:{live_server.thread.port}/driver/", **PHONE))
    cab.is_installed()
    cab.page.reload()

    (tmp_path / "dispatch").mkdir()
    (tmp_path / "dispatch/theme.css").write_text(":root { --page: rgb(1, 2, 3); }")
    settings.STATICFILES_DIRS = [tmp_path]
    release.current.cache_clear()
    cab.come_back()

    expect(cab.page.locator("body")).to_have_css("background-color", "rgb(1, 2, 3)")
    assert cab.page.evaluate("caches.keys()") == [f"backhaul-driver-{release.current().name}"]
