"""The driver's page, used as a driver uses it."""

from playwright.sync_api import expect

PHONE = {"viewport": {"width": 360, "height": 640}, "is_mobile": True, "has_touch": True}
# The page ignores a tap on a button that has only just appeared. This waits less than Playwright's retries.
SETTLED = """async () => {
    while (document.querySelector(".settling")) await new Promise((wake) => setTimeout(wake, 10));
}"""


class Cab:
    def __init__(self, page, airwaves=None):
        self.page, self.airwaves = page, airwaves
        self.next, self.rest, self.signal = (page.locator(f"#{name}") for name in ("next", "rest", "signal"))
        self.reroute, self.sheet = page.locator("#reroute"), page.locator("#sheet")

    def tap(self, *labels):
        for label in labels:
            button = self.page.get_by_role("button", name=label, exact=True).first
            button.wait_for()
            self.page.evaluate(SETTLED)
            button.click()

    def shows(self, *texts):
        for text in texts:
            expect(self.next).to_contain_text(text)

    def done(self, tonnes=None, all_there_was=None):
        self.tap("Done")
        self.weigh(tonnes, all_there_was)

    def weigh(self, tonnes=None, all_there_was=None):
        if tonnes is not None:
            self.page.get_by_label("Real weight").fill(str(tonnes))
        self.tap("Confirm")
        if all_there_was is not None:
            self.tap("Yes, nothing is left" if all_there_was else "No, there is more")

    def has_sent_everything(self):
        expect(self.signal).to_have_text("Online")

    def has_unsent(self, count):
        expect(self.signal).to_contain_text(f"{count} not sent")

    def is_installed(self):
        self.page.evaluate("navigator.serviceWorker.ready.then(() => true)")

    def come_back(self):
        """What the browser tells a page when the driver returns to it from another app."""
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

    def set_clock(self, minutes_ahead):
        """Put the phone's clock out, from now on."""
        real = "Math.round(performance.timeOrigin + performance.now())"
        script = f"void (Date.now = () => {real} + {minutes_ahead * 60_000})"
        self.page.add_init_script(script)
        self.page.evaluate(script)

    def lose_signal(self):
        self.is_installed()
        self.airwaves.cut()
        expect(self.signal.locator(".offline")).to_be_visible()

    def regain_signal(self):
        self.airwaves.restore()
        self.page.evaluate("dispatchEvent(new Event('online'))")
