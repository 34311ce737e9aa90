class Refused(Exception):
    """A request that a service will not carry out. Each reason is written for the person who asked."""

    def __init__(self, *reasons: str) -> None:
        super().__init__(" ".join(reasons))
        self.reasons = reasons


class StaleEdit(Refused):
    """Somebody else changed the row after it was read."""
