from django.urls import path

from drivers.consumers import DriverConsumer
from drivers.views import app, signing_in

app_name = "drivers"
urlpatterns = [
    path("", app.page, name="page"),
    path("worker.js", app.worker, name="worker"),
    path("session/", app.session, name="session"),
    path("sign-in/", signing_in.sign_in, name="sign_in"),
    path("sign-out/", app.sign_out, name="sign_out"),
    path("photo/<uuid:uid>/", app.photo, name="photo"),
    path("access/<int:pk>/", signing_in.driver_access, name="access"),
]
socket_patterns = [path("ws/driver/", DriverConsumer.as_asgi())]
