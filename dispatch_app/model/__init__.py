"""The day and its plan, as frozen data.

Only the names in `__all__` are public. The others are gathered here for the rest of Dispatch.
"""

from dispatch_app.model.chart import Chart, ChartBand, ChartCell, ChartZone, Colour
from dispatch_app.model.day import Day, TrafficPeriod
from dispatch_app.model.errors import InputError
from dispatch_app.model.firm import Customer, Firm
from dispatch_app.model.hours import Window
from dispatch_app.model.load import Load
from dispatch_app.model.matrix import MATRIX_SHEETS, Matrix
from dispatch_app.model.objective import Objective
from dispatch_app.model.order import Delivery, Item, Order, Priority
from dispatch_app.model.plan import (
    Advice,
    Break,
    Circuit,
    Consignment,
    Decision,
    Later,
    Option,
    Outlook,
    Plan,
    Shipment,
    Stop,
    Totals,
    Unplanned,
)
from dispatch_app.model.position import Position
from dispatch_app.model.rates import Rate, Size, Surcharge
from dispatch_app.model.settings import Settings, WindowRule
from dispatch_app.model.tariff import Carrier, Enquiry, Offer, PricePart, Tariff
from dispatch_app.model.vehicle import Place, Vehicle
from dispatch_app.wording import Fact

__all__ = [
    "Advice",
    "Day",
    "InputError",
    "Matrix",
    "Objective",
    "Order",
    "Plan",
    "Settings",
    "Totals",
    "Vehicle",
]
