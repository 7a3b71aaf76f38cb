"""Prices a consignment from the rows of Rates, Carriers and Surcharges, by the words of the planners' manual.

It shares no code with the product, has no index, and counts in fractions.
"""

import math
from fractions import Fraction

LIMITS = ("kg", "pallets", "loading metres", "m3")


def number(row, name, otherwise=0):
    return Fraction(str(row[name])) if row.get(name) is not None else otherwise


def is_valid(row, date):
    return (row.get("Valid from") or date) <= date <= (row.get("Valid until") or date)


def row_for(rows, load, zone, km):
    def holds(row):
        where = row.get("Zone")
        is_there = where is None or (where == zone if isinstance(where, str) else km <= where)
        return is_there and all(load[unit] <= number(row, f"Up to {unit}", math.inf) for unit in LIMITS)

    def rank(row):
        where = -1 if isinstance(row.get("Zone"), str) else row.get("Zone") or math.inf
        return where, *(number(row, f"Up to {unit}", math.inf) for unit in LIMITS)

    return min(filter(holds, rows), key=rank, default=None)


def freight_by(row, load, terms):
    units = max(load[row.get("Unit") or "kg"] - number(row, "Above"), 0) / number(row, "Per", 1)
    units = math.ceil(units) if row.get("Started") == "yes" else units
    freight = number(row, "Price") + number(row, "Rate") * units
    least = max(number(row, "Minimum"), number(terms, "Minimum charge"))
    return min(max(freight, least), number(row, "Maximum", math.inf))


def freight_of(rows, load, zone, km, terms):
    if (row := row_for(rows, load, zone, km)) is None:
        return None
    freights = [freight_by(row, load, terms)]
    if terms.get("Next band if cheaper") == "yes":
        own = [each for each in rows if each.get("Zone") == row.get("Zone")]
        for limit in {number(each, "Up to kg", math.inf) for each in own} - {math.inf}:
            heavier = load | {"kg": limit + 1}
            if limit >= load["kg"] and (band := row_for(own, heavier, zone, km)):
                freights.append(freight_by(band, heavier, terms))
    return min(freights)


def chargeable(load, terms):
    names = {"m3": "Kg per m3", "pallets": "Kg per pallet", "loading metres": "Kg per loading metre"}
    return load | {"kg": max(load["kg"], *(load[unit] * number(terms, name) for unit, name in names.items()))}


def price_of_service(rows, surcharges, terms, order, zone, km):
    count = order["Parcels"] if terms.get("Per parcel") == "yes" else 1
    names = {"kg": "Weight kg", "m3": "Volume m3", "pallets": "Pallets", "loading metres": "Loading metres"}
    load = chargeable({unit: number(order, name) / count for unit, name in names.items()}, terms)
    if (each := freight_of(rows, load, zone, km, terms)) is None:
        return None
    freight, kg, cash = count * each, count * load["kg"], number(order, "Cash on delivery")
    price = freight * (1 + number(terms, "Fuel %") / 100) + kg * number(terms, "Toll per kg")
    due = {None, "always", zone, "cash on delivery" if cash else None, order.get("Needs")}
    for row in (row for row in surcharges if row.get("When") in due):
        shares = (freight * number(row, "Percent") + cash * number(row, "Percent of cash")) / 100
        price += max(number(row, "Amount") + kg * number(row, "Per kg") + shares, number(row, "Minimum"))
    return price


def price(contract, order, km, date):
    """The least that any carrier's service asks, or None."""
    prices = []
    for terms in contract["Carriers"]:
        own = {
            table: [row for row in rows if row["Carrier"] == terms["Carrier"] and is_valid(row, date)]
            for table, rows in contract.items()
        }
        prefixes = [row for row in own["Zones"] if order["Postcode"].startswith(row["Postcode prefix"])]
        zone = max(prefixes, key=lambda row: len(row["Postcode prefix"]))["Zone"] if prefixes else None
        for service in {row.get("Service") for row in own["Rates"]}:
            rows = [row for row in own["Rates"] if row.get("Service") == service]
            surcharges = [row for row in own["Surcharges"] if row.get("Service") in (None, service)]
            if order.get("Needs") in (None, *(row.get("When") for row in surcharges)):
                prices.append(price_of_service(rows, surcharges, terms, order, zone, km))
    return min((each for each in prices if each is not None), default=None)
