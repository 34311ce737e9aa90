import os
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from dispatch.stack import priority

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="Only Linux gives each thread a priority.")


@pytest.fixture
def session(tmp_path, monkeypatch):
    monkeypatch.setattr(priority, "SESSION_NICENESS", tmp_path / "autogroup")
    monkeypatch.setattr(os, "getsid", lambda _: os.getpid())
    return priority.SESSION_NICENESS


def test_the_work_and_its_threads_give_way_and_the_caller_does_not(session):
    def work():
        with ThreadPoolExecutor() as threads:
            return threads.submit(os.nice, 0).result(), int(session.read_text())

    usual = os.nice(0)
    assert priority.giving_way(work) == (min(19, usual + priority.NICENESS), priority.NICENESS)
    assert (os.nice(0), session.read_text()) == (usual, "0")


def test_the_priority_comes_back_after_an_error(session):
    with pytest.raises(ZeroDivisionError):
        priority.giving_way(lambda: 1 / 0)
    assert session.read_text() == "0"


def test_a_terminals_session_is_left_alone(session, monkeypatch):
    monkeypatch.setattr(os, "getsid", lambda _: os.getpid() + 1)
    assert priority.giving_way(session.exists) is False
