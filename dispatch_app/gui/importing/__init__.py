"""Bringing in a day from files and pasted rows; a dialog appears only where the planner is needed."""

from dispatch_app.desk.book.imported import Imported
from dispatch_app.desk.importing.sources import saved_at
from dispatch_app.gui.importing.importer import Importer

__all__ = ["Imported", "Importer", "saved_at"]
