"""A small server that speaks OSRM's table and route services. Its roads are 1.5 times the straight line."""

import json
import threading
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qs, urlsplit

from dispatch.roads.table import straight_line_km


def place(site):
    return round(site.lon, 6), round(site.lat, 6)


class LocalRouter:
    def __init__(self):
        self.table_size = 100
        self.requests = []
        # By place: sites with no road to the others, and where a site is moved to reach a road.
        self.island, self.snapped = set(), {}
        # By place: the metres of every road from it.
        self.metres_from = {}
        # (status, body) to send instead of any answer.
        self.breakdown = None

    def __enter__(self):
        router = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self):
                status, body = router.breakdown or router.answer(self.path)
                self.send_response(status)
                self.end_headers()
                self.wfile.write(body.encode() if isinstance(body, str) else json.dumps(body).encode())

            def log_message(self, *_):
                pass

        self._server = HTTPServer(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.stop()

    def stop(self):
        self._server.shutdown()
        self._server.server_close()

    def answer(self, path):
        url = urlsplit(path)
        _, service, _version, _profile, coordinates = url.path.split("/")
        self.requests.append(service)
        places = [tuple(map(float, pair.split(","))) for pair in coordinates.split(";")]
        if service == "route":
            (x1, y1), (x2, y2) = places
            return 200, {
                "code": "Ok",
                "routes": [{"geometry": {"coordinates": [[x1, y1], [x1, y2], [x2, y2]]}}],
            }
        query = parse_qs(url.query)
        starts, ends = (
            [places[int(n)] for n in query[key][0].split(";")] for key in ("sources", "destinations")
        )
        if len(starts) * len(ends) > self.table_size**2:
            return 400, {"code": "TooBig", "message": "Too many table coordinates"}
        metres = [[self._metres(a, b) for b in ends] for a in starts]
        return 200, {
            "code": "Ok",
            "distances": metres,
            "durations": [[m * 0.06 if isinstance(m, float) else m for m in row] for row in metres],
            "sources": [{"location": self.snapped.get(a, a)} for a in starts],
            "destinations": [{"location": self.snapped.get(b, b)} for b in ends],
        }

    def _metres(self, a, b):
        if (a in self.island) != (b in self.island):
            return None
        return self.metres_from.get(a, 1500 * straight_line_km(a[1], a[0], b[1], b[0]))
