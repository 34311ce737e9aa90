"""The background of every map."""

from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured


def tile_origins(url: str) -> list[str]:
    """What the Content Security Policy must allow for this tile URL. None is needed for our own host."""
    parts = urlsplit(url.replace("{s}", "*"))
    if url and not (all(f"{{{axis}}}" in url for axis in "xz") and (parts.scheme or url.startswith("/"))):
        raise ImproperlyConfigured(
            f"BACKHAUL_TILE_URL must look like https://host/{{z}}/{{x}}/{{y}}.png, or be empty, not {url!r}."
        )
    return [f"{parts.scheme}://{parts.netloc}" if parts.scheme else parts.netloc] if parts.netloc else []
