import json
import os
from dataclasses import replace

import pytest

from optimizer import Breaks, Haul, ProblemError, Result, dump_problem, evaluate, parse_problem, read_problem
from optimizer.files import fields, limits, matrices
from optimizer.files.plan import dump_plan, parse_plan
from tests.optimizer.problems import GOODS, feed_round, triangle, two_drops, with_record
from tests.optimizer.test_files import faults, paths_in, spoilt
from tests.optimizer.wide_problems import awkward_wide


def wide():
    problem = with_record(feed_round(breaks=Breaks(240, 30)), "M", bays=1, booked=((0, 9),), pauses=((1, 2),))
    return with_record(problem, "T1", products=("feed",))


def plan_of(problem, hauls):
    routes = {"T1": hauls}
    return json.loads(json.dumps(dump_plan(problem, Result(routes, evaluate(problem, routes), None, 0.0))))


@pytest.mark.parametrize("seed", range(30))
def test_a_wide_problem_survives_being_written_and_read(seed):
    problem = awkward_wide(seed)

    again = parse_problem(json.loads(json.dumps(dump_problem(problem))))

    for part in "format", "sites", "trucks", "stocks", "needs", "breaks", "min_haul_kg":
        assert getattr(again, part) == getattr(problem, part)
    assert dump_problem(again) == dump_problem(problem)


def test_format_1_gains_no_keys():
    data, plan = dump_problem(triangle()), plan_of(triangle(), [GOODS])

    assert data["demands"] == [{"depot": "D", "kg": 10_000, "value_per_tonne": 100}]
    assert not {"min_haul_kg", "pauses", "max_loads"} & {*data, *data["sites"][0], *data["trucks"][0]}
    assert list(plan["unserved"][0]) == ["site", "supplier", "kg", "reason"]
    assert list(plan["routes"][0]) == ["truck", "km", "cost", "home_min", "hauls"]


def test_records_with_no_id_get_one_that_the_plan_uses_too():
    problem = triangle(least_format=2)

    again = evaluate(parse_problem(dump_problem(problem)), parse_plan(plan_of(problem, [GOODS])))

    assert again == evaluate(problem, {"T1": [GOODS]})


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        (["format"], "dispatch-problem/3", "problem: format must be 'dispatch-problem/1' or 'dispatch-prob"),
        (["one_trip"], True, "problem: one_trip needs format 'dispatch-problem/1'"),
        (["min_haul_kg"], 0.5, "problem: min_haul_kg must be a whole number"),
        (["breaks", "minutes"], 0, "breaks: minutes must be a whole number from 1"),
        (["breaks"], {"minutes": 30}, "breaks: after_driving_min is missing"),
        (["sites", 0, "bays"], 0, "sites[0] ('M'): bays must be a whole number from 1"),
        (["sites", 0, "pause"], [], "sites[0] ('M'): unknown key 'pause'; did you mean 'pauses'?"),
        (["sites", 0, "pauses"], [[1, 2], [9, 8]], "sites[0] ('M'): pauses[1] must be [from, until], with"),
        (["sites", 0, "booked"], [[1, 2, 3]], "sites[0] ('M'): booked[0] must be [from, until], in whole"),
        (["trucks", 0, "max_loads"], 0, "trucks[0] ('T1'): max_loads must be a whole number from 1"),
        (["trucks", 0, "products"], "feed", "trucks[0] ('T1'): products must be a list, not 'feed'"),
        (["trucks", 0, "products"], [7], "trucks[0] ('T1'): products[0] must be text, not 7"),
        (["stocks", 0, "site"], "X", "stocks[0] ('s'): site 'X' is not the id of a site"),
        (
            ["stocks"],
            [{"id": "s", "site": "M", "kg": 1}] * 2,
            "stocks[1] ('s'): has the same id as stocks[0]",
        ),
        (["demands", 0, "depot"], "A", "demands[0] ('a'): unknown key 'depot'; format 2 calls it 'site'"),
        (["demands", 0, "whole"], 1, "demands[0] ('a'): whole must be true or false"),
        (["orders", 0, "id"], "b", "orders[0] ('b'): has the same id as demands[1]"),
        (["orders", 0, "to"], "B", "orders[0] ('o'): from and to are both 'B'"),
        *((["km", 1, 2], cell, "km[1][2]: must be a number") for cell in (True, "1", None, -1, float("nan"))),
        (["minutes", 1, 2], 0.5, "minutes[1][2]: must be a whole number"),
    ],
)
def test_names_the_record_and_the_field(path, value, message):
    [fault] = faults(spoilt(path, value, wide()))

    assert fault.startswith(message)


@pytest.mark.parametrize("path", [["breaks"], ["sites", 0, "bays"], ["demands", 0, "due_min"]])
def test_a_key_of_format_2_says_so_in_format_1(path):
    [fault] = faults(spoilt(path, 1))

    assert fault.endswith(f"unknown key {path[-1]!r}; it needs format 'dispatch-problem/2'")


@pytest.mark.parametrize(
    ("path", "value"),
    [
        (["demands", 0], {"id": "s", "site": "M", "kg": 1, "from_min": 9, "due_min": 0}),
        (["sites", 0, "booked"], [[0, 9], [0, 9], [4, 4]]),
        (["trucks", 0, "products"], []),
        (["trucks", 0, "driven_min"], 999),
        (["min_haul_kg"], 0),
        (["one_trip"], False),
        (["breaks"], None),
    ],
)
def test_what_is_odd_but_well_formed_is_valid(path, value):
    assert parse_problem(spoilt(path, value, wide())).format == 2


@pytest.mark.parametrize("junk", [[[]], {"a": {}}, -(10**400), float("nan")], ids=lambda junk: type(junk))
def test_junk_anywhere_is_refused_in_words(junk):
    for path in paths_in(dump_problem(wide())):
        assert faults(spoilt(path, junk, wide())), path


@pytest.mark.parametrize(
    ("path", "make", "message"),
    [
        (["sites"], lambda: [{}] * 3_001, "3,001 sites"),
        (["stocks"], lambda: [{}] * 50_001, "50,001 stocks"),
        (["orders"], lambda: [{}] * 49_999, "50,001 needs"),
        (["sites", 0, "pauses"], lambda: [[]] * limits.MAX_SPANS, "200,001 spans"),
        (["trucks", 0, "products"], lambda: [*map(str, range(9_999))], "10,001 products"),
        (["trucks", 0, "products"], lambda: [""] * 1_000_001, "1,000,001 entries"),
    ],
)
def test_refuses_a_problem_over_a_limit_without_reading_it(path, make, message):
    [fault] = faults(spoilt(path, make(), wide()))

    assert fault.startswith(f"problem: {message}")


def test_lanes_have_no_limit():
    data = dump_problem(feed_round())
    data["stocks"] = data["demands"] = [{"id": str(n), "site": "M", "kg": 1} for n in range(200)]

    assert len(parse_problem(data).stocks) == 200


def test_refuses_a_file_over_the_limit(tmp_path, monkeypatch):
    monkeypatch.setattr(fields, "MAX_FILE_BYTES", 2**20)
    (path := tmp_path / "problem.json").touch()
    os.truncate(path, 2**20 + 1)

    with pytest.raises(ProblemError, match="larger than the limit of 1 MB"):
        read_problem(path)


def test_stops_listing_the_faults_of_a_matrix(monkeypatch):
    monkeypatch.setattr(matrices, "MAX_FAULTS", 4)

    assert faults(spoilt(["km"], [["1"] * 3] * 3))[4:] == ["km: has more faults than the 4 listed"]


def test_a_plan_is_read_with_its_minutes_and_in_order_of_loading():
    hauls = [*two_drops(5, 50, 90), Haul("B", "M", 5_000, "o", None, 3, 4, 100, 160)]
    plan = plan_of(feed_round(), hauls)
    plan["routes"][0]["hauls"].insert(0, plan["routes"][0]["hauls"].pop())

    assert repr(parse_plan(plan)) == repr({"T1": tuple(hauls)})


@pytest.mark.parametrize(
    ("part", "changes", "message"),
    [
        ("hauls", {"unload_stop": 3}, "routes[0].hauls[1]: unload_stop 3 is not one of the 3 stops"),
        ("hauls", {"unload_stop": 1}, "routes[0].stops[2]: no haul is loaded or unloaded here"),
        ("hauls", {"load_stop": -1}, "routes[0].hauls[1]: load_stop must be a whole number"),
        ("hauls", {"stok": "s"}, "routes[0].hauls[1]: unknown key 'stok'; did you mean 'stock'?"),
        ("stops", {"start_min": "07:00"}, "routes[0].stops[1]: start_min must be a whole number"),
    ],
)
def test_names_what_is_wrong_with_a_plan(part, changes, message):
    plan = plan_of(feed_round(), two_drops())
    plan["routes"][0][part][1] |= changes

    with pytest.raises(ProblemError) as caught:
        parse_plan(plan)

    [fault] = caught.value.messages
    assert fault.startswith(message)


def test_one_trip_is_not_dropped_in_silence():
    assert faults(dump_problem(replace(feed_round(), one_trip=True)))
