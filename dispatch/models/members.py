from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from dispatch.models.sites import Site


class Member(models.Model):
    """A user's role in the office: a dispatcher, or staff at one site."""

    class Role(models.TextChoices):
        DISPATCHER = "dispatcher", _("dispatcher")
        STAFF = "staff", _("site staff")

    user = models.OneToOneField(settings.AUTH_USER_MODEL, models.CASCADE)
    role = models.CharField(_("role"), max_length=10, choices=Role)
    site = models.ForeignKey(Site, models.PROTECT, null=True, blank=True, verbose_name=_("site"))

    class Meta:
        constraints = [
            models.CheckConstraint(
                name="member_site_fits_role",
                condition=Q(role="dispatcher", site__isnull=True) | Q(role="staff", site__isnull=False),
                violation_error_message=_("Site staff need a site, and a dispatcher has none."),
            )
        ]

    def __str__(self) -> str:
        return str(self.user)


class Person(User):
    """A user as the office sees one: a name, a password and a role, with none of Django's permissions."""

    class Meta:
        proxy = True
        verbose_name, verbose_name_plural = _("person"), _("people")


class SignInAttempt(models.Model):
    """A recent try at a password that has not proved right. See `services.sign_ins`."""

    # Both are keyed hashes, because people type passwords into the name box.
    account = models.CharField(max_length=64, db_index=True)
    address = models.CharField(max_length=64, db_index=True)
    at = models.DateTimeField(db_index=True)

    def __str__(self) -> str:
        return self.at.isoformat()
