from django.db import models

from dispatch.models.days import Day


class BoardItem(models.Model):
    """One piece of a day's board, ready to send, with the number of the event that last changed it."""

    day = models.ForeignKey(Day, models.CASCADE, related_name="board_items")
    key = models.CharField(max_length=60)
    number = models.PositiveBigIntegerField()
    data = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(name="board_item_once", fields=["day", "key"])]

    def __str__(self) -> str:
        return self.key
