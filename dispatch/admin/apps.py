from importlib import import_module

from django.contrib.admin import apps


class OfficeAdminConfig(apps.AdminConfig):
    default_site = "dispatch.admin.site.OfficeSite"

    def ready(self) -> None:
        super().ready()
        import_module("dispatch.admin.registry")
