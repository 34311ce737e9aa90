import json
import re
from pathlib import Path

import pytest

from benchmarks.optimizer.generator import generate
from optimizer import dump_problem
from optimizer.cli import main

GUIDE = Path(__file__).parents[2] / "docs" / "optimizer.md"


@pytest.fixture
def example(tmp_path):
    """The problem and the plan that the guide shows, as files."""
    paths = [tmp_path / "problem.json", tmp_path / "plan.json"]
    for path, block in zip(
        paths, re.findall(r"```json\n(.*?)```", GUIDE.read_text("utf-8"), re.S), strict=True
    ):
        path.write_text(block, "utf-8")
    return [str(path) for path in paths]


def test_the_guides_problem_gives_the_guides_plan(example, capsys):
    problem, plan = example

    assert main(["solve", problem, "--iterations", "20"]) == 0

    printed, documented = json.loads(capsys.readouterr().out), json.loads(Path(plan).read_text("utf-8"))
    assert printed | {"seconds": 0} == documented | {"seconds": 0}


def test_a_plan_it_printed_can_be_checked_and_started_from(example, capsys):
    problem, plan = example

    assert main(["check", problem, plan]) == 0
    objective = json.loads(capsys.readouterr().out)["objective"]
    assert main(["solve", problem, "--start", plan, "--change-cost", "100", "--seconds", "0"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == objective


def test_check_lists_broken_rules(example, capsys):
    problem, plan = example
    Path(plan).write_text(Path(plan).read_text("utf-8").replace('"T1"', '"T9"'), "utf-8")

    assert main(["check", problem, plan]) == 1
    assert json.loads(capsys.readouterr().out)["violations"] == ["there is no truck T9"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--start", "missing.json"], "missing.json: cannot be read: No such file or directory\n"),
        (["--seconds", "-1"], "seconds must be a finite number, 0 or more, not -1.0\n"),
        (["--method", "de-ac2"], "method de-ac2 needs a one_trip problem, as in the paper\n"),
    ],
)
def test_bad_input_gets_a_message_and_exit_2(example, capsys, options, message):
    assert main(["solve", example[0], *options]) == 2
    assert capsys.readouterr() == ("", message)


def test_shows_progress_on_a_terminal(tmp_path, capsys, monkeypatch):
    (path := tmp_path / "day.json").write_text(json.dumps(dump_problem(generate("day", 28, seed=0))))
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)

    assert main(["solve", str(path), "--iterations", "300"]) == 0
    assert "above the optimum" in capsys.readouterr().err
