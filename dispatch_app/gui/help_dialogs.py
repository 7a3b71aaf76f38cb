"""The Help menu's two dialogs."""

from importlib import metadata

from PySide6.QtWidgets import QFormLayout, QWidget

from dispatch_app.files import data_folder
from dispatch_app.gui.actions import Actions
from dispatch_app.gui.message_dialog import MessageDialog
from dispatch_app.gui.theme import app_icon
from dispatch_app.gui.widgets import Label


def show_shortcuts(window: QWidget, actions: Actions) -> None:
    message = "Arrow keys move through a list; Left and Right fold and unfold a circuit."
    table = QFormLayout(horizontalSpacing=32, verticalSpacing=5)
    table.setContentsMargins(0, 8, 0, 0)
    for name, keys in actions.shortcuts_by_name().items():
        table.addRow(Label(name), Label(keys, "muted"))
    dialog = MessageDialog(window, app_icon(), "Keyboard shortcuts", message)
    dialog.add(table)
    dialog.open()


def show_about(window: QWidget) -> None:
    version = next((found.version for found in metadata.distributions(name="dispatch-app")), "")
    message = (
        "Plans a distribution firm’s day: circuits, carrier choices and driver sheets.\n\n"
        "The make-or-buy chart follows Exnar and Machač. Maps are drawn with Leaflet, from Natural Earth "
        "and GeoNames (CC BY 4.0); the street map is © OpenStreetMap contributors. "
        "The window uses Qt (LGPL).\n\n"
        f"Your preferences are in {data_folder()}."
    )
    MessageDialog(window, app_icon(), f"Dispatch {version}", message).open()
