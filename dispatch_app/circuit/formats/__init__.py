"""The benchmark file formats: instances and their tours."""

from pathlib import Path

from dispatch_app.circuit.formats.instance import Instance
from dispatch_app.circuit.formats.source import Source
from dispatch_app.circuit.formats.time_dependent import read_time_dependent
from dispatch_app.circuit.formats.tsplib import looks_like_tsplib, read_tsplib
from dispatch_app.circuit.formats.tsptw import Distances, looks_like_matrix, read_coordinates, read_matrix


def read_instance(path: Path, distances: Distances = Distances.NEAREST) -> Instance:
    """Read an instance, whose format is recognised from its content. Raises InputError."""
    source = Source.read(path)
    if source.lines[0].text.startswith(("{", "[")):
        return read_time_dependent(source)
    if looks_like_tsplib(source):
        return read_tsplib(source)
    if looks_like_matrix(source):
        return read_matrix(source)
    return read_coordinates(source, distances)
