"""Price lists. A mapping names their carrier and their weights, and their other headers speak for themselves."""

from dispatch_app.workbook.tariffs.carriers import NAMELESS, band_cell, carrier_called, read_tariff, zone_cell
