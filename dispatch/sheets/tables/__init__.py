"""The kinds of row that go in and out, in the order in which a new installation needs them."""

from dispatch.sheets.tables.base import Table
from dispatch.sheets.tables.distances import DistanceTable
from dispatch.sheets.tables.drivers import DriverTable
from dispatch.sheets.tables.quantities import DemandTable, OrderTable, StockTable
from dispatch.sheets.tables.sites import SiteTable
from dispatch.sheets.tables.trucks import TruckTable

TABLES: dict[str, type[Table]] = {
    table.name: table
    for table in (SiteTable, DriverTable, TruckTable, StockTable, DemandTable, OrderTable, DistanceTable)
}
