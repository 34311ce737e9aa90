from dispatch.models.api import ApiReceipt, ApiToken, ApiUsage
from dispatch.models.base import Editable
from dispatch.models.board import BoardItem
from dispatch.models.changes import Change
from dispatch.models.days import Day, SiteHours
from dispatch.models.fleet import Driver, Truck
from dispatch.models.members import Member, Person, SignInAttempt
from dispatch.models.plans import Plan, Route, Solve
from dispatch.models.positions import Position
from dispatch.models.quantities import Demand, Order, Quantity, Stock
from dispatch.models.reports import Load, Report
from dispatch.models.shifts import Briefing, Shift
from dispatch.models.sites import Leg, Site

__all__ = [
    "ApiReceipt",
    "ApiToken",
    "ApiUsage",
    "BoardItem",
    "Briefing",
    "Change",
    "Day",
    "Demand",
    "Driver",
    "Editable",
    "Leg",
    "Load",
    "Member",
    "Order",
    "Person",
    "Plan",
    "Position",
    "Quantity",
    "Report",
    "Route",
    "Shift",
    "SignInAttempt",
    "Site",
    "SiteHours",
    "Solve",
    "Stock",
    "Truck",
]
