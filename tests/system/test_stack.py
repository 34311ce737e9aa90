import json
import os
import signal
import subprocess
import sys

import psutil

from tests.support.stack import MANAGE, Stack, eventually, free_port


def down(stack):
    status, body = stack.get("/healthz")
    return status and (status, json.loads(body)["down"])


def serve(port):
    command = [sys.executable, MANAGE, "serve", "--port", str(port)]
    environment = os.environ | {"DJANGO_SETTINGS_MODULE": "dispatch.settings"}
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60, check=False)


def test_healthz_names_the_part_that_does_not_answer(stack):
    eventually(lambda: down(stack) == (200, []))
    for word, parts in [("solves", ["worker"]), ("beat", ["scheduler"]), ("valkey", ["broker", "worker"])]:
        frozen = stack.child(word)
        frozen.suspend()
        try:
            eventually(lambda parts=parts: down(stack) == (503, parts))
        finally:
            frozen.resume()
        eventually(lambda: down(stack) == (200, []))


def test_a_busy_port_or_data_directory_gets_one_line(stack):
    for port, words in [(stack.port, f"Port {stack.port} is in use"), (free_port(), "already running")]:
        refused = serve(port)
        assert refused.returncode == 1
        assert words in refused.stderr
        assert len(refused.stderr.splitlines()) == 1


def test_serve_sets_itself_up_restarts_a_dead_child_and_stops_them_all(tmp_path):
    data_dir = tmp_path / ("long" * 30)
    with Stack(
        tmp_path / "log", BACKHAUL_DATA_DIR=str(data_dir), BACKHAUL_SECRET_KEY="", DATABASE_URL=""
    ) as stack:
        assert (data_dir / "secret").stat().st_mode & 0o777 == 0o600
        assert (data_dir / "first-password").read_text().strip() not in stack.output

        web = stack.child("daphne")
        web.kill()
        eventually(lambda: not web.is_running() and down(stack) == (200, []))

        children = psutil.Process(stack.process.pid).children()
        assert len(children) == 5
        stack.process.send_signal(signal.SIGINT)
        assert stack.process.wait(30) == 0
        assert not any(child.is_running() for child in children)
