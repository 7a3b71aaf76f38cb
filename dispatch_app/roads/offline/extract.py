"""An OpenStreetMap file, built once into a folder of the user's data."""

import hashlib
import shutil
import sqlite3
import tempfile
import time
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from zipfile import BadZipFile

from dispatch_app.model import Position
from dispatch_app.model.fetched import Scenery
from dispatch_app.roads.job import Job, RoadError
from dispatch_app.roads.offline import building, streets
from dispatch_app.roads.offline.addresses import AddressIndex
from dispatch_app.roads.offline.graph.network import GRAPH, Network
from dispatch_app.roads.offline.indexing import INDEX
from dispatch_app.roads.settings import roads_folder
from dispatch_app.wording import Fact

# Raise this when the index or the spelling of its keys changes, and every map is built again.
FORMAT = 1
MAPS_KEPT = 3
ABANDONED_S = 86_400
_SOURCE = "source.txt"
# The road graphs of all releases. The first kept Valhalla's tiles.
_ANY_GRAPH = ("graph-*.npz", "tiles")


class Extract:
    def __init__(self, folder: Path) -> None:
        self._folder, self.identity = folder, folder.name
        self._db = sqlite3.connect(folder / INDEX, check_same_thread=False)
        self.addresses = AddressIndex(self._db, self.identity)
        self.close = weakref.finalize(self.addresses, self._db.close)
        self._houses, self.roads, *self._box = self._db.execute("SELECT * FROM summary").fetchone()
        self._last_scenery: tuple[tuple[Position, ...], Scenery] = (), Scenery()

    @property
    def summary(self) -> Fact:
        return Fact("road.map_contents", houses=self._houses, roads=self.roads)

    def covers(self, position: Position) -> bool:
        south, north, west, east = self._box
        return (
            south - 0.02 <= position.latitude <= north + 0.02
            and west - 0.02 <= position.longitude <= east + 0.02
        )

    def streets_around(self, positions: tuple[Position, ...]) -> Scenery:
        """Every edit of a plan asks again for the same."""
        if positions != self._last_scenery[0]:
            covered = [*filter(self.covers, positions)]
            self._last_scenery = positions, streets.around(self._db, covered) if covered else Scenery()
        return self._last_scenery[1]

    def network(self, source: Path, job: Job) -> Network:
        """A graph that is missing, damaged or an earlier release's is built from the file."""
        with suppress(OSError, BadZipFile, ValueError, KeyError, EOFError):
            return Network.load(self._folder / GRAPH)
        with _file_errors(source):
            _build_graph(source.resolve(), self._folder, job)
            return Network.load(self._folder / GRAPH)


def open_extract(source: Path, job: Job, *, with_graph: bool) -> Extract:
    """Builds what is not built yet. Once that is done, the file itself may be deleted."""
    source = source.resolve()
    with _file_errors(source):
        folder = _folder_for(source)
        extract = _indexed(source, folder, job.part(0, 0.7 if with_graph else 1))
        if with_graph and not (folder / GRAPH).is_file():
            _build_graph(source, folder, job.part(0.7, 1))
        (folder / _SOURCE).write_text(str(source), encoding="utf-8")
        _tidy()
    return extract


def is_built(source: Path, *, with_graph: bool) -> bool:
    try:
        return (_folder_for(source.resolve()) / (GRAPH if with_graph else INDEX)).exists()
    except (OSError, RoadError):
        return False


def built_map_covering(position: Position) -> Path | None:
    """The file of the map last used that has this position on it and has been driven on offline."""
    for folder in _built():
        with suppress(OSError, sqlite3.Error, RoadError):
            source = Path((folder / _SOURCE).read_text(encoding="utf-8"))
            if _graphs(folder) and _folder_for(source) == folder and Extract(folder).covers(position):
                return source
    return None


@contextmanager
def _file_errors(source: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise RoadError(Fact("road.no_map", file=str(source), cause=error.strerror or str(error))) from error


def _maps() -> Path:
    return roads_folder() / "maps"


def _built(pattern: str = "*") -> list[Path]:
    """The last used first."""
    marks = sorted(_maps().glob(f"{pattern}/{_SOURCE}"), key=lambda mark: mark.stat().st_mtime, reverse=True)
    return [mark.parent for mark in marks]


def _folder_for(source: Path) -> Path:
    name = f"{FORMAT}-{hashlib.sha256(bytes(source)).hexdigest()[:12]}"
    if source.is_file():
        return _maps() / f"{name}-{source.stat().st_size:x}-{int(source.stat().st_mtime):x}"
    if earlier := _built(f"{name}-*"):
        return earlier[0]
    raise RoadError(Fact("road.no_file", file=str(source)))


def _indexed(source: Path, folder: Path, job: Job) -> Extract:
    if (folder / INDEX).is_file():
        with suppress(sqlite3.DatabaseError):  # A damaged index is built again.
            return Extract(folder)
    _build(building.build_index, INDEX, source, folder, job)
    extract = Extract(folder)
    if not extract.roads:
        extract.close()
        shutil.rmtree(folder, ignore_errors=True)
        raise RoadError(Fact("road.no_roads", file=source.name))
    return extract


def _graphs(folder: Path) -> list[Path]:
    return [graph for pattern in _ANY_GRAPH for graph in folder.glob(pattern)]


def _build_graph(source: Path, folder: Path, job: Job) -> None:
    if not source.is_file():
        raise RoadError(Fact("road.needs_file_again", file=str(source)))
    _build(building.build_graph, GRAPH, source, folder, job)
    for earlier in set(_graphs(folder)) - {folder / GRAPH}:
        if earlier.is_dir():
            shutil.rmtree(earlier, ignore_errors=True)
        else:
            earlier.unlink(missing_ok=True)


def _build(
    step: Callable[[Path, Path, Job], None], result: str, source: Path, folder: Path, job: Job
) -> None:
    """A result is moved into place only when it is whole."""
    _maps().mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="building-", dir=_maps(), ignore_cleanup_errors=True) as scratch:
        step(source, Path(scratch), job)
        folder.mkdir(exist_ok=True)
        (Path(scratch) / result).replace(folder / result)


def _tidy() -> None:
    """A country's map takes gigabytes."""
    kept = _built()
    for folder in _maps().iterdir():
        is_abandoned = folder not in kept and time.time() - folder.stat().st_mtime > ABANDONED_S
        if is_abandoned or folder in kept[MAPS_KEPT:]:
            shutil.rmtree(folder, ignore_errors=True)
