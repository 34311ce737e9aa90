import json
import subprocess
import sys

from django.conf import settings


def test_the_load_benchmark_plays_a_small_fleet_and_loses_nothing():
    command = [sys.executable, "-m", "benchmarks.live", "--trucks", "40", "--seconds", "8", "--json"]
    run = subprocess.run(command, cwd=settings.BASE_DIR, capture_output=True, text=True, check=False)
    assert run.returncode == 0, run.stderr
    figures = json.loads(run.stdout)
    assert (figures["edits"], figures["taps"], figures["lost"]) == (2, 2, 0)
    assert figures["edit_to_plan_p95_s"] > 0
    assert figures["reconnect_s"] > 0
