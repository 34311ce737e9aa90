"""The live board, used as a dispatcher uses it."""

from playwright.sync_api import expect

LAPTOP = {"viewport": {"width": 1366, "height": 768}}


class Board:
    def __init__(self, page):
        self.page = page
        self.attention, self.feed, self.panel, self.dialog, self.map = (
            page.locator(f"#{name}") for name in ("attention", "feed", "panel", "dialog", "map")
        )
        self.top, self.effect = page.get_by_role("banner"), page.locator("#dialog-effect")
        self.rows = page.locator("#rows > .row")

    def is_connected(self):
        expect(self.page.locator(".connection")).to_have_text("Connected")

    def figure(self, name):
        return self.page.locator(f"#figure-{name}")

    def row(self, code):
        return self.rows.filter(has=self.page.get_by_text(code, exact=True))

    def select(self, code):
        self.row(code).click()
        expect(self.panel.locator("h2")).to_have_text(code)

    def press(self, label, within=None):
        (within or self.panel).get_by_role("button", name=label, exact=True).first.click()

    def confirm(self, profit_change=None):
        """Check the price that the open dialog shows, then go ahead."""
        button = self.page.locator("#dialog-confirm")
        expect(button).to_be_enabled()
        if profit_change:
            expect(self.effect.locator("tbody td").nth(2)).to_have_text(profit_change)
        button.click()
        expect(self.dialog).to_be_hidden()
