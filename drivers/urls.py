from django.urls import URLPattern

app_name = "drivers"
urlpatterns: list[URLPattern] = []
socket_patterns: list[URLPattern] = []
