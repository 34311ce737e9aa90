import logging
import re
from pathlib import Path

import pytest
from asgiref.sync import async_to_sync
from django.conf import settings
from django.core.exceptions import ImproperlyConfigured

from benchmarks.live.servers import free_port
from dispatch import addresses
from dispatch.checks import check_settings
from dispatch.gateway import BehindProxy
from dispatch.logs import Occasionally, Redacting


def test_every_setting_is_in_the_operators_table():
    read = set(re.findall(r'env\.\w+\(\s*"(\w+)"', (settings.BASE_DIR / "dispatch/settings.py").read_text()))
    listed = set(re.findall(r"`(\w+)`", (settings.BASE_DIR / "docs/operator.md").read_text()))
    assert read - listed == {"BACKHAUL_DEMO_CLOCK"}


def test_a_database_url_is_read_as_postgresql_reads_it():
    database = addresses.database("postgres://ann:p%40ss@127.0.0.1:6432/fleet?sslmode=require", Path())
    named = [database[key] for key in ("USER", "PASSWORD", "HOST", "PORT", "NAME")]
    assert named == ["ann", "p@ss", "127.0.0.1", "6432", "fleet"]
    assert database["OPTIONS"]["sslmode"] == "require"


@pytest.mark.parametrize("read", [addresses.database, addresses.redis_url])
@pytest.mark.parametrize(
    "url",
    ["mysql://a:hunter22@localhost/x", "postgres://a:hunter22@localhost", "redis://:hunter22@localhost:x/0"],
)
def test_a_bad_url_is_refused_without_repeating_it(read, url):
    with pytest.raises(ImproperlyConfigured, match="must look like") as refusal:
        read(url, Path())
    assert "hunter22" not in str(refusal.value)


def test_celery_checks_the_brokers_certificate():
    assert addresses.for_celery("rediss://localhost/0") == "rediss://localhost/0?ssl_cert_reqs=required"


@pytest.mark.parametrize(
    ("values", "found"),
    [
        ({"ALLOWED_HOSTS": ["[::1]", "example.com"], "BACKHAUL_HTTPS": True}, []),
        ({"ALLOWED_HOSTS": ["https://example.com", "example.com:8000"]}, ["backhaul.E001"] * 2),
        ({"BACKHAUL_METRICS_TOKEN": "1234"}, ["backhaul.E002"]),
        (
            {"ALLOWED_HOSTS": ["localhost"], "BACKHAUL_HTTPS": True, "DEBUG": True},
            ["backhaul.E003", "backhaul.W001"],
        ),
    ],
)
def test_checks_name_settings_that_cannot_work(settings, values, found):
    for name, value in values.items():
        setattr(settings, name, value)
    assert [message.id for message in check_settings() if message.hint] == found


def test_check_deploy_is_clean_behind_https(backhaul):
    behind = {"BACKHAUL_HTTPS": "1", "BACKHAUL_ALLOWED_HOSTS": "example.com", "BACKHAUL_SECRET_KEY": ""}
    assert (
        "no issues (0 silenced)" in backhaul("check", "--deploy", "--fail-level", "WARNING", **behind).stdout
    )


@pytest.mark.parametrize(
    ("command", "variables", "words"),
    [
        ("serve", {"BACKHAUL_TIME_ZONE": "Bangkok"}, "BACKHAUL_TIME_ZONE must be a zone"),
        ("changepassword admin", {}, "Run `backhaul serve` or `backhaul setup` first"),
        ("run worker", {}, "need REDIS_URL"),
        (
            "setup",
            {"DATABASE_URL": f"postgres://a:hunter22@127.0.0.1:{free_port()}/x"},
            "Cannot use the database",
        ),
    ],
    ids=["bad setting", "empty data directory", "no broker", "no database"],
)
def test_a_command_that_cannot_run_says_why_in_one_line(backhaul, command, variables, words):
    result = backhaul(*command.split(), **variables)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 1
    assert words in line
    assert "hunter22" not in line


@pytest.mark.parametrize(("https", "address"), [(True, "192.0.2.7"), (False, "127.0.0.1")])
def test_only_the_address_that_our_proxy_added_is_believed(settings, https, address):
    settings.BACKHAUL_HTTPS, seen = https, []

    async def application(scope, *_):
        seen.append(scope["client"][0])

    scope = {"client": ("127.0.0.1", 1), "headers": [(b"x-forwarded-for", b"192.0.2.1, 192.0.2.7")]}
    async_to_sync(BehindProxy(application))(scope, None, None)
    assert seen == [address]


def test_secrets_are_hidden_in_messages_and_tracebacks():
    error = ValueError("no route to redis://:hunter22@broker/0 with Bearer 0123456789abcdef0123")
    record = logging.makeLogRecord(
        {
            "msg": "Not Found: /demo/driver/0123456789abcdef0123/ %s",
            "args": ("our-own-secret",),
            "exc_info": (ValueError, error, None),
        }
    )
    text = Redacting(["our-own-secret", ""]).format(record)
    assert "/demo/driver/***/ ***" in text
    assert "redis://:***@broker/0 with Bearer ***" in text


def test_an_outage_is_not_logged_over_and_over():
    occasionally = Occasionally()
    assert [occasionally.filter(logging.makeLogRecord({"lineno": n})) for n in (1, 1, 2)] == [
        True,
        False,
        True,
    ]
