"""What is left unserved, and the reasons that there can be."""

from dataclasses import dataclass
from enum import StrEnum


class Reason(StrEnum):
    NO_STOCK = "no_stock"  # no other site has the goods left, or no one lot has all of a whole demand
    OUT_OF_REACH = "out_of_reach"  # closed, or too far for any shift, even for a truck with no other work
    FLEET_FULL = "fleet_full"  # the trip would pay, but the trucks it would pay for have other work
    NOT_WORTH_IT = "not_worth_it"  # the trip costs more than leaving the load
    # The rest arise only in format 2.
    NO_TRUCK = "no_truck"  # none may carry the product, fits both sites and holds the least haul
    BELOW_MIN_HAUL = "below_min_haul"  # too little is left, of the need or of the lot
    NO_BAY = "no_bay"  # the trip would pay, but the bays are taken whenever it could be made


@dataclass(frozen=True, slots=True)
class Unserved:
    site: str  # where the load is wanted
    supplier: str | None  # where an order comes from; None for a demand
    kg: int
    reason: Reason
    need: str | None = None  # its id; None in format 1
