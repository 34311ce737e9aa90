"""Every state of the app, in both languages. Set SCREENSHOTS to a folder to keep a picture of each."""

import os
from io import BytesIO

import pytest
from django.utils import translation
from PIL import Image
from playwright.sync_api import expect

from dispatch import clock
from dispatch.models import Driver
from dispatch.services import days
from drivers import links, phones, release
from tests.support.accessibility import serious_faults

SMALLEST_TARGET = """Math.min(...[...document.querySelectorAll("button, .button")]
    .map((target) => target.getBoundingClientRect()).filter((box) => box.width)
    .map((box) => Math.min(box.width, box.height)))"""


class Tour:
    def __init__(self, cab, language):
        self.cab, self.language, self.count = cab, language, 0
        self._catalog = release.catalog(language)

    def say(self, words):
        return self._catalog.get(words, words)

    def tap(self, *labels):
        self.cab.tap(*map(self.say, labels))

    def look(self, name, words=None):
        page = self.cab.page
        if words:
            expect(page.get_by_text(self.say(words), exact=True).first).to_be_visible()
        self.count += 1
        if folder := os.environ.get("SCREENSHOTS"):
            page.screenshot(
                path=f"{folder}/{self.language}-{self.count:02}-{name}.png", animations="disabled"
            )
        assert serious_faults(page) == [], name
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, name
        assert page.evaluate(SMALLEST_TARGET) >= 48, name
        assert page.locator("html").get_attribute("lang") == self.language


@pytest.mark.parametrize("language", ["en", "th"])
def test_every_screen_is_accessible_and_fits_a_small_phone(office, open_cab, language):
    driver = Driver.objects.create(code="D", name="Somchai")
    place = {"geolocation": {"latitude": office.mill.lat, "longitude": office.mill.lon}}
    link = f"/driver/sign-in/#{links.issue(driver, None).token}"
    tour = Tour(open_cab(None, link, locale=language, permissions=["geolocation"], **place), language)

    shift = before_work(tour, office, driver)
    at_the_mill(tour, office, shift)
    in_trouble(tour, office, shift)
    at_the_end(tour, office, driver)


def before_work(tour, office, driver):
    tour.look("sign-in")
    with translation.override(tour.language):
        tour.tap(translation.gettext("Sign in on this phone"))
    tour.look("no-shift", "You are not on today's roster.")

    shift = office.edit(office.truck(), driver=Driver.objects.get(pk=driver.pk))
    expect(tour.cab.next).to_contain_text("06:00")
    tour.look("no-work", "No work yet")

    office.edit(office.depot, phone="043 000 111")
    # The mill closes before the works is ready, so it comes first.
    now_min = office.day.minute_of(clock.now())
    office.edit(office.mill, phone="043 111 222", notes="Gate 2. Weigh in first.", closes_min=now_min + 200)
    office.stock(office.works, 4, ready_min=now_min + 240)
    office.stock(office.mill, 8, ready_min=now_min + 120)
    office.demand(30)
    days.request_plan(office.day, None)
    tour.look("first-route", "Your route for today")
    tour.tap("Got it")
    tour.look("leave", "Next stop")
    tour.tap("Leave")
    tour.look("driving", "Driving to")
    tour.tap("Share")
    tour.look("near", "You seem to be there")
    return shift


def at_the_mill(tour, office, shift):
    tour.tap("Arrived")
    tour.look("waiting", "Waiting for goods")
    office.stock(office.works, 0)
    office.stock(office.mill, 6, ready_min=None)
    expect(tour.cab.reroute.locator("mark").first).to_contain_text("8")
    tour.look("reroute", "Your route has changed")
    tour.tap("Got it")
    tour.look("working", "You are at")

    tour.cab.lose_signal()
    tour.tap("Done")
    picture = BytesIO()
    Image.new("RGB", (80, 60), "tan").save(picture, "PNG")
    photo = {"name": "ticket.png", "mimeType": "image/png", "buffer": picture.getvalue()}
    tour.cab.page.locator("[type=file]").set_input_files(photo)
    tour.cab.page.locator("#weight").fill("5000")
    tour.tap("Confirm")
    tour.look("weight", "Take it again")
    tour.cab.page.locator("#weight").fill("5")
    tour.tap("Confirm")
    tour.look("short-load", "No, there is more")
    tour.tap("Yes, nothing is left")
    tour.look("offline", "Not sent yet")
    tour.tap("Correct")
    tour.cab.page.locator("#weight").fill("14")
    tour.tap("Confirm", "No, there is more")
    office.edit(shift.truck, capacity_kg=9000)
    tour.cab.regain_signal()
    expect(tour.cab.signal).to_have_text(tour.say("Online"))
    tour.look("refused", "OK")
    tour.tap("OK")


def in_trouble(tour, office, shift):
    tour.tap("Trouble")
    tour.look("trouble", "What is wrong?")
    tour.tap("The truck has broken down")
    tour.look("out-of-service", "Truck out of service")
    tour.tap("Undo")
    tour.look("undo", "Undo this report?")
    tour.tap("Yes, undo it", "Arrived")
    tour.cab.page.add_locator_handler(tour.cab.reroute, lambda: tour.tap("Got it"))
    tour.tap("Trouble", tour.say("%(site)s is closed") % {"site": "Depot"})
    tour.look("closed", "This site cannot take your load. Ask the dispatcher what to do.")


def at_the_end(tour, office, driver):
    tour.tap("Done", "Confirm")
    tour.look("all-done", "Wait for more work, or sign off.")
    tour.tap("Menu")
    tour.look("menu", "Sign out of this phone")
    tour.tap("Close", "Sign off")
    tour.cab.page.emulate_media(color_scheme="dark")
    tour.look("finished", "Day finished")
    tour.cab.page.emulate_media(color_scheme="light")
    phones.revoke(driver.phones.get(), office.dispatcher())
    tour.look("signed-out", "You are signed out")
