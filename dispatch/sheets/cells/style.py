from dataclasses import dataclass


@dataclass(frozen=True)
class Style:
    """How a column is written, as far as the options, its header and its other cells tell."""

    unit: float | None = None
    decimal: str = ""
    # The decimal mark that the file's delimiter suggests, where no cell shows one.
    likely_decimal: str = ""
    date_order: str = ""
