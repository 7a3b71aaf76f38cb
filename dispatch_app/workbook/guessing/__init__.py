"""Suggests a mapping for a layout that has none, from words in several languages and the look of cells.

It never makes an order or a price. What it is not sure of becomes a question.
"""

from dispatch_app.workbook.guessing.price_columns import suggest as suggest_prices
from dispatch_app.workbook.guessing.sheets import find as find_tables
from dispatch_app.workbook.guessing.styles import suggest as suggest_styles
from dispatch_app.workbook.guessing.unused import settle as settle_columns
