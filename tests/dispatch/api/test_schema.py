"""The OpenAPI schema is sound, and the API keeps to it. API_FUZZ_EXAMPLES=100 makes the run a long one."""

import os
from random import Random

import pytest
import schemathesis
from django.core.signals import request_finished, request_started
from django.core.wsgi import get_wsgi_application
from django.db import close_old_connections, transaction
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi.checks import (
    content_type_conformance,
    response_schema_conformance,
    status_code_conformance,
)

from dispatch.models import Plan, Report, SiteHours, Solve

EXAMPLES = int(os.environ.get("API_FUZZ_EXAMPLES", "3"))
CHECKS = [not_a_server_error, status_code_conformance, content_type_conformance, response_schema_conformance]
REAL = {"day": "today", "date": "today", "truck": "T1", "driver": "T1", "site": "mill", "home": "depot"}
REAL |= {"producer": "mill", "supplier": "quarry", "depot": "depot", "origin": "mill", "destination": "port"}


def test_the_schema_is_valid_and_made_without_guesses():
    GENERATOR_STATS.reset()
    validate_schema(SchemaGenerator().get_schema(public=True))
    assert not GENERATOR_STATS


@pytest.fixture
def application():
    """The WSGI handler would close the connection that holds the test's transaction."""
    for signal in (request_started, request_finished):
        signal.disconnect(close_old_connections)
    yield get_wsgi_application()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


def test_schemathesis_finds_no_server_error_and_no_undocumented_answer(office, t1, api, application, request):
    request.getfixturevalue("settings").BACKHAUL_API_PER_MINUTE = 10**6
    office.order(office.mill, 5)
    office.work(t1)
    SiteHours.objects.create(day=office.day, site=office.mill)
    ids = {
        "plans": Plan.objects.last().pk,
        "solves": Solve.objects.last().pk,
        "reports": str(Report.objects.last().uid),
    }
    headers, answered = {"Authorization": f"Bearer {api.secret}"}, set()
    schema = schemathesis.openapi.from_wsgi("/api/v1/schema/", application, headers=headers)
    operations = [result.ok() for result in schema.get_all_operations()]

    def attempt(case, dice):
        kind = case.path.split("/")[3]
        real = REAL | {"id": ids.get(kind), "code": "mill" if kind == "sites" else "T1"}
        # Random codes name nothing, and would never get past the look-up.
        for values in (case.path_parameters, case.body):
            for name in sorted(real.keys() & values.keys()) if isinstance(values, dict) else ():
                values[name] = real[name] if dice.random() < 0.9 else values[name]
        with transaction.atomic():
            if case.call_and_validate(headers=headers, checks=CHECKS).status_code < 300:
                answered.add(case.operation.label)
            transaction.set_rollback(True)

    for operation in operations:
        cases = st.one_of(operation.as_strategy(generation_mode=mode) for mode in schemathesis.GenerationMode)
        dice = Random(operation.label)

        @seed(7)
        @settings(
            max_examples=EXAMPLES,
            deadline=None,
            database=None,
            phases=[Phase.generate],
            suppress_health_check=list(HealthCheck),
        )
        @given(case=cases, dice=st.just(dice))
        def fuzz(case, dice):
            attempt(case, dice)

        fuzz()
    assert len(answered) > len(operations) / 2
