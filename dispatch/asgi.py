import os
from importlib import import_module

from django.core.asgi import get_asgi_application

from dispatch.stack.interpreter import tune

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "dispatch.settings")
pages = get_asgi_application()

# These import models, so they wait until Django is set up.
from channels.routing import ProtocolTypeRouter, URLRouter  # noqa: E402
from channels.sessions import SessionMiddlewareStack  # noqa: E402

from dispatch.gateway import BehindProxy, InTurns, OpeningInTurns  # noqa: E402
from dispatch.sockets import SameOrigin, SignedIn  # noqa: E402

socket_patterns = [
    pattern
    for urls in ("dispatch.board.urls", "drivers.urls")
    for pattern in import_module(urls).socket_patterns
]
sockets = SameOrigin(OpeningInTurns(SessionMiddlewareStack(SignedIn(URLRouter(socket_patterns)))))
application = BehindProxy(ProtocolTypeRouter({"http": InTurns(pages), "websocket": sockets}))
tune()
