"""Gives each place that a vehicle calls at a position, and says which positions are doubtful."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from dispatch_app.model import Day, InputError, Order, Position
from dispatch_app.model.earth import air_km
from dispatch_app.model.fetched import Pin
from dispatch_app.model.vehicle import Place
from dispatch_app.roads import corrections
from dispatch_app.roads.cache import Cache
from dispatch_app.roads.doubts import Concern, concern, is_question
from dispatch_app.roads.geometry import middle
from dispatch_app.roads.job import Job
from dispatch_app.roads.locating import Locator
from dispatch_app.roads.provider import FARTHEST_ROAD_M, Geocoder
from dispatch_app.wording import Fact, Text, kind_of

DOUBTFUL_ROAD_M = 250
DOUBTFUL_KM = 300
SWAPPED_KM = 600


class AddressesInDoubt(InputError):
    """Some places may be far from where they were found. Each problem names the cells that settle one."""

    def __init__(self, day: Day, placed: Sequence[Pin]) -> None:
        orders = _by_place(day)
        super().__init__(*(_question(pin, pin is placed[0], orders) for pin in placed if is_question(pin)))
        self.pins = placed


def stated_pins(day: Day) -> list[Pin]:
    """The depot, the orders' places and the vehicles' own, without what an earlier run found for them."""
    settings = day.settings
    pins = [
        Pin(
            label=settings.depot,
            name=Fact("pin.depot"),
            address=settings.depot_address,
            stated=settings.depot_position,
        )
    ]
    pins += [_pin(orders) for label, orders in _by_place(day).items() if label != settings.depot]
    ends = {label for vehicle in day.vehicles for label in (vehicle.start_at, vehicle.end_at)}
    ends -= {pin.label for pin in pins}
    pins += [
        Pin(
            label=each.name,
            name=each.name,
            address=each.address,
            postcode=each.postcode,
            stated=each.position,
        )
        for each in day.places
        if each.name in ends
    ]
    earlier = {pin.label: pin for pin in day.fetched.pins} if day.fetched else {}
    return [
        replace(pin, stated=before.stated)
        if (before := earlier.get(pin.label)) and before.position == pin.stated
        else pin
        for pin in pins
    ]


def placed(day: Day, geocoder: Geocoder | None, cache: Cache, keep_days: int | None, job: Job) -> list[Pin]:
    """The planner's correction counts first, then the workbook's coordinates, then the address.

    A house that is found beyond doubt is kept with its customer, for `keep_days` or for good.
    """
    pins = stated_pins(day)
    corrected, found = corrections.corrected(pins), corrections.found_before(pins)
    pins = [
        replace(pin, position=match.position, doubt=match.doubt)
        if (match := corrected.get(pin.label))
        else replace(pin, position=pin.stated or found.get(pin.label))
        for pin in pins
    ]
    _check_coordinates(day, pins)
    known = [pin.position for pin in pins if pin.position]
    around, locator = middle(known) if known else None, Locator(geocoder, cache, pins)
    unknown = [number for number, pin in enumerate(pins) if pin.position is None]
    for number in unknown:
        job.report(Fact("road.looking_up", number=number + 1, total=len(pins)), number / len(pins))
        pins[number] = _looked_up(pins[number], pins[0].position or around, locator, job)
    _check_coordinates(day, pins)
    corrections.keep_found([pins[number] for number in unknown if not pins[number].doubt], keep_days)
    return pins


def at_town_centres(day: Day) -> Day:
    """For a first look: places without coordinates stand at their towns. Nothing is asked or kept."""
    pins = stated_pins(day)
    locator = Locator(None, Cache(keep_days=0), pins)
    for number, pin in enumerate(pins):
        found = pin.stated or _looked_up(pin, pins[0].position, locator, Job()).position
        pins[number] = replace(pin, position=found)
    return with_positions(day, pins)


def with_distance_to_road(pin: Pin, metres: Mapping[Position, float | None]) -> Pin:
    if pin.position is None:
        return pin
    distance = metres[pin.position]
    if distance is None or distance > FARTHEST_ROAD_M:
        where = f"{pin.position.latitude:.5f}, {pin.position.longitude:.5f}"
        doubt = Fact("pin.off_road", km=FARTHEST_ROAD_M / 1000, coordinates=where)
        return replace(pin, doubt=doubt, on_road=False)
    if distance > DOUBTFUL_ROAD_M and not pin.doubt and not corrections.corrected([pin]):
        return replace(pin, doubt=Fact("pin.far_from_road", metres=round(distance, -1)))
    return pin


def with_positions(day: Day, pins: Sequence[Pin]) -> Day:
    """An order keeps coordinates of its own that differ from its place's."""
    now = {pin.label: pin for pin in pins}
    earlier = {pin.label: pin for pin in day.fetched.pins} if day.fetched else {}
    before = {label: pin.position for label, pin in earlier.items()}

    def moved(order: Order) -> Order:
        pin = now[order.place]
        follows = order.position in (None, pin.stated, before.get(pin.label))
        return replace(order, position=pin.position) if follows else order

    def settled(place: Place) -> Place:
        pin = now.get(place.name)
        # One that no vehicle uses any more must not pass off a found position as its own.
        if pin is None and (old := earlier.get(place.name)) and old.position == place.position:
            return replace(place, position=old.stated)
        return replace(place, position=pin.position) if pin else place

    settings = replace(day.settings, depot_position=pins[0].position)
    return replace(
        day, orders=tuple(map(moved, day.orders)), places=tuple(map(settled, day.places)), settings=settings
    )


def described(pin: Pin) -> Text:
    """Its name, with the label and the address where they say more."""
    has_own_name = kind_of(pin.name) is None and pin.name != pin.label
    details: list[Text] = [Fact("name.customer_code", code=pin.label)] if has_own_name else []
    if pin.address != pin.name and pin.address not in pin.label:
        details.append(pin.address)
    return Fact("pin.described", name=pin.name, details=tuple(details)) if details else pin.name


def _question(pin: Pin, is_depot: bool, orders: Mapping[str, Sequence[Order]]) -> Fact:
    address = tuple(filter(None, (pin.address, "" if pin.postcode in pin.address else pin.postcode)))
    if is_depot:
        return Fact("pin.depot_in_doubt", address=address, doubt=pin.doubt)
    if pin.label not in orders:
        return Fact("pin.place_in_doubt", place=pin.name, address=address, doubt=pin.doubt)
    ids = tuple(order.id for order in orders[pin.label])
    return Fact(
        "pin.order_in_doubt", count=len(ids), orders=ids, customer=pin.name, address=address, doubt=pin.doubt
    )


def _by_place(day: Day) -> dict[str, list[Order]]:
    orders = defaultdict(list)
    for order in day.orders:
        orders[order.place].append(order)
    return orders


def _pin(orders: Sequence[Order]) -> Pin:
    addressed = next((order for order in orders if order.address), orders[0])
    # A customer's second place goes by its label, which says where it is.
    nameless = addressed.place_label or addressed.heading
    return Pin(
        label=addressed.place,
        name=next((order.name for order in orders if order.name), nameless),
        address=addressed.address,
        postcode=addressed.postcode or next((order.postcode for order in orders if order.postcode), ""),
        country=addressed.country,
        stated=next((order.position for order in orders if order.position), None),
    )


def _looked_up(pin: Pin, near: Position | None, locator: Locator, job: Job) -> Pin:
    if not pin.address and not pin.postcode:
        return replace(pin, doubt=Fact("pin.no_address"))
    if (match := locator.find(pin, near, job)) is None:
        return replace(pin, doubt=Fact("pin.not_found" if locator.geocoder else "pin.no_town"))
    pin = replace(pin, position=match.position, doubt=match.doubt)
    km = air_km(near, match.position) if near else 0.0
    # Far from the rest matters more than a missing house number, but a postcode that agrees settles it.
    if km > DOUBTFUL_KM and concern(pin) < Concern.CHOICE and not locator.is_in_postcode(pin):
        return replace(pin, doubt=Fact("pin.far_from_rest", km=km))
    return pin


def _check_coordinates(day: Day, pins: Sequence[Pin]) -> None:
    """A day that was edited, or whose depot has only an address, has not been through the reader's check."""
    if problems := list(_impossible(day, pins)):
        raise InputError(*problems)


def _impossible(day: Day, pins: Sequence[Pin]) -> Iterator[Fact]:
    positions = [pin.position for pin in pins if pin.position and _is_possible(pin.position)]
    looked_up = [pin.position for pin in pins if pin.position and pin.position != pin.stated]
    # An address cannot be swapped. Of two points that disagree, the depot is believed.
    trusted = looked_up or (positions if len(positions) > 2 else positions[:1])
    near, orders = middle(trusted) if trusted else None, _by_place(day)
    for pin in pins:
        if pin.position is None or pin.position != pin.stated:
            continue
        whose = (
            pin.name
            if pin is pins[0] or pin.label not in orders
            else Fact("pin.order", order=orders[pin.label][0].id, customer=pin.name)
        )
        where = f"{pin.position.latitude:g}, {pin.position.longitude:g}"
        if not _is_possible(pin.position):
            yield Fact("pin.impossible", whose=whose, coordinates=where)
        elif near and _looks_swapped(pin.position, near):
            yield Fact("pin.swapped", whose=whose, coordinates=where)


def _is_possible(position: Position) -> bool:
    return position != (0, 0) and abs(position.latitude) <= 90 and abs(position.longitude) <= 180


def _looks_swapped(position: Position, near: Position) -> bool:
    as_given = air_km(position, near)
    return (
        as_given > SWAPPED_KM and air_km(Position(position.longitude, position.latitude), near) < as_given / 4
    )
