"""Finds the numbers that can be dialled in an order's Phone cell."""

import re
from functools import cache

import phonenumbers
from babel.core import get_global
from babel.numbers import get_territory_currencies

from dispatch_app.model import Order, Settings

# German numbers have no fixed length, so `7-15 Uhr` would pass for their last digits.
_HOURS = re.compile(r"(?<=\s)\d\d?(?:[:.]\d\d)? ?[-–] ?\d\d?(?:[:.]\d\d)? ?(?:h|hod|uhr)\b", re.IGNORECASE)
_SPREADSHEET_DECIMAL = re.compile(r"(?<=\d{6})\.0\b")


def numbers_to_dial(order: Order, settings: Settings) -> dict[str, str]:
    """Returns each valid number as it is written, by what to dial."""
    cell = _HOURS.sub("", _SPREADSHEET_DECIMAL.sub("", order.phone))
    stated = list(filter(None, [order.country, settings.public_holidays[:2]]))
    for countries in (stated, _countries_paying_in(settings.currency), [phonenumbers.UNKNOWN_REGION]):
        found = {country: list(phonenumbers.PhoneNumberMatcher(cell, country)) for country in countries}
        if any(found.values()):
            # A country with short numbers would take the end of a longer one for a whole number.
            best = max(found, key=lambda country: sum(len(match.raw_string) for match in found[country]))
            return {_dialled(match, best, order): match.raw_string for match in found[best]}
    return {}


def _dialled(match: phonenumbers.PhoneNumberMatch, country: str, order: Order) -> str:
    """A country that the order does not state may be the wrong one, so its prefix is not added."""
    number = phonenumbers.parse(match.raw_string, country, keep_raw_input=True)
    has_prefix = number.country_code_source != phonenumbers.CountryCodeSource.FROM_DEFAULT_COUNTRY
    if has_prefix or country == order.country:
        return phonenumbers.format_number(number, phonenumbers.PhoneNumberFormat.E164)
    digits = phonenumbers.normalize_digits_only(match.raw_string)
    return digits.removesuffix(number.extension or "")


@cache
def _countries_paying_in(currency: str) -> list[str]:
    countries = get_global("territory_currencies")
    return sorted(country for country in countries if currency in get_territory_currencies(country))
