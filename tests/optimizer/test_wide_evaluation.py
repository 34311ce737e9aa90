from dataclasses import replace

import pytest

from optimizer import Breaks, Haul, Rule, Site, Stock, Visit, evaluate
from tests.optimizer.problems import feed_round, two_drops, with_record

TO_A, TO_B = two_drops()
UNTIMED = two_drops(None, None, None)


def changed(name, **changes):
    return with_record(feed_round(), name, **changes) if name else feed_round(**changes)


def broken(problem, hauls):
    return [violation.rule for violation in evaluate(problem, {"T1": hauls}).violations]


def schedule(problem, hauls):
    evaluation = evaluate(problem, {"T1": hauls})
    assert evaluation.violations == ()
    return evaluation.schedules["T1"]


def test_prices_two_drops_with_a_hired_truck_and_a_needs_own_penalty():
    problem = with_record(changed("T1", cost_per_tonne=7.0), "o", shortfall_per_tonne=20.0)

    evaluation = evaluate(problem, {"T1": two_drops()})

    assert evaluation.cost == pytest.approx(50 + 2 * 100 + 0.1 * (10 * 30 + 4 * 20) + 7 * 10)
    assert evaluation.objective == pytest.approx(evaluation.cost + 5 * 20)


@pytest.mark.parametrize(
    ("name", "field", "kept", "not_kept", "rule", "message"),
    [
        ("T1", "capacity_kg", 10_000, 9_999, Rule.CAPACITY, "leaves M with 10000 kg on board, over its 9999"),
        ("T1", "max_loads", 2, 1, Rule.MAX_LOADS, "leaves M with 2 hauls on board, over its limit of 1"),
        ("T1", "products", ("feed",), (), Rule.PRODUCT, "may not carry 'feed', the product of a"),
        ("T1", "available_min", 0, 1, Rule.TRAVEL, "is served at M 1 min before it can be there"),
        ("T1", "shift_end_min", 130, 129, Rule.SHIFT, "is home 1 min after its shift"),
        ("A", "max_capacity_kg", 10_000, 9_999, Rule.SITE_SIZE, "is too large for A"),
        ("A", "opens_min", 40, 41, Rule.CLOSED, "is served at A 1 min before it opens"),
        ("A", "closes_min", 40, 39, Rule.CLOSED, "is served at A 1 min after it closes"),
        ("A", "pauses", ((0, 40), (41, 99)), ((40, 41),), Rule.PAUSE, "at A at minute 40, during a pause"),
        ("s", "ready_min", 0, 1, Rule.NOT_READY, "loads for a at M 1 min before it is ready"),
        ("s", "kg", 10_000, 9_999, Rule.STOCK, "10000 kg is hauled against the stock s of 9999 kg at M"),
        ("s", "product", "feed", "maize", Rule.SOURCE, "stock s is 'maize', not 'feed'"),
        ("a", "from_min", 40, 41, Rule.WINDOW, "unloads for a at A 1 min before it is wanted"),
        ("a", "due_min", 40, 39, Rule.WINDOW, "unloads for a at A 1 min after it is due"),
        ("a", "kg", 6_000, 5_999, Rule.DEMAND, "against the demand a of 5999 kg at A"),
        ("", "breaks", Breaks(50, 15), Breaks(49, 15), Rule.BREAK, "15 min short of its driver's break"),
    ],
)
def test_each_limit_may_be_met_but_not_passed(name, field, kept, not_kept, rule, message):
    violations = evaluate(changed(name, **{field: not_kept}), {"T1": two_drops()}).violations

    assert broken(changed(name, **{field: kept}), two_drops()) == []
    assert {violation.rule for violation in violations} == {rule}
    assert message in violations[0].message


@pytest.mark.parametrize(
    ("problem", "kg", "rules"),
    [
        (changed("a", whole=True), 6_000, []),
        (changed("a", whole=True), 5_999, [Rule.WHOLE]),
        (feed_round(min_haul_kg=500), 500, []),
        (feed_round(min_haul_kg=500), 499, [Rule.MIN_HAUL]),
        (feed_round(min_haul_kg=9_000), 6_000, []),
        (feed_round(min_haul_kg=0), 0, [Rule.CAPACITY]),
    ],
)
def test_how_small_a_haul_may_be(problem, kg, rules):
    assert broken(problem, [replace(TO_A, kg=kg)]) == rules


@pytest.mark.parametrize(
    ("hauls", "rule", "message"),
    [
        ([replace(TO_A, need="x")], Rule.UNKNOWN_NEED, "x, which is not the id of a demand or an order"),
        ([replace(TO_A, stock=None)], Rule.SOURCE, "names no stock"),
        ([replace(TO_A, stock="x")], Rule.SOURCE, "there is no stock x"),
        ([replace(TO_A, need="b")], Rule.SOURCE, "that demand is at B"),
        ([Haul("Atlantis", "A", 1, "a", "s")], Rule.SOURCE, "stock s is at M"),
        ([Haul("B", "M", 1, "o", "s")], Rule.SOURCE, "an order draws on no stock"),
        ([Haul("A", "M", 1, "o")], Rule.SOURCE, "that order goes from B to M"),
        ([replace(TO_A, load_stop=1)], Rule.STOPS, "loads a haul at stop 1 and unloads it at stop 1"),
        ([replace(TO_A, load_stop=-1)], Rule.STOPS, "loads a haul at stop -1"),
        ([replace(TO_A, unload_stop=10**12)], Rule.STOPS, "neither loads nor unloads at stop 1"),
        ([replace(TO_A, unload_min=40.5)], Rule.STOPS, "not a whole minute"),
        ([TO_A, replace(TO_B, load_min=5)], Rule.STOPS, "stop 0 both at minute 0 and at minute 5"),
        ([TO_A, replace(TO_B, unload_stop=1, unload_min=40)], Rule.STOPS, "stop 1 both at A and at B"),
        ([UNTIMED[1], Haul("B", "M", 1, "o", None, 2, 1)], Rule.STOPS, "at stop 2 and unloads it at stop 1"),
        ([Haul("M", "B", 1), Haul("B", "M", 1, load_stop=1)], Rule.MIXED_STOP, "loads and unloads in stop 1"),
    ],
)
def test_names_what_is_wrong_with_a_haul(hauls, rule, message):
    [violation] = evaluate(feed_round(), {"T1": hauls}).violations

    assert violation.rule == rule
    assert message in violation.message


def test_a_demand_cannot_take_stock_from_its_own_site():
    assert broken(changed("s", producer="A"), [Haul("A", "A", 1, "a", "s")]) == [Rule.SOURCE]


def test_equal_records_with_no_id_are_counted_apart():
    problem = feed_round(stocks=(Stock("M", 3_000, product="feed"),) * 2)

    assert broken(problem, [Haul("M", "A", 3_000, "a", lot) for lot in problem.stock_ids]) == []


@pytest.mark.parametrize(
    ("mill", "second_min", "messages"),
    [
        ({"bays": 1}, 10, []),
        ({"bays": 1}, 9, ["M has 1 bay for 2 trucks from minute 9 to 10"]),
        ({"bays": 2}, 0, []),
        ({"bays": 1, "service_min": 0, "booked": ((0, 99),)}, 0, []),
        ({"bays": 1, "booked": ((20, 99), (20, 99), (5, 5))}, 10, []),
        (
            {"bays": 1, "booked": ((19, 99),)},
            10,
            ["M has 1 bay for 1 truck and 1 booking from minute 19 to 20"],
        ),
        ({"booked": ((0, 99),)}, 0, []),
    ],
)
def test_trucks_and_bookings_share_the_bays(mill, second_min, messages):
    problem = changed("M", **mill)
    problem = replace(problem, trucks=(*problem.trucks, replace(problem.trucks[0], id="T2")))
    routes = {"T1": [TO_A], "T2": [Haul("M", "B", 1, load_min=second_min)]}

    violations = evaluate(problem, routes).violations

    assert [(v.rule, v.message) for v in violations] == [(Rule.BAYS, message) for message in messages]


def test_a_stop_with_no_minute_waits_for_the_window_the_pauses_and_the_break():
    problem = with_record(changed("a", from_min=42), "A", pauses=((45, 50), (41, 46)))

    day = schedule(replace(problem, breaks=Breaks(40, 15)), UNTIMED)

    assert day.visits == (Visit("M", 0, 0, 10), Visit("A", 40, 50, 60), Visit("B", 95, 95, 105))
    assert day.home_min == 105 + 50 + 15


def test_a_wait_is_a_break_only_if_it_is_long_enough():
    problem = feed_round(breaks=Breaks(40, 15))

    assert broken(problem, two_drops(0, 55, 85)) == []
    assert broken(problem, two_drops(0, 54, 84)) == [Rule.BREAK]


def test_a_break_on_the_way_home_counts_against_the_shift():
    problem = replace(changed("T1", shift_end_min=144), breaks=Breaks(50, 15))

    assert broken(problem, two_drops()) == [Rule.SHIFT]
    assert broken(with_record(problem, "T1", shift_end_min=145), two_drops()) == []


@pytest.mark.parametrize(("start", "home_min"), [("M", 0), ("B", 50 + 2 * 15)])
def test_an_idle_truck_rests_only_if_it_has_to_drive(start, home_min):
    problem = replace(changed("T1", start=start, driven_min=60, shift_end_min=0), breaks=Breaks(40, 15))

    assert schedule(problem, []).home_min == home_min


@pytest.mark.parametrize(
    ("breaks", "leave_min"),
    [(None, 170), (Breaks(500, 15), 170), (Breaks(60, 15), 155)],
    ids=["no rule", "rested at the start", "must rest at the mill"],
)
def test_a_truck_leaves_as_late_as_its_times_allow(breaks, leave_min):
    problem = replace(changed("T1", start="A", driven_min=490), breaks=breaks)
    problem = replace(problem, sites=(Site("M", service_min=10, opens_min=200), *problem.sites[1:]))

    day = schedule(problem, two_drops(200, 240, 270))

    assert (day.leave_min, day.visits[0]) == (leave_min, Visit("M", leave_min + 30, 200, 210))
