from django.contrib.auth.models import User

from dispatch.errors import Refused
from dispatch.models import Change, Day
from dispatch.services.changing import changing


def mark_seen(day: Day, alert_id: str, by: User | None) -> None:
    """Take a notice off every dispatcher's board. The audit trail keeps who saw it."""
    with changing(day.pk, by, even_if_closed=True) as change:
        notice = day.board_items.filter(key=f"alert:{alert_id}").first()
        if notice is None:
            raise Refused("That notice is no longer on the board.")
        change.record(Change.Kind.CONTROL, f"Seen: {notice.data['title']}", after={"seen": alert_id})
