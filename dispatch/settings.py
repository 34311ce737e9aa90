"""Django settings. Operators set environment variables, listed in docs/operator.md."""

import secrets
from importlib.metadata import distribution
from pathlib import Path

import django_stubs_ext
from csp.constants import NONE, SELF

from dispatch import addresses
from dispatch import environment as env
from dispatch.api.config import REST_FRAMEWORK, SPECTACULAR_SETTINGS  # noqa: F401
from dispatch.stack.files import broker_socket, secret_file
from dispatch.tiles import tile_origins

django_stubs_ext.monkeypatch()

BASE_DIR = Path(__file__).resolve().parent.parent
BACKHAUL_DATA_DIR = Path(env.text("BACKHAUL_DATA_DIR") or "~/.local/share/backhaul").expanduser().resolve()

# The operation
TIME_ZONE = env.time_zone("BACKHAUL_TIME_ZONE", "Asia/Bangkok")
BACKHAUL_CURRENCY = env.text("BACKHAUL_CURRENCY") or "THB"

# Planning
BACKHAUL_MORNING_PLAN_AT = env.time_of_day("BACKHAUL_MORNING_PLAN_AT", "05:00")
BACKHAUL_SPEED_KMH = env.number("BACKHAUL_SPEED_KMH", 55, least=1)
BACKHAUL_DETOUR_FACTOR = env.number("BACKHAUL_DETOUR_FACTOR", 1.3, least=1)
BACKHAUL_SERVICE_MIN = round(env.number("BACKHAUL_SERVICE_MIN", 30))
BACKHAUL_CHANGE_COST = env.number("BACKHAUL_CHANGE_COST", 100)
BACKHAUL_SHORTFALL_PER_TONNE = env.number("BACKHAUL_SHORTFALL_PER_TONNE", 5000)
BACKHAUL_SOLVE_SECONDS = env.number("BACKHAUL_SOLVE_SECONDS", 1, least=0.05)
BACKHAUL_LATE_MIN = round(env.number("BACKHAUL_LATE_MIN", 15, least=1))
BACKHAUL_OVERTIME_MIN = round(env.number("BACKHAUL_OVERTIME_MIN", 15))

# Maps. An empty URL means no tiles. The credit is plain text, shown on the map as a link.
BACKHAUL_TILE_URL = env.text("BACKHAUL_TILE_URL", "https://tile.openstreetmap.org/{z}/{x}/{y}.png")
BACKHAUL_TILE_CREDIT = env.text("BACKHAUL_TILE_CREDIT") or "© OpenStreetMap contributors"
BACKHAUL_TILE_CREDIT_URL = env.text("BACKHAUL_TILE_CREDIT_URL") or "https://www.openstreetmap.org/copyright"

# The board asks the dispatcher to ring a driver after this many minutes with no acknowledgement, or no GPS.
BACKHAUL_ACKNOWLEDGE_MIN = round(env.number("BACKHAUL_ACKNOWLEDGE_MIN", 5, least=1))
BACKHAUL_SILENT_MIN = round(env.number("BACKHAUL_SILENT_MIN", 20, least=1))

# Drivers' phones: how long a sign-in link lasts, and how long a truck's last position is kept.
BACKHAUL_LINK_HOURS = env.number("BACKHAUL_LINK_HOURS", 24, least=0.1)
BACKHAUL_POSITION_HOURS = env.number("BACKHAUL_POSITION_HOURS", 12, least=1)

# Roads
BACKHAUL_OSRM_URL = env.web_address("BACKHAUL_OSRM_URL")
BACKHAUL_OSRM_TABLE_SIZE = round(env.number("BACKHAUL_OSRM_TABLE_SIZE", 100, least=2))
BACKHAUL_OSRM_SNAP_M = env.number("BACKHAUL_OSRM_SNAP_M", 2000, least=1)

BACKHAUL_API_PER_MINUTE = round(env.number("BACKHAUL_API_PER_MINUTE", 600, least=1))

# Set by the demo command for its own processes, and by nothing else.
BACKHAUL_DEMO_CLOCK = env.text("BACKHAUL_DEMO_CLOCK")
if BACKHAUL_DEMO_CLOCK:
    # Ports share cookies, and a visit to the demo must not sign anybody out of a real installation.
    SESSION_COOKIE_NAME = "demo_sessionid"

DEBUG = env.flag("BACKHAUL_DEBUG")
_secret_file = secret_file(BACKHAUL_DATA_DIR)
SECRET_KEY = env.text("BACKHAUL_SECRET_KEY") or (
    _secret_file.read_text().strip() if _secret_file.exists() else secrets.token_urlsafe(50)
)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *env.words("BACKHAUL_ALLOWED_HOSTS")]
BACKHAUL_METRICS_TOKEN = env.text("BACKHAUL_METRICS_TOKEN")
BACKHAUL_KEEP_DAYS = round(env.number("BACKHAUL_KEEP_DAYS", 90))

# A proxy ends TLS, and is the only way in.
BACKHAUL_HTTPS = env.flag("BACKHAUL_HTTPS")
if BACKHAUL_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    # Probes and scrapers ask each web process directly.
    SECURE_REDIRECT_EXEMPT = ["^healthz$", "^metrics$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "dispatch",
    "drivers",
    "dispatch.admin.apps.OfficeAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "channels",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "dispatch.urls"
ASGI_APPLICATION = "dispatch.asgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # In a wheel, the templates are inside the package.
        "DIRS": [BASE_DIR / ("templates" if (BASE_DIR / "manage.py").exists() else "dispatch/templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "libraries": {"units": "dispatch.admin.template_filters"},
        },
    }
]

LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = LOGIN_URL
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "img-src": [SELF, "data:", "blob:", *tile_origins(BACKHAUL_TILE_URL)],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("th", "ไทย")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600

STATIC_URL = "/static/"
# Only django-leaflet's copy of Leaflet is used. As an installed app, its admin module would need GDAL.
STATICFILES_DIRS = [("leaflet", str(distribution("django-leaflet").locate_file("leaflet/static/leaflet")))]
# Files are served from where they are installed, so there is no step that collects them.
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = BACKHAUL_DATA_DIR / "media"

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": addresses.database(env.text("DATABASE_URL"), BACKHAUL_DATA_DIR)}

BACKHAUL_OUTSIDE_BROKER = bool(env.text("REDIS_URL"))
BACKHAUL_REDIS_URL = addresses.redis_url(env.text("REDIS_URL"), broker_socket(BACKHAUL_DATA_DIR))
CHANNEL_LAYERS = {"default": {"BACKEND": "dispatch.layer.RedisLayer", "CONFIG": {"url": BACKHAUL_REDIS_URL}}}
CELERY_BROKER_URL = addresses.for_celery(BACKHAUL_REDIS_URL)
# A sender gives up at once, because the sweeper makes up for it. Workers keep trying.
CELERY_BROKER_TRANSPORT_OPTIONS = {"max_retries": 0, "socket_connect_timeout": 5, "socket_keepalive": True}
CELERY_WORKER_CONSUMER = "dispatch.stack.worker:PromptConsumer"
CELERY_IMPORTS = ["dispatch.stack.worker"]
CELERY_TASK_DEFAULT_QUEUE = "general"
CELERY_TASK_ROUTES = {"dispatch.tasks.replan": {"queue": "solves"}}
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
# With a prefetch limit, the threads pool leaves tasks waiting until its next poll.
CELERY_WORKER_PREFETCH_MULTIPLIER = 0
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_BEAT_SCHEDULE = {
    "prune": {"task": "dispatch.tasks.prune", "schedule": 3600, "options": {"expires": 3600}},
    "sweep": {"task": "dispatch.tasks.sweep", "schedule": 2, "options": {"expires": 4}},
    "positions": {"task": "drivers.tasks.delete_old_positions", "schedule": 60, "options": {"expires": 60}},
    "roads": {"task": "dispatch.tasks.refresh_roads", "schedule": 15, "options": {"expires": 15}},
    "roads again": {"task": "dispatch.tasks.refresh_roads", "schedule": 900, "kwargs": {"retry": True}},
}

_secrets = [SECRET_KEY, BACKHAUL_METRICS_TOKEN, env.text("BACKHAUL_ADMIN_PASSWORD")]
_secrets.append(DATABASES["default"].get("PASSWORD", ""))
_OUTAGE_LOGGERS = [
    "celery.beat",
    "dispatch.courier",
    "dispatch.layer",
    "dispatch.planning.rehearsal",
    "dispatch.sockets",
    "dispatch.stack.worker",
]
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "dispatch.logs.Redacting", "secrets": _secrets}},
    "filters": {
        "occasionally": {"()": "dispatch.logs.Occasionally"},
        # /healthz is polled during every start, when 503 is the right answer.
        "not_health": {
            "()": "django.utils.log.CallbackFilter",
            "callback": lambda record: "/healthz" not in record.getMessage(),
        },
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["not_health"]}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "dispatch": {"level": "INFO"},
        "drivers": {"level": "INFO"},
        **{name: {"filters": ["occasionally"]} for name in _OUTAGE_LOGGERS},
    },
}
