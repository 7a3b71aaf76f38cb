"""A day small enough to work out by hand: customers along one road, where a km takes a minute."""

from dataclasses import replace

import numpy as np

from dispatch_app.model import Carrier, Day, Load, Matrix, Order, Position, Rate, Settings, Tariff, Vehicle

VAN = Vehicle(name="Van", capacity=Load(1000, np.inf, np.inf))


TWO_VANS = replace(VAN, name="Van 1"), replace(VAN, name="Van 2")
TARIFF = Tariff((Carrier(name="Post", rates=(Rate(200, 100, 70), Rate(1000, 100, 150))),))


def order(km, **fields):
    """An order for the customer who is this many km down the road."""
    usual = {"id": f"A{km}", "load": Load(100), "position": Position(50 + km / 111, 15.8 + km % 7 / 50)}
    return Order(customer=f"C{km}", **usual | fields)


def road_day(*orders, vehicles=(VAN,), settings=None, others=(), **fields):
    """`others` are the km of customers who have not ordered."""
    labels = ("Depot", *dict.fromkeys(each.customer for each in (*orders, *map(order, others))))
    km = np.array([0.0, *(float(label[1:]) for label in labels[1:])])
    matrix = Matrix(labels, abs(km[:, None] - km))
    return Day(
        orders=orders,
        vehicles=vehicles,
        settings=Settings(depot="Depot", depot_position=Position(50, 15.8), **settings or {}),
        matrices={"Shortest km": matrix, "Shortest min": matrix},
        **fields,
    )
