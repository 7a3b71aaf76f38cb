"""How much is read. Each limit lies well above a real day, and is checked before the memory is spent."""

ORDERS = 2_000
CUSTOMERS = 20_000
"""A list of customers that is taken into master data may have this many rows."""
VEHICLES = 500
ROWS = 10_000
"""A table may have this many rows, such as the lines of orders."""
WIDE_ROWS = CUSTOMERS + 100
"""A sheet is cut after this many filled rows, unless it is narrow enough to be a from-to list."""
RATES = 200_000
"""Rows of the table Rates."""
LIST_COLUMNS = 10
"""A longer sheet may have this many filled cells in its average row."""
ODS_LIST_ROWS = 100_000
"""Rows of a from-to list in an .ods file, which is several times slower to read."""
MATRIX_PLACES = 3_000
FILE_BYTES = 300 * 2**20
UNPACKED_BYTES = 2 * 2**30
TEXT_BYTES = 100 * 2**20
"""For a text file, an .xls file, and the text of a workbook."""
SHEETS = 200
LOOSE_CELLS = 3_500_000
"""A file may have this many filled cells outside its square matrices: a from-to list of 900 places."""
SHEET_CELLS = (MATRIX_PLACES + 50) ** 2
FILE_CELLS = 4 * SHEET_CELLS + LOOSE_CELLS
LINE_CHARACTERS = 1_000_000
"""A line of a text file may be this long."""
