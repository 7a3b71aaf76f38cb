"""Words that mean the same in any file, so that no mapping has to explain them.

Entries are separated by commas. Letter case, accents, spaces and punctuation do not count.
"""

CHOICES = {
    "any": "either, libovolna, libovolne, lubovolna, beliebig, egal",
    "own": "own fleet, own vehicle, vlastni, vlastna, vlastni doprava, eigen, eigene, eigener fuhrpark",
    "carrier": "by carrier, dopravce, dopravca, prepravce, prepravca, spedition, spediteur",
    "yes": "y, true, t, 1, x, vrai, ano, ja, j, pravda, wahr, tak, si, sim, oui",
    "no": "n, false, f, 0, faux, ne, nie, nein, nepravda, falsch, nao, non, nee",
    "none": "no limit, unlimited, zadne, zadny, keine, bez omezeni, bez limitu, unbegrenzt, kein limit",
    "start": "zacatek, zaciatok, beginn",
    "finish": "end, konec, koniec, ende",
    "high": "highest, very high, urgent, critical, vysoka, vysoky, nejvyssi, urgentni, spesna, hoch, hohe, "
    "dringend, eilig, alta, critica",
    "normal": "standard, regular, medium, low, none, normalni, normalna, bezna, stredni, nizka, "
    "mittel, niedrig, media, baja, baixa",
    "last stop": "last customer, posledni zakaznik, posledna zastavka, letzter halt, letzter kunde",
    "flat": "za zasilku, za zasielku, pausal, pauschal",
    "per 100 kg": "100 kg, za 100 kg, pro 100 kg, je 100 kg",
}
TOTALS = (
    "total, totals, grand total, subtotal, sum, celkem, soucet, mezisoucet, celkovy soucet, suma, spolu, "
    "celkom, sucet, summe, gesamt, gesamtsumme, zwischensumme, insgesamt, ergebnis, gesamtergebnis, razem, "
    "totaal"
)
COUNTED = "record, records, rows, zaznam, zaznamy, zaznamu, radku, datensatze, zeilen"
DEPOT = "depot, depo, warehouse, sklad, lager, deposito, almacen, magazyn, entrepot"
COLLECTED_BY_CUSTOMER = (
    "customer collects, customer collection, customer pickup, collected by the customer, local pickup, "
    "store pickup, in-store pickup, pickup in store, self pickup, click and collect, click & collect, "
    "will call, ex works, exw, osobni odber, osobne, vlastni odber, osobni vyzvednuti, osobni prevzeti, "
    "osobny odber, selbstabholung, selbstabholer, abholer, kundenabholung, abholung durch kunden, ab werk, "
    "odbior osobisty"
)
CALLED_OFF = (
    "cancelled, canceled, do not deliver, do not ship, on hold, storno, stornovano, zruseno, nedodavat, "
    "nevozit, nevezt, pozastaveno, storniert, nicht liefern, nicht ausliefern"
)
PALLETS = "pallet, pallets, pal, plt, paleta, palety, palet, palette, paletten"
PAID_ON_DELIVERY = (
    "cash on delivery, pay on delivery, cod, dobirka, dobirkou, dobirku, dobierka, dobierkou, dobierku, "
    "nachnahme, pobranie, pobraniem, rembours, contra reembolso, contrassegno"
)
MONTHS = (
    "january, jan, leden, ledna, januar, januara, janner",
    "february, feb, unor, unora, februar, februara",
    "march, mar, brezen, brezna, marec, marca, marz, mrz",
    "april, apr, duben, dubna, aprila",
    "may, kveten, kvetna, maj, maja, mai",
    "june, jun, cerven, cervna, juna, juni",
    "july, jul, cervenec, cervence, jula, juli",
    "august, aug, srpen, srpna, augusta",
    "september, sep, sept, zari, septembra",
    "october, oct, rijen, rijna, oktober, oktobra, okt",
    "november, nov, listopad, listopadu, novembra",
    "december, dec, prosinec, prosince, decembra, dezember, dez",
)
