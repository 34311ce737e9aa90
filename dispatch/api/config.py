"""The settings of Django REST framework and of its schema generator. `settings` imports this."""

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "dispatch.api.guards.BearerToken",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["dispatch.api.guards.Dispatcher"],
    "DEFAULT_THROTTLE_CLASSES": ["dispatch.api.guards.PerUserThrottle"],
    "DEFAULT_PARSER_CLASSES": ["dispatch.api.guards.StorableJSON"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "dispatch.api.schema.Schema",
    "DEFAULT_METADATA_CLASS": None,
    "EXCEPTION_HANDLER": "dispatch.api.errors.respond",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Backhaul API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Send `Authorization: Bearer <token>`. A token has its user's rights and no more. "
        "Mass is in whole kg, and rows are named by date and code. Quantities are the whole day's totals, "
        "including what has already been collected or delivered."
        "\n\n**Try it out** on this page changes the real data."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "AUTHENTICATION_WHITELIST": ["dispatch.api.guards.BearerToken"],
    "COMPONENT_SPLIT_REQUEST": True,
    "SORT_OPERATIONS": False,
    # Choices stay beside their fields, instead of becoming components with invented names.
    "POSTPROCESSING_HOOKS": [],
}
