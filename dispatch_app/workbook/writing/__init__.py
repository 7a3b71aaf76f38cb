"""Days as workbooks: written afresh, blank, or filled into the user's own."""

from dispatch_app.workbook.writing.filling import stated_matrices, write_filled
from dispatch_app.workbook.writing.rows import Row, fits_a_grid, table_rows, zones
from dispatch_app.workbook.writing.workbooks import as_cell, write_blank_workbook, write_day
