"""Everything the planner can ask for, with its words, icon and keys, and when it is possible."""

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QWidget

from dispatch_app.gui.document import Document
from dispatch_app.gui.language import preferred_language
from dispatch_app.gui.preferences import Preferences
from dispatch_app.gui.shell.planner import Planner
from dispatch_app.gui.widgets.basics import tooltip
from dispatch_app.gui.widgets.theme import Appearance, Theme
from dispatch_app.wording import LANGUAGES, language, text, tr


class Actions(QObject):
    def __init__(
        self, document: Document, planner: Planner, theme: Theme, preferences: Preferences, window: QWidget
    ) -> None:
        super().__init__(window)
        self._document, self._planner, self._theme = document, planner, theme
        self.keys_by_name: dict[str, str] = {}
        make = self._make
        self.open = make(
            tr("&Open orders…"), "Ctrl+O", "open", tr("Take a file’s orders into the order book")
        )
        self.new_day = make(tr("Type toda&y’s orders…"), "Ctrl+Shift+N")
        self.paste_day = make(tr("&Paste orders…"), "Ctrl+Shift+V")
        self.history = make(tr("&History…"), "Ctrl+H")
        self.edit = make(tr("&Edit in Excel"), "Ctrl+Shift+E", "edit", tr("Edit the workbook in Excel"))
        self.reload = make(
            tr("&Reload the workbook"), "F5", "reload", tr("Read the workbook again after editing it")
        )
        self.review = make(tr("Check ho&w it was read…"))
        self.put_away = make(tr("Put the day &away"), "Ctrl+W")
        self.week = make(tr("&Order book…"), "Ctrl+Shift+W")
        self.all_delivered = make(tr("Close the day: &all delivered"))
        self.close_day = make(tr("Close the &day…"), "Ctrl+Shift+Return")
        self.next_day = make(tr("Ne&xt day"), "Alt+Right", "next", tr("Next day"))
        self.previous_day = make(tr("P&revious day"), "Alt+Left", "previous", tr("Previous day"))
        self.today = make(tr("&Go to today"), "Alt+Home")
        self.look_up = make(tr("&Look up an order…"), "Ctrl+Shift+F")
        self.place_new = make(tr("Place the ne&w orders"))
        self.go_today = make(tr("Deliver toda&y"), "Ctrl+Shift+T")
        self.choose_day = make(tr("C&hoose its day…"))
        self.blank = make(tr("Save a &blank workbook…"))
        self.export = make(tr("E&xport to Excel…"), "Ctrl+E", "table", tr("Save the plan as an Excel file"))
        self.sheets = make(
            tr("&Driver sheets…"), "Ctrl+P", "print", tr("Preview, print or save the driver sheets")
        )
        self.quit = make(tr("&Quit"), "Ctrl+Q")
        self.plan = make(
            tr("&Plan today"), "Ctrl+Return, F9", "plan", tr("Work out circuits and carrier orders")
        )
        self.stop = make(tr("&Stop"), "Esc", "stop", tr("Stop searching and keep the best plan so far"))
        self.compare = make(
            tr("&Compare objectives…"), "Ctrl+F9", "compare", tr("Plan under each objective, side by side")
        )
        self.undo = make(tr("&Undo"), "Ctrl+Z", "undo")
        self.redo = make(tr("&Redo"), "Ctrl+Y, Ctrl+Shift+Z", "redo")
        self.late_order = make(
            tr("A &late order…"), "Ctrl+L", "phone", tr("Price a new order against the plan")
        )
        self.add_order = make(tr("&Add an order…"), "Ctrl+N", "add", tr("Type another order"))
        self.edit_order = make(tr("&Edit the order…"), "F2")
        self.remove_order = make(tr("Remove the &order"), "Del")
        self.best = make(tr("&Best position"), "Ctrl+B")
        self.choose_place = make(tr("Move to…"), "Ctrl+M")
        self.earlier = make(tr("One stop earl&ier"), "Alt+Up")
        self.later = make(tr("One stop la&ter"), "Alt+Down")
        self.own_trip = make(tr("A trip of its o&wn"), "Ctrl+D")
        self.to_carrier = make(tr("Send by &carrier"), "Ctrl+K")
        self.unplan = make(tr("Leave u&nplanned"), "Ctrl+U")
        self.take_off_piece = make(tr("Take one piece off"))
        self.lock_trip = make(tr("Lock or unlock the trip"))
        self.pin = make(tr("&Pin or unpin"), "Ctrl+I")
        self.lock = make(tr("Loc&k or unlock"), "Ctrl+Shift+L")
        self.master_data = make(tr("&Master data…"), "Ctrl+Shift+D")
        self.set_up = make(tr("&Set up step by step…"))
        self.mappings = make(tr("Ma&ppings of files…"))
        self.route_planner = make(tr("&Route planner…"))
        self.addresses = make(tr("Check &addresses…"))
        self.back_up = make(tr("&Back up…"))
        self.restore = make(tr("Res&tore a backup…"))
        self.timeline = make(
            tr("&Timeline"), "Ctrl+T", "timeline", tr("Show each vehicle’s day under the map")
        )
        self.timeline.setCheckable(True)
        self.find = make(tr("&Find an order"), "Ctrl+F")
        self.deselect = make(tr("Select &nothing"), "Esc")
        self.tabs = [
            make(tr("&Orders"), "Ctrl+1"),
            make(tr("&Circuits"), "Ctrl+2"),
            make(tr("&Make or buy"), "Ctrl+3"),
        ]
        self.street_map = make(tr("&Street map"), "Ctrl+Shift+M", "map", tr("Show streets from the internet"))
        self.street_map.setCheckable(True)
        self.tile_server = make(tr("Street map ser&ver…"))
        self.fit_map = make(tr("Show &all"), "Ctrl+0", "fit", tr("Show the whole day on the map"))
        self.zoom_map = make(tr("&Zoom to the circuit"), "Ctrl+9", "zoom", tr("Zoom to the selected circuit"))
        self.hidden_notices = make(tr("Show &hidden notices again"))
        self.guide = make(tr("Short &guide"), "Shift+F1")
        self.shortcuts = make(tr("&Keyboard shortcuts"), "F1")
        self.doctor = make(tr("&Check this computer…"))
        self.about = make(tr("&About Dispatch"))
        self.export.setIconText("Excel")
        self.compare.setIconText(tr("Compare"))
        self.late_order.setIconText(tr("Late order"))
        self.add_order.setIconText(tr("Add"))
        appearances = {
            Appearance.SYSTEM.value: tr("As the &system"),
            Appearance.LIGHT.value: tr("&Light"),
            Appearance.DARK.value: tr("&Dark"),
        }
        self.appearances = self._one_of(appearances, theme.appearance)
        # The window's own language may have come from the command line.
        chosen = language() if preferences.language or language() != preferred_language() else ""
        self.languages = self._one_of({"": tr("As the &system"), **LANGUAGES}, chosen)

        document.plan_changed.connect(self._enable)
        document.selection_changed.connect(self._enable)
        planner.state_changed.connect(self._enable)
        self._enable()

    def _make(self, words: str, keys: str = "", icon: str = "", tip: str = "") -> QAction:
        action = QAction(words, self)
        action.setShortcuts([QKeySequence(key) for key in keys.split(", ") if key])
        if keys:
            self.keys_by_name[words.replace("&", "").rstrip("…")] = _keys(action)
        if icon:
            self._theme.keep_icon(action, icon, "on_accent" if icon in ("plan", "stop") else "muted")
            action.setIconVisibleInMenu(False)
        if tip:
            action.setToolTip(tooltip(tr("{tip} ({keys})", tip=tip, keys=_keys(action))))
        return action

    def _one_of(self, options: dict[str, str], chosen: str) -> QActionGroup:
        group = QActionGroup(self)
        for value, words in options.items():
            action = group.addAction(words)
            action.setData(value)
            action.setCheckable(True)
            action.setChecked(value == chosen)
        return group

    def _enable(self) -> None:
        state, running = self._document.state, self._planner.running
        has_day = state is not None
        for action in (self.put_away, self.find, self.fit_map, self.hidden_notices, *self.tabs):
            action.setEnabled(has_day)
        self.timeline.setEnabled(self._document.plan is not None)
        self.edit.setEnabled(self._document.path is not None)
        self.review.setEnabled(self._document.path is not None and not running)
        for action in (self.export, self.sheets):
            action.setEnabled(self._document.plan is not None and not running)
        # Esc is Stop while planning, and otherwise clears the selection.
        for action in (self.reload, self.deselect):
            action.setEnabled(has_day and not running)
        for action in (self.plan, self.compare):
            action.setEnabled(bool(state and state.due_orders) and not (running or self._document.is_closed))
        self._enable_book()
        self.languages.setEnabled(not running)
        self.stop.setEnabled(running and not self._planner.stopping)

    def _enable_book(self) -> None:
        document, idle = self._document, not self._planner.running
        state, order, is_open = document.state, document.selected_order, not document.is_closed
        for action, allowed in (
            (self.week, True),
            (self.today, True),
            (self.look_up, True),
            (self.close_day, document.plan and is_open),
            (self.all_delivered, document.plan and is_open),
            (self.next_day, state),
            (self.previous_day, state),
            (self.place_new, state and state.to_place and is_open),
            (self.choose_day, order and is_open),
            (self.go_today, order and is_open and (order.not_before or order.not_after or order.chosen_day)),
        ):
            action.setEnabled(idle and bool(allowed))
        # A closed day's file may hold the next day's orders by now.
        if state and document.is_closed and (document.path is None or state.book is None):
            self.reload.setEnabled(False)


def _keys(action: QAction) -> str:
    return text.listing(
        (keys.toString(QKeySequence.SequenceFormat.NativeText) for keys in action.shortcuts()), "or"
    )
