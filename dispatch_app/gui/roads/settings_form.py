"""The fields of the route planner's settings. Only those that the chosen service uses are shown."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QFileDialog, QGridLayout, QLineEdit, QWidget

from dispatch_app.gui.widgets.basics import STRETCH, Label, button, column, frame, row
from dispatch_app.gui.widgets.file_dialogs import documents_folder
from dispatch_app.model import InputError
from dispatch_app.roads import Lorry, RoadSettings, Service
from dispatch_app.roads.download import shelf
from dispatch_app.roads.settings import (
    DETOUR_RANGE,
    DRIVING_TIME_RANGE,
    LARGEST_LORRY,
    MOST_KEEP_DAYS,
    USUAL_KEEP_DAYS,
)
from dispatch_app.wording import Fact, mark, text, tr

_EXAMPLE_URLS = {Service.VALHALLA: "http://localhost:8002", Service.OSRM: "http://localhost:5000"}
_LORRY_FIELDS = (
    (mark("Height"), mark("m high")),
    (mark("Width"), mark("m wide")),
    (mark("Length"), mark("m long")),
    (mark("Weight"), mark("t in all")),
)
_FILE_NOTES = {
    Service.OFFLINE: mark("Download your region or country, or choose an .osm.pbf file that you have."),
    Service.MAPY: mark("Optional: its streets become the base map, on screen and on paper."),
}
_WITH_SIZES = (Service.VALHALLA, Service.OFFLINE)
_WITH_ROADS = tuple(each for each in Service if each is not Service.ESTIMATE)
_USUAL_FILE_NOTE = mark("Optional: addresses are looked up in it, and its streets become the base map.")


class SettingsForm(QWidget):
    changed = Signal()

    def __init__(self, stored: RoadSettings | None) -> None:
        super().__init__()
        self._stored, self._service = stored, Service.ESTIMATE
        usual = stored or RoadSettings(service=Service.ESTIMATE)
        self._urls = {usual.service: usual.url}
        self.url, self.key = self._field(tr("Server")), self._field(tr("API key"))
        self.osm_file = self._field(tr("Map file"))
        self.key.setEchoMode(QLineEdit.EchoMode.Password)
        self.key.setPlaceholderText(
            tr("Leave empty to keep the stored key") if usual.service is Service.MAPY else ""
        )
        self.osm_file.setText(usual.osm_file)
        self.is_lorry = QCheckBox(tr("Plan for our largest vehicle"))
        self.is_lorry.setChecked(usual.lorry is not None)
        sizes = zip(_LORRY_FIELDS, usual.lorry or Lorry(), strict=True)
        self.lorry = [self._figure(tr(name), size) for (name, _), size in sizes]
        self.dangerous_goods = QCheckBox(tr("Keep off roads that are closed to dangerous goods"))
        self.dangerous_goods.setChecked(usual.dangerous_goods)
        self.driving_time = self._figure(tr("Driving time"), usual.driving_time_percent)
        self.download, self._size_note = button(tr("Download a map…")), Label(look="small", wrap=True)
        self.detour = self._figure(tr("Detour factor"), usual.detour)
        self.keep = QCheckBox(tr("Days to keep answers on disk:"))
        self.keep_days = self._figure(tr("Number of days"), USUAL_KEEP_DAYS)
        self.forget = button(tr("Forget them"), "link")
        self._file_note, self._keep_note = Label(look="small", wrap=True), Label(look="small", wrap=True)
        self._lay_out()
        self.is_lorry.toggled.connect(self._enable)
        self.keep.toggled.connect(self._enable)
        self._enable()

    def show_service(self, service: Service) -> None:
        self._service = service
        self.url.setText(self._urls.get(service, ""))
        self.url.setPlaceholderText(tr("Such as {example}", example=_EXAMPLE_URLS.get(service, "")))
        self._describe_file()
        avoids = tr("Roads that it does not fit are avoided, and a lorry is timed as one.")
        self._size_note.setText(
            avoids if service in _WITH_SIZES else Fact("road.only_cars", service=service.label)
        )
        terms = tr("Mapy.com's terms may forbid this: read them before you switch it on.")
        self._keep_note.setText(
            terms if service is Service.MAPY else tr("Regular customers then cost no time.")
        )
        is_stored = self._stored is not None and self._stored.service is service
        days = self._stored.days_kept if self._stored and is_stored else service.usual_keep_days
        self.keep.setChecked(days > 0)
        self.keep_days.setText(str(days or USUAL_KEEP_DAYS))
        for part, services in self._parts:
            part.setVisible(service in services)

    def settings(self) -> RoadSettings:
        """Raises InputError for a field that cannot be read."""
        service, lorry = self._service, None
        if self.is_lorry.isChecked() and service in _WITH_ROADS:
            lorry = Lorry(
                *(_read(field, 0.5, most) for field, most in zip(self.lorry, LARGEST_LORRY, strict=True))
            )
        keeps = self.keep.isChecked() and service is not Service.ESTIMATE
        return RoadSettings(
            service=service,
            url=self.url.text().strip(),
            osm_file=self.osm_file.text().strip().strip('"'),
            lorry=lorry,
            detour=_read(self.detour, *DETOUR_RANGE) if service is Service.ESTIMATE else RoadSettings.detour,
            keep_days=round(_read(self.keep_days, 1, MOST_KEEP_DAYS)) if keeps else 0,
            driving_time_percent=round(_read(self.driving_time, *DRIVING_TIME_RANGE)),
            dangerous_goods=self.dangerous_goods.isChecked() and service in _WITH_SIZES,
        )

    def _describe_file(self) -> None:
        if known := shelf.downloaded(self.osm_file.text()):
            note = tr("{region}, downloaded on {day:date}.", region=known.region.title, day=known.on)
        else:
            note = tr(_FILE_NOTES.get(self._service, _USUAL_FILE_NOTE))
        self._file_note.setText(note)

    def _lay_out(self) -> None:
        browse = button(tr("Choose…"))
        browse.clicked.connect(self._browse)
        key_note = tr(
            "It is kept in your system's keyring, or where there is none in a file of your own data."
        )
        units = (Label(tr(unit)) for _, unit in _LORRY_FIELDS)
        sizes = row(
            *(part for pair in zip(self.lorry, units, strict=True) for part in pair), STRETCH, spacing=6
        )
        keeping = row(self.keep, self.keep_days, STRETCH, self.forget)
        rows: tuple[tuple[str, Sequence[Any], Sequence[Service]], ...] = (
            (tr("Server"), [self.url], list(_EXAMPLE_URLS)),
            (tr("API key"), [self.key, Label(key_note, "small", wrap=True)], [Service.MAPY]),
            (tr("Map file"), [row(self.osm_file, self.download, browse), self._file_note], list(Service)),
            (tr("Vehicles"), [self.is_lorry, sizes, self._size_note], _WITH_ROADS),
            (tr("Dangerous goods"), [self.dangerous_goods], _WITH_SIZES),
            (
                tr("Driving time"),
                [row(self.driving_time, Label(tr("% of the route planner's minutes")), STRETCH)],
                list(Service),
            ),
            (
                tr("Detour factor"),
                [row(self.detour, Label(tr("km by road for each km by air")), STRETCH)],
                [Service.ESTIMATE],
            ),
            (tr("Answers"), [keeping, self._keep_note], _WITH_ROADS),
        )
        # A form layout with hidden rows gives a wrapped note the height of another row's.
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(12)
        grid.setHorizontalSpacing(16)
        grid.setColumnStretch(1, 1)
        self._parts = []
        for number, (title, parts, services) in enumerate(rows):
            name, fields = Label(title, "strong"), frame(column(*parts, spacing=4))
            name.setContentsMargins(0, 0 if isinstance(parts[0], QCheckBox) else 5, 0, 0)
            grid.addWidget(name, number, 0, Qt.AlignmentFlag.AlignTop)
            grid.addWidget(fields, number, 1)
            self._parts += [(name, services), (fields, services)]
        self.osm_file.textChanged.connect(self._describe_file)
        self.url.textChanged.connect(lambda url: self._urls.update({self._service: url}))

    def _field(self, name: str) -> QLineEdit:
        field = QLineEdit()
        field.setAccessibleName(name)
        field.textChanged.connect(self.changed)
        return field

    def _figure(self, name: str, value: float) -> QLineEdit:
        field = self._field(name)
        field.setText(text.number(value, 3))
        field.setFixedWidth(52)
        field.setAlignment(Qt.AlignmentFlag.AlignRight)
        return field

    def _enable(self) -> None:
        for field in self.lorry:
            field.setEnabled(self.is_lorry.isChecked())
        self.keep_days.setEnabled(self.keep.isChecked())

    def _browse(self) -> None:
        folder = Path(self.osm_file.text()).parent if self.osm_file.text() else documents_folder()
        dialog = QFileDialog(self, tr("Choose a map file"), str(folder), tr("OpenStreetMap files (*.pbf)"))
        dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.fileSelected.connect(self.osm_file.setText)
        dialog.open()


def _read(field: QLineEdit, least: float, most: float) -> float:
    try:
        if least <= (value := float(field.text().replace(",", "."))) <= most:
            return value
    except ValueError:
        pass
    raise InputError(
        Fact(
            "road.out_of_range",
            field=field.accessibleName(),
            typed=field.text(),
            least=least,
            most=most,
        )
    )
