"""What Daphne runs: the application, and the work that a web process does between requests."""

from importlib import import_module

from dispatch.asgi import application

__all__ = ["application"]

# It imports models, so it waits until Django is set up.
import_module("dispatch.planning.rehearsal").keep_rehearsing()
