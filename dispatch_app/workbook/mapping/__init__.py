"""How a layout of table is read, the questions that settle it, and the planner's answers."""

from dispatch_app.workbook.mapping import grids, headers, meanings
from dispatch_app.workbook.mapping.choices import NO_BASE, NO_CHOICES, Choices
from dispatch_app.workbook.mapping.json_file import from_json, load_mapping, save_mapping, to_json
from dispatch_app.workbook.mapping.mapped import WHOLE_SHEET, MappedSheet, has_code_page
from dispatch_app.workbook.mapping.matching import best_match, laid_over, lost_columns
from dispatch_app.workbook.mapping.model import BARE_HOURS, LINE, ORDER, PIECE, ColumnMapping, TableMapping
from dispatch_app.workbook.mapping.questions import (
    NOT_USED,
    ColumnQuestion,
    Doubt,
    Option,
    Question,
    SheetQuestion,
    ValueQuestion,
    options,
    titled,
)
