"""Cells to a Day, and back. docs/workbook.md describes the files; `read_day` and `survey` the calls."""

from dispatch_app.workbook.choices import Base, Choices
from dispatch_app.workbook.columns import TABLE_COLUMNS
from dispatch_app.workbook.files import SUFFIXES
from dispatch_app.workbook.findings import Problem
from dispatch_app.workbook.reading import FoundTable, Survey, read_day, survey
from dispatch_app.workbook.writing import write_blank_workbook, write_day

__all__ = [
    "SUFFIXES",
    "TABLE_COLUMNS",
    "Base",
    "Choices",
    "FoundTable",
    "Problem",
    "Survey",
    "read_day",
    "survey",
    "write_blank_workbook",
    "write_day",
]
