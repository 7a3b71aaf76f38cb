"""Reads price lists. A mapping names the carrier and the weights, and the other headers are read as words."""

from dispatch_app.workbook.tariffs.carriers import NAMELESS, band_cell, carrier_called, read_tariff, zone_cell
