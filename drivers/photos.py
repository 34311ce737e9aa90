"""Photos that drivers attach to their reports."""

from io import BytesIO

from django.contrib.auth.models import User
from django.core.files.base import ContentFile
from django.db.models import QuerySet
from django.utils.translation import gettext as _
from PIL import Image, ImageOps

from dispatch import access
from dispatch.errors import Refused
from dispatch.models import Change, Report
from dispatch.services.changing import changing

MOST_BYTES = 2_000_000
MOST_PIXELS = 16_000_000
LONGEST_SIDE = 1600


def reports_seen_by(user: access.Visitor) -> QuerySet[Report]:
    """A stop may be seen by dispatchers, its driver, and the staff of its site."""
    if access.is_dispatcher(user):
        return Report.objects.all()
    if driver := access.driver_of(user):
        return Report.objects.filter(shift__driver=driver)
    site = access.staff_site(user)
    return Report.objects.filter(site=site) if site else Report.objects.none()


def attach(report: Report, upload: bytes, by: User | None) -> None:
    """A report keeps its first photo, so sending one again changes nothing."""
    picture = ContentFile(_redrawn(upload))
    with changing(report.shift.day_id, by, even_if_closed=True) as change:
        change.refresh_board = False
        report.refresh_from_db()
        if not report.photo:
            shift = change.shift(report.shift_id)
            report.photo.save(f"{report.uid}.jpg", picture, save=False)
            report.save(update_fields=["photo"])
            change.record(Change.Kind.REPORT, f"{shift} sent a photo", about=shift)


def _redrawn(upload: bytes) -> bytes:
    """Only the pixels are kept: no metadata, and nothing else that was hidden in the file."""
    if len(upload) > MOST_BYTES:
        raise Refused(_("A photo can be at most %(most)s MB.") % {"most": MOST_BYTES // 1_000_000})
    too_large = _("A photo can have at most %(most)s megapixels.") % {"most": MOST_PIXELS // 1_000_000}
    try:
        with Image.open(BytesIO(upload), formats=["JPEG", "PNG", "WEBP"]) as original:
            if original.width * original.height > MOST_PIXELS:
                raise Refused(too_large)
            picture = ImageOps.exif_transpose(original).convert("RGB")
    except Image.DecompressionBombError:
        raise Refused(too_large) from None
    except (OSError, SyntaxError, ValueError):
        raise Refused(_("That file is not a JPEG, PNG or WebP photo.")) from None
    picture.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    picture.info.clear()
    output = BytesIO()
    picture.save(output, "JPEG", quality=80)
    return output.getvalue()
