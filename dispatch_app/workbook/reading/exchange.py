"""Money in several currencies. Costs and prices are converted to the day's own, and cash keeps its."""

from dataclasses import replace

from dispatch_app.model import Settings
from dispatch_app.wording import Fact
from dispatch_app.workbook.fields import RATE
from dispatch_app.workbook.mapping import Doubt, MappedSheet
from dispatch_app.workbook.reading.findings import Findings
from dispatch_app.workbook.values import units


class Exchange:
    """Knows the day's currency and its rates, and asks for a rate that is missing."""

    def __init__(self, settings: Settings, findings: Findings) -> None:
        self._findings = findings
        self._rates: dict[str, float | None] = dict(settings.exchange_rates)
        self._own = units.currency(settings.currency)
        self._first_cash = ""

    def converted(self, amount: float, code: str, mapped: MappedSheet, row: int, column: int) -> float:
        """Returns a cost or a price in the day's currency, which is the first met if no setting names it."""
        if code and not self._own and code not in self._rates:
            self._own = code
        if code in ("", self._own):
            return amount
        return round(amount * (self._rate(code, self._own, mapped, row, column) or 1), 9)

    def cash_currency(self, code: str, mapped: MappedSheet, row: int, column: int) -> str:
        """Returns what `Order.cash_currency` is for cash in this currency."""
        self._first_cash = self._first_cash or code
        if code not in ("", self._own or self._first_cash):
            self._rate(code, self._own or self._first_cash, mapped, row, column)
        return "" if code == self._own else code

    def completed(self, settings: Settings) -> Settings:
        """Returns the settings with the currency that was met and the rates that were answered."""
        rates = tuple(sorted((code, rate) for code, rate in self._rates.items() if rate))
        return replace(settings, currency=settings.currency or self._own, exchange_rates=rates)

    def _rate(self, code: str, own: str, mapped: MappedSheet, row: int, column: int) -> float | None:
        if code not in self._rates:
            doubt = Doubt(topic=f"{RATE.name} {code}", typed=RATE)
            cause = Fact("doubt.rate", code=code, own=own)
            self._rates[code] = self._findings.decide(doubt, cause, mapped, [row], column)
        return self._rates[code]
