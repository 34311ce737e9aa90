from django.apps import AppConfig
from django.core.checks import register

from dispatch.checks import check_settings


class DispatchConfig(AppConfig):
    name = "dispatch"

    def ready(self) -> None:
        register(check_settings)
