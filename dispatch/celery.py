import os

from celery import Celery

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dispatch.settings")

# Solves have a queue and workers of their own, so that a long one never delays other tasks.
QUEUES = GENERAL, SOLVES = "general", "solves"

app = Celery("backhaul")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
