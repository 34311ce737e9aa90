import json
import re
from pathlib import Path

import pytest

from benchmarks.optimizer.generator import generate
from optimizer import Result, dump_problem, evaluate, read_problem
from optimizer.cli import main
from optimizer.files.plan import dump_plan, read_plan

GUIDE = Path(__file__).parents[2] / "docs" / "problem-files.md"


@pytest.fixture
def examples(tmp_path):
    """The problem and the plan that the guide shows for each format, as files."""
    paths = [tmp_path / f"{name}{number}.json" for number in (1, 2) for name in ("problem", "plan")]
    blocks = re.findall(r"```json\n(.*?)```", GUIDE.read_text("utf-8"), re.S)
    for path, block in zip(paths, blocks, strict=True):
        path.write_text(block, "utf-8")
    return [str(path) for path in paths]


@pytest.fixture
def example(examples):
    return examples[:2]


@pytest.fixture
def wide_example(examples):
    return examples[2:]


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


def test_the_guides_wide_plan_is_valid_and_its_figures_are_right(wide_example):
    problem, routes = read_problem(wide_example[0]), read_plan(wide_example[1])

    written = dump_plan(problem, Result(routes, evaluate(problem, routes), bound=None, seconds=0.02))

    assert main(["check", *wide_example]) == 0
    assert written == json.loads(Path(wide_example[1]).read_text("utf-8"))


@pytest.mark.parametrize("has_start", [False, True])
def test_solving_the_guides_wide_problem_gives_the_guides_plan(wide_example, capsys, has_start):
    problem, plan = wide_example

    assert main(["solve", problem, "--iterations", "20", *(["--start", plan] * has_start)]) == 0

    printed, documented = json.loads(capsys.readouterr().out), json.loads(Path(plan).read_text("utf-8"))
    printed["routes"][0]["hauls"].sort(key=lambda haul: haul["need"])
    assert (printed["bound"] or 0) <= printed["objective"]
    assert printed | {"seconds": 0, "bound": None} == documented | {"seconds": 0}


def test_check_holds_a_wide_plan_to_its_stated_minutes(wide_example, capsys):
    plan = Path(wide_example[1])
    plan.write_text(plan.read_text("utf-8").replace('"start_min": 520', '"start_min": 525'), "utf-8")

    assert main(["check", *wide_example]) == 1
    assert json.loads(capsys.readouterr().out)["violations"] == [
        "T1 unloads for d2 at vale 5 min after it is due"
    ]


def test_a_plan_of_format_1_can_be_checked_against_a_wide_problem(wide_example, capsys):
    route = {"truck": "T1", "hauls": [{"from": "mill", "to": "hill", "kg": 6000}]}
    Path(wide_example[1]).write_text(json.dumps({"format": "dispatch-plan/1", "routes": [route]}))

    assert main(["check", *wide_example]) == 0
    assert json.loads(capsys.readouterr().out)["revenue"] == 3000
