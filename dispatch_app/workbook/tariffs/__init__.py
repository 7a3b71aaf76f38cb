"""Reads carriers' contracts by their mappings: price lists, and the tables that add to them."""

from dispatch_app.workbook.tariffs.carriers import KINDS, band_cell, read_tariff, zone_cell
from dispatch_app.workbook.tariffs.long_form import long_rates, rate_values
from dispatch_app.workbook.tariffs.naming import NAMELESS, carrier_called
from dispatch_app.workbook.tariffs.price_list import basis_option
from dispatch_app.workbook.tariffs.today import for_the_day
