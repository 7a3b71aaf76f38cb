"""Files to a Day by their mappings, and back. docs/developers/reading.md describes the parts.

Other packages import from here and from the rooms `fields`, `values`, `mapping`, `reading`, `tariffs` and
`writing`, never from a module within one. `__all__` lists what users' programs may rely on.
"""

from dispatch_app.model import Firm as Base
from dispatch_app.workbook.files import SUFFIXES as SUFFIXES
from dispatch_app.workbook.mapping import Choices, load_mapping, save_mapping
from dispatch_app.workbook.reading import Problem
from dispatch_app.workbook.results import FoundTable, Survey
from dispatch_app.workbook.results import PreviewRow as PreviewRow
from dispatch_app.workbook.sources import FileCache as FileCache
from dispatch_app.workbook.surveying import read_day, survey
from dispatch_app.workbook.writing import write_blank_workbook as write_blank_workbook
from dispatch_app.workbook.writing import write_day

__all__ = [
    "Base",
    "Choices",
    "FoundTable",
    "Problem",
    "Survey",
    "load_mapping",
    "read_day",
    "save_mapping",
    "survey",
    "write_day",
]
