"""Applies mappings to sheets. Nothing here guesses: what a mapping leaves open becomes a question."""

from dispatch_app.workbook.reading import addresses, heads, homes, noted_hours, positions
from dispatch_app.workbook.reading.exchange import Exchange
from dispatch_app.workbook.reading.findings import Findings, Problem, Settled
from dispatch_app.workbook.reading.fleet_gaps import with_gaps_filled
from dispatch_app.workbook.reading.goods import read_products
from dispatch_app.workbook.reading.heads import HeadReader
from dispatch_app.workbook.reading.matrices import grid_rows, read_matrices, with_estimated_minutes
from dispatch_app.workbook.reading.orders import read_orders
from dispatch_app.workbook.reading.rows import table_of
from dispatch_app.workbook.reading.settings import read_record, read_settings, read_traffic, setting_called
from dispatch_app.workbook.reading.table import Record, Table, unique
from dispatch_app.workbook.reading.timing import with_last_day
from dispatch_app.workbook.reading.vehicles import fleet_of, read_vehicles
from dispatch_app.workbook.reading.zero_legs import with_checked_zeros
