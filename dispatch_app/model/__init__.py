"""The day and its plan, as frozen data.

Only the names in `__all__` are public. The others are gathered here for the rest of Dispatch.
"""

from dispatch_app.model.chart import Chart, ChartBand, ChartCell, ChartZone, Colour
from dispatch_app.model.day import (
    MATRIX_SHEETS,
    Day,
    Delivery,
    Item,
    Load,
    Matrix,
    Order,
    Place,
    Position,
    Priority,
    Settings,
    TrafficPeriod,
    Vehicle,
    Window,
    WindowRule,
)
from dispatch_app.model.errors import InputError
from dispatch_app.model.firm import Customer, Firm
from dispatch_app.model.objective import Objective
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
from dispatch_app.model.rates import Rate, Size, Surcharge
from dispatch_app.model.tariff import Carrier, Enquiry, Offer, PricePart, Tariff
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
