"""Puts the tables and matrices together into a Day, and checks what concerns several of them."""

from collections.abc import Mapping
from dataclasses import replace

from dispatch_app.model import MATRIX_SHEETS, Day, Firm, Matrix, Objective, Order, Settings
from dispatch_app.model.defaults import with_defaults
from dispatch_app.wording import Fact
from dispatch_app.workbook import limits, reading
from dispatch_app.workbook.fields import ESTIMATED_ROADS
from dispatch_app.workbook.mapping import Choices
from dispatch_app.workbook.reading import Exchange, Findings, Record, Table, heads, homes, positions
from dispatch_app.workbook.tariffs import for_the_day, read_tariff
from dispatch_app.workbook.values import names, words


class Assembly:
    """Builds a day in two steps, since how orders are read depends on the firm's fleet and carriers.

    The day holds only if `findings` has no problems.
    """

    def __init__(
        self,
        tables: Mapping[str, Table],
        matrices: Mapping[str, Matrix],
        base: Firm,
        choices: Choices,
        findings: Findings,
        *,
        whole_day: bool,
    ) -> None:
        """Reads all but the orders."""
        self._tables, self._base, self._choices, self._findings = tables, base, choices, findings
        self._whole_day = whole_day
        self._stated = reading.read_record(tables["Settings"]) if "Settings" in tables else None
        settings = replace(base.settings, date=None) if base.settings else Settings(depot="")
        settings = reading.read_settings(self._stated, settings) if self._stated else settings
        self._exchange = Exchange(settings, findings)
        for table in tables.values():
            table.exchange = self._exchange
        matrices, date = matrices or base.matrices, choices.date or settings.date
        self._has_depot = bool(settings.depot or settings.depot_address or settings.depot_position)
        depot = self._depot(
            settings.depot, [label for matrix in matrices.values() for label in matrix.labels]
        )
        tariff = read_tariff(tables, base.tariff, is_added=not whole_day)
        self._fleet = (
            reading.fleet_of(tables["Vehicles"], tables["Vehicles"].records(date))
            if "Vehicles" in tables
            else []
        )
        is_listed = "Vehicles" in tables and bool(tables["Vehicles"].rows or tables["Vehicles"].skipped)
        traffic = reading.read_traffic(tables["Traffic"].records(date)) if "Traffic" in tables else ()
        listed = reading.read_products(tables["Products"]) if "Products" in tables else ()
        self.products = (*base.products, *listed)
        stored = tuple(with_defaults(vehicle, settings) for vehicle in base.vehicles)
        self.day = Day(
            orders=(),
            vehicles=reading.read_vehicles(self._fleet, stored, settings) if is_listed else stored,
            settings=replace(settings, date=date, depot=depot),
            matrices=matrices,
            tariff=tariff,
            estimated=ESTIMATED_ROADS[
                self._stated.get("Estimated roads", "none") if self._stated else "none"
            ],
            traffic=traffic or base.traffic,
        )

    def finished(self, orders: Table | None) -> Day:
        """Returns the day with these orders."""
        day = self.day
        if orders:
            orders.exchange = self._exchange
            day = reading.with_gaps_filled(self._with_orders(orders, day), self._fleet, orders)
        if orders and self._whole_day:
            day = for_the_day(day, self._tables.get("Tariff") or self._tables.get("Rates") or orders)
        own_places = (
            homes.read_places(self._tables["Places"].records(), day) if "Places" in self._tables else []
        )
        day = homes.with_homes(day, own_places, self._fleet, self._base.places, self._findings)
        return replace(day, settings=self._exchange.completed(day.settings))

    def whole(self, day: Day, *, has_orders: bool) -> Day:
        """Checks that the day has all that planning needs, and returns it with lacking minutes estimated."""
        if not has_orders:
            self._findings.refuse(Fact("setting.no_orders_sheet"))
        elif len(day.orders) > limits.ORDERS:
            self._findings.refuse(Fact("order.too_many", most=limits.ORDERS), self._tables["Orders"].sheet)
        if "Vehicles" not in self._tables and not day.vehicles:
            self._findings.refuse(Fact("setting.no_vehicles_sheet"))
        elif not day.vehicles and not any(
            p.sheet == self._tables["Vehicles"].sheet.name for p in self._findings.problems
        ):
            self._findings.refuse(Fact("setting.no_vehicles"), self._tables["Vehicles"].sheet)
        day = reading.with_estimated_minutes(day)
        if day.matrices:
            self._check_matrices(day)
            return self._with_allowed_objective(day, day.settings.objective)
        # Postcodes without loads are a list of zones sooner than of orders.
        if day.orders and not any(
            o.address or o.position or (o.postcode and any(o.load)) for o in day.orders
        ):
            self._findings.refuse(Fact("setting.no_roads"))
        return day

    def _refuse_setting(self, name: str, cause: Fact) -> None:
        stated: Record | None = self._stated
        if stated and stated.states(name):
            stated.refuse(name, cause)
        else:
            self._findings.refuse(cause)

    def _depot(self, wanted: str, labels: list[str]) -> str:
        if not wanted or not labels:
            called = (label for label in labels if names.known_as(label, ["Depot"], {"Depot": words.DEPOT}))
            return wanted or next(called, next(iter(labels), "Depot"))
        if found := names.Spellings(labels).find(wanted):
            return found
        self._refuse_setting("Depot", Fact("setting.depot_unknown", depot=wanted, first=labels[0]))
        return wanted

    def _with_orders(self, table: Table, day: Day) -> Day:
        read = reading.read_orders(table, day, replace(self._base, products=self.products), self._choices)
        settings = self._with_depot(day, read.depot) if read.depot and not self._has_depot else day.settings
        if heads.check_positions(read.found, settings.depot_position) and settings.depot_position:
            self._refuse_setting("Depot latitude", positions.depot_swapped(settings.depot_position))
        day = replace(
            day, settings=settings, orders=tuple(order for _, order in read.found), left_out=read.left_out
        )
        planned = replace(day, settings=replace(settings, date=read.date))
        day = day if day.date == read.date else planned
        return replace(day, orders=tuple(reading.with_last_day(order, planned) for order in day.orders))

    def _with_depot(self, day: Day, row: Order) -> Settings:
        """Returns the settings with the depot that a row of the orders states."""
        labels = names.Spellings(label for matrix in day.matrices.values() for label in matrix.labels)
        depot = labels.find(row.customer) or day.settings.depot
        return replace(day.settings, depot=depot, depot_address=row.address, depot_position=row.position)

    def _check_matrices(self, day: Day) -> None:
        for km, minutes in (MATRIX_SHEETS[:2], MATRIX_SHEETS[2:]):
            if (km in day.matrices) != (minutes in day.matrices):
                given, lacking = (km, minutes) if km in day.matrices else (minutes, km)
                cause = Fact("setting.half_a_pair", lacking=lacking, given=given)
                report = self._findings.tell if day.objectives else self._findings.refuse
                report(cause)
        for name, matrix in day.matrices.items():
            if day.settings.depot not in matrix and any(
                day.settings.depot in m for m in day.matrices.values()
            ):
                self._findings.refuse(Fact("setting.depot_not_in", depot=day.settings.depot, sheet=name))

    def _with_allowed_objective(self, day: Day, wanted: Objective | None) -> Day:
        if wanted is None or wanted in day.objectives or not day.objectives:
            return day
        cause = Fact(
            "setting.objective_needs", objective=wanted.value, km=wanted.km_sheet, min=wanted.min_sheet
        )
        if self._stated and self._stated.states("Objective"):
            allowed = tuple(objective.value for objective in day.objectives)
            self._stated.refuse("Objective", Fact("setting.objective_refused", cause=cause, allowed=allowed))
            return day
        objective = Objective(f"{day.objectives[0].roads}-{wanted.measure}")
        self._findings.tell(Fact("setting.objective_changed", cause=cause, objective=objective.value))
        return replace(day, settings=replace(day.settings, objective=objective))
