"""Cells as numbers, times, dates and choices, and names however they are spelled."""

from dispatch_app.workbook.values import (
    bands,
    countries,
    dates,
    names,
    numbers,
    opening_hours,
    points,
    times,
    units,
    weekdays,
    windows,
    words,
)
from dispatch_app.workbook.values.cell import Context, Money, decimal_mark, is_number, is_yes, label, read
from dispatch_app.workbook.values.errors import BadValue, TwoReadings, brief
