import os
import subprocess
import sys

import pytest

from tests.support.stack import MANAGE


@pytest.fixture
def backhaul(tmp_path):
    """Run a command as an operator would. Unless told otherwise, it has a new data directory on SQLite."""

    def run(*arguments, **variables):
        of_the_tests = {"DATABASE_URL", "DJANGO_ALLOW_ASYNC_UNSAFE"}
        environment = {name: value for name, value in os.environ.items() if name not in of_the_tests}
        environment |= {"DJANGO_SETTINGS_MODULE": "dispatch.settings", "BACKHAUL_DATA_DIR": tmp_path / "data"}
        command = [sys.executable, MANAGE, *arguments]
        return subprocess.run(
            command, env=environment | variables, capture_output=True, text=True, check=False
        )

    return run
