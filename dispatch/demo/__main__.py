"""The demo's own process. `demo` starts it once to set the scene, and then to play it."""

import sys
from importlib import import_module

import django
from django.conf import settings
from django.core.management import call_command

django.setup()
if not settings.BACKHAUL_DEMO_CLOCK:
    sys.exit("This runs only inside the demo command.")
if sys.argv[1:] == ["set-up"]:
    call_command("migrate", verbosity=0)
    import_module("dispatch.demo.operation").set_up()
else:
    import_module("dispatch.demo.life").live_forever()
