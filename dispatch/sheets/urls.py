from django.urls import path

from dispatch.sheets import views

app_name = "sheets"
urlpatterns = [
    path("", views.index, name="index"),
    path("<slug:name>/import/", views.upload, name="upload"),
    path("<slug:name>/import/<uuid:token>/", views.review, name="preview"),
    path("<slug:name>/export.<slug:file_format>", views.download, name="export"),
    path("<slug:name>/template.<slug:file_format>", views.download, {"template": True}, name="template"),
]
