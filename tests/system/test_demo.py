import re

from playwright.sync_api import expect

from benchmarks.live.servers import free_port
from dispatch.demo.links import link_path
from tests.support.board import Board
from tests.support.stack import Stack


def test_the_demo_is_alive_signs_each_role_in_and_leaves_real_data_alone(tmp_path, browser):
    real = tmp_path / "data" / "backhaul.sqlite3"
    real.parent.mkdir()
    real.write_text("the real database")
    # Nothing listens there, so a demo that used this database would not start.
    unreachable = f"postgresql://real@127.0.0.1:{free_port()}/real"
    elsewhere = {"BACKHAUL_DATA_DIR": str(real.parent), "DATABASE_URL": unreachable}

    with (
        Stack(tmp_path / "log", "demo", "--speed", "120", **elsewhere) as demo,
        browser.new_context() as context,
    ):
        links = dict(re.findall(r"(\w+) +(http://\S+)", demo.output))
        board, cab = Board(context.new_page()), context.new_page()
        board.page.goto(links["Dispatcher"])
        cab.goto(links["Driver"])
        expect(cab.get_by_role("button", name="Got it")).to_be_visible(timeout=60_000)
        board.page.reload()
        expect(board.figure("trucks")).to_contain_text("of 28")
        expect(board.rows.filter(has_text=re.compile(r" to \w")).first).to_be_visible(timeout=60_000)

        # The tabs share a session, so an open board would be refused its next snapshot, and log that.
        board.page.close()
        for role, site in [("Producer", "Kumphawapi"), ("Supplier", "Nam Phong")]:
            cab.goto(links[role])
            expect(cab.locator("h1")).to_contain_text(site)
        assert demo.get(link_path("dispatcher", "a guess"))[0] == 404

    assert {path.name for path in real.parent.iterdir()} == {"backhaul.sqlite3", "demo"}
    assert real.read_text() == "the real database"
    assert "Traceback" not in demo.output


def test_demo_links_do_not_exist_outside_the_demo(stack, office, settings):
    office.dispatcher()
    assert stack.get(link_path("dispatcher", settings.SECRET_KEY))[0] == 404
