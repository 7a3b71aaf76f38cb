"""The columns of the tables that hold carriers' contracts."""

from functools import partial

from dispatch_app.model.rates import UNITS
from dispatch_app.wording import mark
from dispatch_app.workbook.fields.field import ABOVE_ZERO, Field, Kind, by_name

ZONE_PRICES, KM_PRICES = "Price in this zone", "Price up to these km"
AREA_PRICES, BAND_PRICES = "Price to these postcodes", "Price in this band"
HEADED_PRICES = (ZONE_PRICES, KM_PRICES, AREA_PRICES, BAND_PRICES)
"""The meanings of a grid's price columns, each of which has its zone or its band as its header."""
BANDS = {
    "Up to kg": "up_to_kg",
    "Up to pallets": "up_to_pallets",
    "Up to loading metres": "up_to_loading_metres",
    "Up to m3": "up_to_m3",
}
"""The fields that limit a load, with their attributes of a Rate."""

_foreign = partial(Field, written=False)
_money = partial(Field, kind=Kind.NUMBER, unit="money")
_percent = partial(Field, kind=Kind.NUMBER, unit="%", most=500)
_prices = partial(_money, written=False, repeatable=True)
_limit = partial(Field, kind=Kind.BAND, least=ABOVE_ZERO)
_CARRIER = Field("Carrier", Kind.ID, note=mark("As on the Tariff or the Rates sheet."), width=20)
_NO_LIMIT = mark("Inclusive. Empty: no limit.")
_VALIDITY = (
    Field("Valid from", Kind.DATE, "valid_from", mark("The first day on which it holds."), group="valid"),
    Field("Valid until", Kind.DATE, "valid_until", mark("The last day on which it holds."), group="valid"),
)

# fmt: off
TARIFF = by_name(
    Field("Carrier", Kind.ID, note=mark("The carrier's name. Several may share this sheet."), width=20),
    _foreign("Service", Kind.ID, note=mark("Each service is priced apart, and the cheapest is taken.")),
    _limit("Up to kg", note=mark("The heaviest consignment that this row's prices cover."), unit="kg"),
    _foreign("From kg", Kind.BAND, unit="kg", note=mark("The weight at which this row's band begins.")),
    _foreign("Weight unit", Kind.TEXT),
    _foreign("Weight class", Kind.ID,
             note=mark("The name of a band, which a sheet of weight classes explains.")),
    _limit("Up to pallets", unit="pallets", written=False),
    _limit("Up to loading metres", unit="ldm", written=False),
    _limit("Up to m3", unit="m3", written=False),
    _limit("Up to km", unit="km", written=False),
    _foreign("From km", Kind.BAND, unit="km"),
    _foreign("Zone", Kind.ID),
    _foreign("Postcode prefix", Kind.ID, note=mark("A postcode, its start, a range, or the end of a range.")),
    _foreign("First postcode", Kind.ID),
    _foreign("Postcode key", Kind.ID,
             note=mark("Carrier, country and postcode in one, such as HAULO-DE-01.")),
    _foreign("Country", Kind.TEXT),
    _foreign("Region", Kind.TEXT, note=mark("A state or a town. Its rows need postcodes as well.")),
    _foreign("Origin", Kind.TEXT, note=mark("Where consignments start. All rows must agree.")),
    _money("Price", written=False),
    _prices(ZONE_PRICES, note=mark("The header is the name of a zone.")),
    _prices(KM_PRICES, note=mark("The header is a distance from the depot.")),
    _prices(AREA_PRICES, note=mark("The header lists postcodes, or names a country.")),
    _prices(BAND_PRICES, note=mark("The header is a weight, or a number of pallets or loading metres.")),
    _foreign("Price is for", Kind.TEXT, note=mark("Such as: per consignment, per 100 kg, per pallet")),
    _money("Rate", written=False, note=mark("Added to the price for each kg or other unit.")),
    _foreign("Rate is for", Kind.TEXT, note=mark("Such as: per kg, per 100 kg, per pallet")),
    _money("Minimum", written=False),
    _percent("Fuel %", written=False),
    _percent("Surcharge %", written=False, repeatable=True, note=mark("Added to every price.")),
    _prices("Fee", note=mark("Added to every consignment.")),
    *(_foreign(field.name, Kind.DATE) for field in _VALIDITY),
    _foreign("Currency", Kind.TEXT),
)
ZONE_KM = Field("Zone", Kind.BAND, "", mark("Prices up to this many km from the depot."), "km", ABOVE_ZERO)
PRICE = _money("Price")
RATES = by_name(
    TARIFF["Carrier"],
    Field("Service", Kind.ID, "service", TARIFF["Service"].note, group="service"),
    Field("Zone", Kind.VARIES, note=mark("A limit in km, or a name from Zones. Empty: everywhere.")),
    _limit("Up to kg", attribute="up_to_kg", unit="kg", note=_NO_LIMIT),
    _limit("Up to m3", attribute="up_to_m3", unit="m3", note=_NO_LIMIT, group="m3"),
    _limit("Up to pallets", attribute="up_to_pallets", unit="pallets", note=_NO_LIMIT, group="pallets"),
    _limit("Up to loading metres", attribute="up_to_loading_metres", unit="ldm", note=_NO_LIMIT, group="ldm"),
    _money("Price", attribute="price", note=mark("The fixed part. Empty: 0.")),
    _money("Rate", attribute="rate", note=mark("Added for each Per of the Unit above Above. Empty: 0.")),
    Field("Per", Kind.NUMBER, "per", mark("Such as 100 for a rate per 100 kg. Empty: 1."), "count",
          ABOVE_ZERO),
    Field("Unit", Kind.CHOICE, "unit", mark("What the Rate is charged by. Empty: kg."), choices=UNITS),
    Field("Above", Kind.NUMBER, "above", mark("The amount that the Price covers. Empty: 0."), "count",
          group="above"),
    Field("Started", Kind.YES_NO, "started", mark("Whether a begun Per counts whole. Empty: no."),
          group="above"),
    _money("Minimum", attribute="minimum", note=mark("The least freight of this row."), group="bounds"),
    _money("Maximum", attribute="maximum", note=mark("The greatest freight of this row."), group="bounds"),
    *_VALIDITY,
)
CARRIERS = by_name(
    _CARRIER,
    Field("Pricing", Kind.CHOICE, choices=("flat", "per 100 kg"),
          note=mark("Whether a tariff cell is the whole price. Empty: flat.")),
    _money("Minimum charge", attribute="minimum_charge", note=mark("The least price, before fuel and toll.")),
    _percent("Fuel %", attribute="fuel_percent", note=mark("Added to the price: 12 for 12%.")),
    _money("Toll per kg", attribute="toll_per_kg", note=mark("Added for each chargeable kg.")),
    _percent("Toll %", written=False),
    Field("Kg per m3", Kind.NUMBER, "kg_per_m3",
          mark("Bulky goods are charged as if each m³ weighed this much."), "kg"),
    Field("Kg per pallet", Kind.NUMBER, "kg_per_pallet", unit="kg", group="least weights",
          note=mark("Each pallet is charged as at least this weight.")),
    Field("Kg per loading metre", Kind.NUMBER, "kg_per_loading_metre", unit="kg", group="least weights",
          note=mark("Each loading metre is charged as at least this weight.")),
    _money("Cash on delivery fee", attribute="cash_on_delivery_fee",
           note=mark("Added where the carrier collects money.")),
    Field("Next band if cheaper", Kind.YES_NO, "next_band_if_cheaper", group="next band",
          note=mark("Whether it charges as for a heavier band where that costs less. Empty: no.")),
    Field("Per parcel", Kind.YES_NO, "per_parcel", group="parcels",
          note=mark("Whether each parcel is priced alone. Empty: no.")),
    Field("Country", Kind.TEXT, "country", group="country",
          note=mark("Of the zones that name none, such as DE. Empty: the depot's.")),
    Field("ADR", Kind.YES_NO, "takes_adr", mark("Whether it takes orders with ADR points. Empty: no."),
          group="adr"),
    Field("Transit days", Kind.WHOLE, "transit_days", most=60, group="transit",
          note=mark("An order must leave this many days before its last day. Empty: 0.")),
    Field("Keeps windows", Kind.YES_NO, "keeps_windows", group="windows",
          note=mark("Whether it delivers at set times. Empty: no, so it gets only orders that are welcome "
                    "for 6 hours between 8:00 and 17:00.")),
)
SURCHARGES = by_name(
    _CARRIER,
    Field("Service", Kind.ID, "service", mark("Empty: all of the carrier's services."), group="service"),
    Field("Name", Kind.TEXT, "name", mark("Shown among the parts of a price."), width=24),
    Field("When", Kind.ID, "when", width=18, note=mark(
        "always, cash on delivery, ADR, window, the name of a zone, or a need such as tail lift. A row for "
        "ADR, window or a need also says that the carrier can do it. Empty: always.")),
    _money("Amount", attribute="amount", note=mark("Added once to a consignment.")),
    _money("Per kg", attribute="per_kg", note=mark("Added for each chargeable kg.")),
    _percent("Percent", attribute="percent", note=mark("Of the freight, without other surcharges.")),
    _percent("Percent of cash", attribute="percent_of_cash", note=mark("Of the cash on delivery.")),
    _money("Minimum", attribute="minimum", note=mark("The least that this row adds.")),
    *_VALIDITY,
)
ZONES = by_name(
    _CARRIER,
    Field("Postcode prefix", Kind.ID,
          note=mark("How the postcodes begin, such as 53. The longest match wins.")),
    _foreign("First postcode", Kind.ID),
    _foreign("Country", Kind.TEXT),
    _foreign("Postcode digits", Kind.WHOLE, most=9,
             note=mark("How long the prefixes are, with their zeros.")),
    Field("Zone", Kind.ID, note=mark("As the Tariff, the Rates or the Surcharges name it."), width=16),
)
WEIGHT_CLASSES = by_name(
    TARIFF["Weight class"],
    TARIFF["Up to kg"],
    _foreign("Minimum class", Kind.ID, note=mark("The class whose prices are the minimum charges.")),
)
# fmt: on
