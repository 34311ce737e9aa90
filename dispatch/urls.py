from django.contrib import admin
from django.urls import include, path

from dispatch import views

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("metrics", views.metrics, name="metrics"),
    path("", include("dispatch.demo.links")),
    path("admin/", admin.site.urls),
    path("api/", include("dispatch.api.urls")),
    path("board/", include("dispatch.board.urls")),
    path("sheets/", include("dispatch.sheets.urls")),
    path("driver/", include("drivers.urls")),
]
