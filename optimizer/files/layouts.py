"""The keys of a problem file. Format 2 is format 1 widened."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from optimizer.files.fields import Each, Field, Number, Schema, a_list, flag, identifier, one_of, text
from optimizer.model import Demand, Order, Site, Span, Stock, Truck

FORMATS = {1: "dispatch-problem/1", 2: "dispatch-problem/2"}

KG = Number(10**10, whole=True)
MINUTE = Number(10**6, whole=True)
DURATION = Number(10**6, 1, whole=True)
COUNT = Number(10**6, 1, whole=True)
MONEY = Number(10**9)
FACTOR = Number(1_000)
MATRICES = {"km": Number(10**6), "minutes": MINUTE, "road_factor": FACTOR}


@dataclass(frozen=True)
class Table:
    """One list of records in the file."""

    record: type
    key: tuple[str, ...]  # the fields that no two records may share
    schema: Schema
    sites: Mapping[str, str | None] = field(default_factory=dict)  # keys that name a site, of what kind
    renamed: Mapping[str, str] = field(default_factory=dict)  # keys that the record calls something else


@dataclass(frozen=True)
class Layout:
    format: int
    document: Schema
    tables: Mapping[str, Table]


def _span(value: Any) -> Span:
    try:
        first, until = (int(MINUTE(minute)) for minute in a_list(value))
    except ValueError:
        raise ValueError(f"must be [from, until], in whole minutes from 0 to {MINUTE.most:,}") from None
    if until < first:
        raise ValueError("must be [from, until], with until no earlier than from")
    return first, until


def _no_one_trip(value: Any) -> bool:
    if flag(value):
        raise ValueError(f"needs format {FORMATS[1]!r}, so here it must be false")
    return value


Fields = dict[str, Field]

KINDS = ("depot", "supplier", "producer")
DOCUMENT: Fields = {"format": one_of(*FORMATS.values()), "shortfall_per_tonne": MONEY}
DOCUMENT |= dict.fromkeys(("sites", "trucks", "km", "minutes"), a_list)
EXTRAS: Fields = {"name": text} | dict.fromkeys(("stocks", "demands", "orders", "road_factor"), a_list)
PLACE: Fields = {"name": text, "lat": Number(90, -90), "lon": Number(180, -180)}
HOURS: Fields = {"service_min": MINUTE, "opens_min": MINUTE, "closes_min": MINUTE}
ACCESS: Fields = {"bays": COUNT, "booked": Each(_span), "pauses": Each(_span), "max_capacity_kg": KG}
TRUCK: Fields = {"id": identifier, "home": text, "capacity_kg": KG}
RATES: Fields = {"cost_per_km": MONEY, "cost_per_tonne_km": MONEY}
SHIFT: Fields = {"efficiency": FACTOR, "wage": MONEY, "start": text}
SHIFT |= {"available_min": MINUTE, "shift_end_min": MINUTE}
DUTIES: Fields = {"products": Each(text), "max_loads": COUNT, "cost_per_tonne": MONEY, "driven_min": MINUTE}
READY: Fields = {"ready_min": MINUTE}
VALUE: Fields = {"value_per_tonne": MONEY}
TERMS: Fields = {"product": text, **VALUE, "shortfall_per_tonne": MONEY}
TERMS |= {"from_min": MINUTE, "due_min": MINUTE, "whole": flag}
BREAKS = Schema({"after_driving_min": DURATION, "minutes": DURATION})

_NARROW = Layout(
    1,
    Schema(DOCUMENT, {**EXTRAS, "one_trip": flag}),
    {
        "sites": Table(Site, ("id",), Schema({"id": identifier, "kind": one_of(*KINDS)}, PLACE | HOURS)),
        "trucks": Table(Truck, ("id",), Schema(TRUCK | RATES, SHIFT), {"home": "depot", "start": None}),
        "stocks": Table(
            Stock, ("producer",), Schema({"producer": text, "kg": KG}, READY), {"producer": "producer"}
        ),
        "demands": Table(Demand, ("depot",), Schema({"depot": text, "kg": KG}, VALUE), {"depot": "depot"}),
        "orders": Table(
            Order,
            ("supplier", "producer"),
            Schema({"supplier": text, "producer": text, "kg": KG}, VALUE | READY),
            {"supplier": "supplier", "producer": "producer"},
        ),
    },
)
_WIDE = Layout(
    2,
    Schema(DOCUMENT, {**EXTRAS, "one_trip": _no_one_trip, "min_haul_kg": KG, "breaks": BREAKS}),
    {
        "sites": Table(
            Site,
            ("id",),
            Schema({"id": identifier}, {"kind": one_of(*KINDS, "customer"), **PLACE, **HOURS, **ACCESS}),
        ),
        "trucks": Table(Truck, ("id",), Schema(TRUCK | RATES, SHIFT | DUTIES), {"home": None, "start": None}),
        "stocks": Table(
            Stock,
            ("id",),
            Schema({"id": identifier, "site": text, "kg": KG}, {"product": text, **READY}),
            {"site": None},
            {"site": "producer"},
        ),
        "demands": Table(
            Demand,
            ("id",),
            Schema({"id": identifier, "site": text, "kg": KG}, TERMS),
            {"site": None},
            {"site": "depot"},
        ),
        "orders": Table(
            Order,
            ("id",),
            Schema({"id": identifier, "from": text, "to": text, "kg": KG}, TERMS | READY),
            {"from": None, "to": None},
            {"from": "supplier", "to": "producer"},
        ),
    },
)


def _hinting_at_format_2(narrow: Schema, wide: Schema) -> Schema:
    return replace(narrow, hints=dict.fromkeys(wide.fields, f"it needs format {FORMATS[2]!r}"))


def _hinting_at_new_names(table: Table) -> Schema:
    return replace(
        table.schema, hints={old: f"format 2 calls it {new!r}" for new, old in table.renamed.items()}
    )


LAYOUTS = {
    1: Layout(
        1,
        _hinting_at_format_2(_NARROW.document, _WIDE.document),
        {
            name: replace(table, schema=_hinting_at_format_2(table.schema, _WIDE.tables[name].schema))
            for name, table in _NARROW.tables.items()
        },
    ),
    2: replace(
        _WIDE, tables={n: replace(t, schema=_hinting_at_new_names(t)) for n, t in _WIDE.tables.items()}
    ),
}
