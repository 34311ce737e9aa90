import json

import pytest

from optimizer import ProblemError, dump_problem, parse_problem, read_problem
from optimizer.files.limits import MAX_TRUCKS
from optimizer.files.plan import parse_plan
from tests.optimizer.problems import GOODS, awkward, triangle


def faults(data):
    with pytest.raises(ProblemError) as caught:
        parse_problem(data)
    return caught.value.messages


def spoilt(path, value, problem=None):
    data = place = dump_problem(problem or triangle())
    for step in path[:-1]:
        place = place[step]
    place[path[-1]] = value
    return data


@pytest.mark.parametrize("seed", range(20))
def test_a_problem_survives_being_written_and_read(seed):
    problem = awkward(seed)

    again = parse_problem(json.loads(json.dumps(dump_problem(problem))))

    assert (again.sites, again.trucks, again.lanes) == (problem.sites, problem.trucks, problem.lanes)
    assert dump_problem(again) == dump_problem(problem)


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], "dispatch-plan/1", "problem: format must be 'dispatch-problem/1'"),
        (["one_trip"], "yes", "problem: one_trip must be true or false"),
        (["trucks", 0, "home"], "X", "trucks[0] ('T1'): home 'X' is not the id of a site"),
        (["trucks", 0, "home"], "S", "trucks[0] ('T1'): home 'S' is a supplier, not a depot"),
        (["trucks", 0, "wages"], 1, "trucks[0] ('T1'): unknown key 'wages'; did you mean 'wage'?"),
        (["trucks", 0, "wage"], float("nan"), "trucks[0] ('T1'): wage must be a number"),
        (["trucks", 0, "capacity_kg"], True, "trucks[0] ('T1'): capacity_kg must be a whole number"),
        (["orders", 0, "kg"], -1, "orders[0] ('S' to 'P'): kg must be a whole number"),
        (["stocks", 0, "kg"], 1.5, "stocks[0] ('P'): kg must be a whole number"),
        (["stocks", 0], {"kg": 1}, "stocks[0]: producer is missing"),
        (["demands"], [{"depot": "D", "kg": 1}] * 2, "demands[1] ('D'): has the same depot as demands[0]"),
        (["km"], [[0, 1, 2]], "km: has 1 rows for 3 sites"),
        (["km", 1], [0, 1], "km[1]: must be a list of 3 numbers"),
        (["minutes", 2, 1], float("inf"), "minutes[2][1]: must be a whole number"),
        (["trucks"], [{}] * (MAX_TRUCKS + 1), "problem: 10,001 trucks is over the limit of 10,000"),
    ],
)
def test_names_the_record_and_the_field(path, value, message):
    [fault] = faults(spoilt(path, value))

    assert fault.startswith(message)


def test_lists_every_fault_at_once():
    data = spoilt(["orders", 0, "kg"], -1)
    data["km"][0][0] = data["trucks"][0]["wage"] = "free"

    assert len(faults(data)) == 3


def paths_in(value, path=()):
    steps = value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    for step in steps:
        yield (*path, step)
        yield from paths_in(value[step], (*path, step))


@pytest.mark.parametrize("junk", [[[]], {"a": {}}, -(10**400), float("nan")], ids=lambda junk: type(junk))
def test_junk_anywhere_is_refused_in_words(junk):
    for path in paths_in(dump_problem(triangle())):
        assert faults(spoilt(path, junk)), path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_reads_what_editors_save(tmp_path, encoding):
    path = tmp_path / "problem.json"
    path.write_text(json.dumps(dump_problem(triangle(name="ขอนแก่น")), ensure_ascii=False), encoding)

    assert read_problem(path).name == "ขอนแก่น"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not valid JSON"),
        (b'{"kg": 1, "kg": 2}', "'kg' appears twice"),
        ('{"name": "ขอนแก่น"}'.encode("cp874"), "save the file as UTF-8"),
        (b"[" * 100_000, "nested too deeply"),
    ],
    ids=["empty", "repeated key", "code page", "deep"],
)
def test_refuses_a_file_that_is_not_json(tmp_path, content, message):
    (path := tmp_path / "problem.json").write_bytes(content)

    with pytest.raises(ProblemError, match=message):
        read_problem(path)


def test_reads_a_plan_and_refuses_two_routes_for_a_truck():
    route = {"truck": "T1", "hauls": [{"from": "P", "to": "D", "kg": 10_000}]}

    assert parse_plan({"format": "dispatch-plan/1", "routes": [route]}) == {"T1": (GOODS,)}
    with pytest.raises(ProblemError, match=r"routes\[1\]: truck 'T1' already has a route"):
        parse_plan({"format": "dispatch-plan/1", "routes": [route, route]})
