"""The items that leave the depot today, in the order of loading."""

from typing import NamedTuple

from dispatch_app.model import Consignment, Day, Item, Order, Plan
from dispatch_app.reports import details
from dispatch_app.reports.excel.columns import place_column
from dispatch_app.reports.excel.formats import AS_GIVEN, WHOLE
from dispatch_app.reports.excel.sheet import Column, Sheet
from dispatch_app.wording import Text, text, tr, trc


class ItemRow(NamedTuple):
    goes_with: Text
    stop: int | None
    consignment: Consignment
    order: Order
    item: Item


def item_rows(plan: Plan) -> list[ItemRow]:
    """Each circuit from its last stop to its first, and then the carriers."""
    loads: list[tuple[Text, int | None, Consignment]] = [
        (circuit.label, number, stop.consignment)
        for circuit in plan.circuits
        for number, stop in reversed(list(enumerate(circuit.stops, 1)))
    ]
    loads += ((details.carrier(shipment), None, shipment.consignment) for shipment in plan.carrier)
    return [
        ItemRow(goes_with, number, consignment, order, item)
        for goes_with, number, consignment in loads
        for order in details.each_order(consignment)
        for item in order.items
    ]


def write_loading_list(sheet: Sheet, day: Day, plan: Plan) -> None:
    columns: list[Column[ItemRow]] = [
        Column(tr("Goes with"), lambda row: row.goes_with),
        Column(trc("noun", "Stop"), lambda row: row.stop, WHOLE),
        Column(text.title("Order"), lambda row: row.order.id),
        Column(tr("Pieces"), lambda row: details.pieces(row.consignment, row.order), optional=True),
        Column(text.title("Customer"), lambda row: row.order.customer),
        Column(text.title("Name"), lambda row: row.order.name, optional=True),
        place_column(day, lambda row: row.consignment),
        Column(text.title("Item"), lambda row: row.item.name, widest=60),
        Column(text.title("Quantity"), lambda row: row.item.quantity, AS_GIVEN, optional=True),
        Column(text.title("Unit"), lambda row: row.item.unit, optional=True),
        Column(text.title("Weight kg"), lambda row: row.item.kg or None, AS_GIVEN, optional=True),
    ]
    sheet.fill_with_table(columns, item_rows(plan), frozen_columns=3)
