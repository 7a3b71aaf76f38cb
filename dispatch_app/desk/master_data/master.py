"""Master data as the beginning of a day."""

import datetime as dt
from dataclasses import replace

from dispatch_app.model import Day, Firm, Settings


def empty_day(firm: Firm) -> Day:
    """Today, with no orders yet."""
    settings = firm.settings or Settings(depot="")
    labels = (label for matrix in firm.matrices.values() for label in matrix.labels)
    ends = {end for vehicle in firm.vehicles for end in (vehicle.start_at, vehicle.end_at)}
    return Day(
        orders=(),
        vehicles=firm.vehicles,
        settings=replace(settings, date=dt.date.today(), depot=settings.depot or next(labels, "Depot")),
        matrices=firm.matrices,
        tariff=firm.tariff,
        traffic=firm.traffic,
        places=tuple(place for place in firm.places if place.name in ends),
    )
