"""Master data, the order book and saved days, in one SQLite file. See docs/developers/store.md."""

from dispatch_app.store.errors import ChangedElsewhere, StoreError, Unusable
from dispatch_app.store.records import FIRM_BOOK, DayEntry, FileAnswers, Layout, OpenDay, SavedDay
from dispatch_app.store.safekeeping import backup_folder, restore, set_aside
from dispatch_app.store.store import Store

__all__ = [
    "FIRM_BOOK",
    "ChangedElsewhere",
    "DayEntry",
    "FileAnswers",
    "Layout",
    "OpenDay",
    "SavedDay",
    "Store",
    "StoreError",
    "Unusable",
    "backup_folder",
    "restore",
    "set_aside",
]
