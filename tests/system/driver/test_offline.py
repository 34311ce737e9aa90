from datetime import timedelta
from io import BytesIO

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone
from PIL import Image
from playwright.sync_api import expect

from dispatch.live.day import live_truck
from dispatch.models import Briefing, Report
from drivers import links
from tests.support.stack import eventually


def reported(shift):
    return [(report.kind, report.kg) for report in shift.reports.order_by("pk")]


def test_a_whole_day_offline_is_applied_once_in_order_at_its_tap_times(office, shift, cab):
    """D1: the page is reloaded with no signal, and the first upload gets no receipt."""
    cab.lose_signal()
    cab.tap("Leave", "Arrived", "Done")
    cab.page.get_by_label("Ticket number").fill("A-17")
    cab.page.get_by_label("Note").fill("ฝนตก")
    big = BytesIO()
    Image.radial_gradient("L").resize((4000, 3000)).save(big, "JPEG", quality=100)
    cab.page.locator("[type=file]").set_input_files(
        {"name": "ticket.jpg", "mimeType": "image/jpeg", "buffer": big.getvalue()}
    )
    cab.weigh("๘,๒")
    cab.shows("Driving to", "Unload 8.2 t")

    cab.set_clock(minutes_ahead=40)
    cab.page.reload()
    cab.shows("Driving to", "Unload 8.2 t")
    expect(cab.rest).to_contain_text("Not sent yet")
    cab.tap("Arrived")
    cab.done()
    cab.tap("Sign off")
    cab.shows("Day finished", "You delivered 8.2 t")
    cab.has_unsent(7)
    assert reported(shift) == []

    cab.set_clock(minutes_ahead=60)
    cab.airwaves.lose_replies(after=b'"type": "day"')
    cab.regain_signal()
    eventually(lambda: reported(shift))
    cab.has_unsent(7)
    with cab.page.expect_request("**/photo/**") as upload:
        cab.page.reload()
    cab.has_sent_everything()

    taps = [("leave", None), ("arrived", None), ("done", 8200), ("arrived", None), ("done", 8200)]
    assert reported(shift) == [*taps, ("sign_off", None)]
    reports = list(shift.reports.order_by("pk"))
    ages = [(report.received_at - report.at) / timedelta(minutes=1) for report in reports]
    assert ages == pytest.approx([60, 60, 60, 20, 20, 20], abs=3)
    assert (reports[2].ticket, reports[2].note) == ("A-17", "ฝนตก")
    assert int(upload.value.all_headers()["content-length"]) < len(big.getvalue()) / 5
    assert Image.open(reports[2].photo.path).size == (1600, 1200)
    assert shift.loads.get().unloaded_kg == 8200


def test_a_phone_that_missed_two_plans_reconnects_by_itself(office, shift, cab):
    """D3"""
    cab.lose_signal()
    for number, tonnes in [(2, 6), (3, 4)]:
        office.stock(office.mill, tonnes)
        eventually(Briefing.objects.filter(number=number).exists)
    cab.shows("Load 8 t")

    cab.airwaves.restore()

    expect(cab.reroute).to_contain_text("Load 4 tWas 8 t")
    cab.tap("Got it")
    eventually(lambda: live_truck(shift).delivery == "acknowledged")


def test_a_page_back_from_the_background_catches_up_over_a_dead_socket(office, cab):
    cab.airwaves.lose_replies()
    office.stock(office.mill, 6)
    cab.come_back()
    # Sooner than a heartbeat could time out.
    expect(cab.reroute).to_contain_text("Load 6 t", timeout=14_000)


def test_a_truck_that_left_with_no_signal_is_not_turned_when_it_gets_one(office, shift, cab):
    cab.lose_signal()
    office.stock(office.mill, 0)
    office.stock(office.works, 9)
    eventually(lambda: office.shown(shift)[:1] == ["load works 9"])
    cab.tap("Leave", "Arrived", "Undo", "Yes, undo it")
    cab.shows("Driving to", "Mill")

    cab.regain_signal()
    cab.has_sent_everything()

    cab.shows("Driving to", "Mill")
    assert live_truck(shift).site == office.mill.pk


def test_an_expired_sign_in_loses_no_report(shift, cab):
    cab.lose_signal()
    cab.tap("Leave")
    cab.has_unsent(1)
    Session.objects.update(expire_date=timezone.now() - timedelta(days=1))
    cab.regain_signal()
    cab.shows("You are signed out", "Reports kept on this phone: 1")

    cab.page.get_by_role("link", name="I have a link").click()
    cab.page.get_by_label("paste their link").fill(f"https://any/#{links.issue(shift.driver, None).token}")
    cab.tap("Sign in on this phone")

    cab.shows("Driving to")
    cab.has_sent_everything()
    assert reported(shift) == [("leave", None)]


def test_a_refused_report_is_shown_and_does_not_hold_up_the_rest(office, shift, cab):
    cab.lose_signal()
    cab.tap("Leave", "Arrived")
    cab.done()
    cab.tap("Trouble", "30 min")
    cab.has_unsent(4)
    office.edit(shift.truck, capacity_kg=2000)
    cab.regain_signal()

    expect(cab.page.locator("#warnings")).to_contain_text("Loaded 8 t at Mill8 t cannot be right")
    cab.has_sent_everything()
    assert list(Report.objects.order_by("pk").values_list("kind", flat=True)) == ["leave", "arrived", "delay"]
