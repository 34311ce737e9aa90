from django.contrib.sessions.models import Session
from django.db import models

from dispatch.models import Driver


class SignInLink(models.Model):
    """A link that signs one phone in. Only a hash of its token is stored."""

    driver = models.ForeignKey(Driver, models.CASCADE, related_name="sign_in_links")
    token_hash = models.CharField(max_length=64, unique=True)
    expires_at = models.DateTimeField()
    used = models.BooleanField(default=False)

    def __str__(self) -> str:
        return f"Sign-in link for {self.driver}"


class Phone(models.Model):
    """A browser that a driver is signed in on. It lasts as long as its session."""

    driver = models.ForeignKey(Driver, models.CASCADE, related_name="phones")
    session = models.OneToOneField(Session, models.CASCADE, related_name="+")
    user_agent = models.CharField(max_length=300, blank=True)
    signed_in_at = models.DateTimeField(auto_now_add=True)
    seen_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        browsers = ("Line", "SamsungBrowser", "Edg", "Firefox", "Chrome", "Safari")
        devices = ("Android", "iPhone", "iPad", "Windows", "Macintosh", "Linux")
        found = (next((n for n in names if n in self.user_agent), "") for names in (devices, browsers))
        return ", ".join(filter(None, found)).replace("Edg", "Edge") or "Unknown browser"
