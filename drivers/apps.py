from importlib import import_module

from django.apps import AppConfig
from django.contrib.auth.signals import user_logged_in


class DriversConfig(AppConfig):
    name = "drivers"

    def ready(self) -> None:
        # However a driver signs in, the dispatcher must be able to see that phone and revoke it.
        user_logged_in.connect(import_module("drivers.phones").notice_sign_in)
