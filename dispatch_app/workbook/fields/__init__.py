"""The one table of fields: every column that Dispatch knows, for reading, writing and the forms."""

from dispatch_app.workbook.fields.carriers import (
    AREA_PRICES,
    BAND_PRICES,
    BANDS,
    CARRIERS,
    HEADED_PRICES,
    KM_PRICES,
    PRICE,
    RATES,
    SURCHARGES,
    TARIFF,
    ZONE_KM,
    ZONE_PRICES,
)
from dispatch_app.workbook.fields.converting import (
    Values,
    order_values,
    place_values,
    settings_values,
    values_of,
    vehicle_values,
    with_delivery,
    with_values,
)
from dispatch_app.workbook.fields.field import ABOVE_ZERO, NONE, NUMERIC, Field, Kind, Merging
from dispatch_app.workbook.fields.firm import (
    BREAK_RULES,
    CAPACITIES,
    ESTIMATED_ROADS,
    LEGS,
    MATRIX,
    PLACES,
    RATE,
    RATE_TITLE,
    SETTINGS,
    VEHICLES,
)
from dispatch_app.workbook.fields.orders import (
    AMOUNTS,
    CASH,
    COLLECTED,
    GAP,
    LOADS,
    ORDERS,
    PRODUCTS,
    WINDOWS,
)
from dispatch_app.workbook.fields.tables import FIELDS, REQUIRED, TABLES, TITLES, is_our_word, named, title
