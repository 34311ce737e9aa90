import json
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command

from benchmarks.optimizer.generator import generate
from dispatch.live.truck import LiveTruck
from dispatch.models import Site
from dispatch.planning import foresight
from dispatch.services import briefings, changing
from dispatch.simulation.play import Setup, Way, play
from dispatch.simulation.staff import draw_restatements
from optimizer import dump_problem

pytestmark = pytest.mark.django_db

SMALL_DAY = Setup(generate("day", 4, seed=1), change_rate=1.0, iterations=20)


@pytest.fixture
def problem_file(tmp_path):
    path = tmp_path / "day.json"
    path.write_text(json.dumps(dump_problem(SMALL_DAY.problem)))
    return path


def test_simulate_plays_a_day_three_ways_and_leaves_the_real_database_alone(problem_file, capsys):
    call_command(
        "simulate", problem_file, "--seed", "2", "--change-rate", "1", "--iterations", "20", "--json"
    )
    result = json.loads(capsys.readouterr().out)

    static, replanned = result["static_profit"], result["replanned_profit"]
    assert result["gain_percent"] == pytest.approx(100 * (replanned - static) / replanned, abs=0.001)
    assert result["replanned_unserved_tonnes"] < result["static_unserved_tonnes"]
    assert result["hindsight_profit"] > static
    assert result["reroutes_per_truck"] > 0
    assert result["violations"] == 0
    assert not Site.objects.exists()


@pytest.mark.parametrize("kind", ["midday", "overload"])
def test_a_small_day_breaks_no_promise_and_is_repeatable(kind):
    setup = replace(SMALL_DAY, problem=generate(kind, 3, seed=3))
    played = play(setup, Way.REPLANNED)
    assert played.violations == []
    assert play(setup, Way.REPLANNED) == played


def test_the_auditor_catches_a_product_that_does_not_trim(monkeypatch):
    for module in (changing, foresight):
        monkeypatch.setattr(module, "trim", lambda live, routes: routes)
    assert any("twice" in violation for violation in play(SMALL_DAY, Way.STATIC).violations)


def test_the_auditor_catches_a_product_that_reroutes_in_mid_leg(monkeypatch):
    def brief_all(live, trucks):
        with monkeypatch.context() as patch:
            patch.setattr(LiveTruck, "driving", property(lambda _: False, lambda *_: None), raising=False)
            briefings.brief_drivers(live, trucks)
        return trucks

    monkeypatch.setattr(changing, "brief_drivers", brief_all)
    assert any("mid-leg" in violation for violation in play(SMALL_DAY, Way.REPLANNED).violations)


def test_changes_have_the_stated_times_sizes_and_mix(office):
    rows = [office.stock(office.mill, 3000), office.demand(3000), office.order(office.mill, 2000)]
    totals = {type(row): {} for row in rows}
    restatements = draw_restatements(office.day, rate=0.8, seed=5)

    sizes = []
    for _, model, key, kg in restatements:
        morning_kg = next((row.kg for row in rows if type(row) is model and office.works.pk not in key), 0)
        sizes.append(kg - totals[model].get(key, morning_kg))
        totals[model][key] = kg
    assert all(7 * 60 <= restatement.minute <= 14 * 60 for restatement in restatements)
    assert all(5000 <= abs(size) <= 30_000 for size in sizes)
    assert sum(map(abs, sizes)) == pytest.approx(0.8 * 5_000_000, abs=2500)
    assert sum(size > 0 for size in sizes) / len(sizes) == pytest.approx(2 / 3, abs=0.07)
    assert (office.quarry.pk, office.works.pk) in totals[type(rows[2])]


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [("{}", [], "format"), (None, ["--change-rate", "nan"], "--change-rate must be from 0")],
)
def test_bad_input_is_named(problem_file, text, options, words):
    if text:
        problem_file.write_text(text)
    with pytest.raises(CommandError, match=words):
        call_command("simulate", problem_file, *options)
