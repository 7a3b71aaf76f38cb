"""What firms call our sheets, small tables' columns and values, in English, Czech, Slovak and German.

Entries are separated by commas. Letter case, accents, spaces and punctuation do not count.
"""

from dispatch_app.workbook.values import words

CUSTOMERS = "customers, zakaznici, kunden"
SHEETS = {
    "Orders": "order, deliveries, objednavky, zakazky, zakazky dne, zasilky, zasielky, dodavky dne, "
    f"auftrage, auftraege, bestellungen, lieferungen, {CUSTOMERS}",
    "Vehicles": "fleet, trucks, vans, vozidla, auta, vozovy park, fahrzeuge, fuhrpark",
    "Products": "product list, articles, produkty, vyrobky, zbozi, katalog, produkte, artikel, artikelstamm",
    "Places": "mista, miesta, orte, standorte",
    "Settings": "options, nastaveni, nastavenia, einstellungen",
    "Tariff": "tariffs, price list, prices, tarif, tarifa, cenik, cennik, preisliste, tarife",
    "Rates": "sazby, sadzby",
    "Carriers": "dopravci, dopravcovia, prepravci, speditionen",
    "Surcharges": "priplatky, zuschlage",
    "Zones": "postcode zones, zony, pasma, zonen",
    "Traffic": "provoz, premavka, verkehr",
    "Help": "about, read me, notes, napoveda, hilfe",
}

# Orders, vehicles and products are recognised by their words: see phrases.py.
COLUMNS = {
    "From": "od, von, ab, time from, cas od, zeit von",
    "Setting": "parameter, nastaveni, nastavenie, parametr, einstellung",
    "Value": "hodnota, wert",
    "Date": "day, delivery date, datum, den",
    "Depot": "depo, sklad, lager",
    "Depot address": "adresa depa, adresa skladu, depotadresse, lageradresse",
    "Depot latitude": "depot lat, sirka depa, depot breitengrad",
    "Depot longitude": "depot lon, delka depa, dlzka depa, depot langengrad",
    "Currency": "mena, wahrung, waehrung",
    "Objective": "cil, ciel, kriterium, ziel",
    "Working days": "work days, pracovni dny, pracovne dni, arbeitstage",
    "Public holidays": "holidays, bank holidays, svatky, statni svatky, sviatky, feiertage",
    "Closed days": "closed, closed on, company holidays, zavreno, celozavodni dovolena, betriebsferien",
    "Drivers' hours": "driving hours, doby rizeni, rezim ridicu, lenk und ruhezeiten, lenkzeiten",
    "Longest wait days": "longest wait, max wait days, nejdelsi cekani, maximale wartetage",
    "Service min per pallet": "minutes per pallet, minut na paletu, minuten pro palette",
    "Service min per 100 kg": "minutes per 100 kg, minut na 100 kg, minuten pro 100 kg",
    "Keeps windows": "timed delivery, casova okna, dodrzuje okna, zeitfenster, terminzustellung",
    "Place": "misto, miesto, ort, standort",
    "Address": "anschrift",
    "Postcode": "zip, postal code",
    "Coordinates": "gps",
    "Latitude": "lat",
    "Longitude": "lon, lng",
    "Transit days": "transit time, doba prepravy, laufzeit",
    "Carrier": "dopravce, dopravca, prepravce, prepravca, spedition, spediteur, frachtfuhrer",
    "Up to kg": "up to, weight, weight up to, weight band, kg, do kg, hmotnost, hmotnost do, vaha, bis kg, "
    "gewicht, gewicht bis",
    "Pricing": "typ ceny, preisart",
    "Minimum charge": "minimum, minimalni cena, minimalna cena, mindestpreis",
    "Fuel %": "fuel, fuel surcharge, palivovy priplatek, palivovy priplatok, dieselzuschlag, "
    "treibstoffzuschlag",
    "Toll per kg": "myto za kg, mytne za kg, maut pro kg",
    "Kg per m3": "kg m3, volumetric weight, objemova hmotnost, volumengewicht",
    "Toll %": "maut %, myto %, mytne %, mautzuschlag %",
    "Kg per loading metre": "kg per ldm, kg ldm, kg je ldm, kg pro ldm, kg za ldm, kg per loading meter",
    "Kg per pallet": "kg pallet, kg za paletu, kg je palette, kg pro palette",
    "Valid from": "effective from, effective date, valid since, platnost od, plati od, gultig ab, gultig von",
    "Valid until": "valid to, effective to, effective until, expires, expiry date, platnost do, "
    "plati do, gultig bis",
    "Postcode prefix": "prefix, postcode, psc, plz",
    "Zone": "zona, pasmo",
    "Speed %": "speed, rychlost, geschwindigkeit",
}

# Not `shipped` or `completed`: in one firm those still go today, and in another they do not.
_STATUSES = {
    "open": "new, pending, processing, in progress, confirmed, accepted, approved, released, ready, packed, "
    "picked, paid, unfulfilled, unshipped, not shipped, not delivered, undelivered, awaiting shipment, "
    "awaiting delivery, awaiting fulfillment, ready to ship, ready for delivery, to deliver, scheduled, "
    "planned, preparing, "
    "authorized, authorised, partially paid, unpaid, awaiting payment, created, placed, assigned, "
    "pendente, pendiente, en attente, nowe, nezaplaceno, unbezahlt, active, wc-processing, nova, novy, "
    "otevrena, otevreno, prijata, prijato, potvrzena, potvrzeno, nevyrizena, nevyrizeno, vyrizuje se, "
    "zpracovava se, pripravena, pripraveno, k expedici, k rozvozu, zaplacena, zaplaceno, nedodano, "
    "nedoruceno, nevybavena, potvrdena, otvorena, offen, neu, bestatigt, in bearbeitung, freigegeben, "
    "versandbereit, lieferbereit, kommissioniert, bezahlt, nicht geliefert, nicht versandt, "
    "nicht versendet, neodeslano, neodeslana",
    "cancelled": "canceled, cancel, void, voided, refunded, rejected, deleted, wc-cancelled, wc-refunded, "
    "storno, cancelado, cancelada, annule, anulowane, "
    "stornovano, stornovana, stornovany, stornovane, zruseno, zrusena, zruseny, zrusene, zamitnuto, "
    "storniert, "
    "abgebrochen, annulliert, abgelehnt, geloscht",
    "delivered": "already delivered, doruceno, dorucena, doruceny, dorucene, dodano, dodana, dodane, "
    "rozvezeno, geliefert, ausgeliefert, zugestellt, entregue, entregado, livre, dostarczone",
    "on hold": "blocked, hold, held, pozastaveno, pozastavena, blokovano, gesperrt, zuruckgestellt",
}
_STOP_TYPES = {
    "delivery": "deliver, drop, dropoff, drop off, customer, client, stop, rozvoz, zavoz, dodani, doruceni, "
    "vykladka, zakaznik, lieferung, zustellung, kunde, entrega, cliente, livraison, dostawa",
    "collection": "svoz, nakladka, return, returns, vratka, retoure, leergut, ruckholung, coleta, recogida",
    "collected": words.COLLECTED_BY_CUSTOMER,
    "depot": f"{words.DEPOT}, hub, dc",
}
_DELIVERIES = {
    # What a web shop charges says nothing of who carries it.
    "any": "free shipping, free delivery, flat rate, standard, standard shipping, standard delivery, "
    "economy, doprava zdarma, standardni doprava, kostenloser versand, kostenlose lieferung, standardversand",
    "own": "own delivery, own transport, own van, our van, our truck, our delivery, local delivery, rozvoz, "
    "vlastni rozvoz, nas rozvoz, nase doprava, nasim vozem, nase auto, vlastnim vozem, zavoz, "
    "vlastna doprava, vlastny rozvoz, eigene zustellung, eigenzustellung, eigene lieferung, eigener lkw, "
    "eigenes fahrzeug, werkverkehr",
    "carrier": "courier, freight, haulier, parcel service, kuryr, kurier, prepravni sluzba, sberna sluzba, "
    "paketdienst, per spedition",
    "collected": words.COLLECTED_BY_CUSTOMER,
}
_IN_SERVICE = {
    "yes": "active, available, ok, in service, in use, operational, ready, idle, free, aktivni, v provozu, "
    "k dispozici, aktiv, verfugbar, einsatzbereit, ativo, disponivel, activo, disponible, aktywny, dostepny",
    "no": "maintenance, in maintenance, under maintenance, repair, in repair, under repair, out of service, "
    "inactive, unavailable, not available, off road, broken down, breakdown, retired, sold, decommissioned, "
    "servis, v servisu, v oprave, mimo provoz, vyrazeno, neaktivni, werkstatt, in der werkstatt, wartung, "
    "in wartung, defekt, inaktiv, ausser betrieb, stillgelegt, inativo, manutencao, em manutencao, inactivo",
}
OUT_OF_SERVICE = _IN_SERVICE["no"]
VALUES = {
    "Status": _STATUSES,
    "Stop type": _STOP_TYPES,
    "Delivery": _DELIVERIES,
    "In service": _IN_SERVICE,
    "Setting": COLUMNS,
}
"""By field, the firms' own words for each of our values."""

# Not `cash` or `hotově`, which may have been paid at the counter or may be for the driver to collect.
PAID_OTHERWISE = (
    "card, credit card, debit, visa, mastercard, amex, transfer, bank, bacs, invoice, account, prepaid, "
    "paid, paypal, pay pal, payments, stripe, shopify payments, klarna, apple pay, google pay, gopay, "
    "comgate, online, credit, sepa, kartou, karta, prevodem, prevod, prikazem, prikaz, fakturou, faktura, "
    "predem, zalohou, bankovni, uberweisung, rechnung, vorkasse, lastschrift, kreditkarte, karte, przelew, "
    "pix, boleto, tarjeta, cartao"
)
COLLECTING = "pickup, pick up, collection, collect, abholung, odber, vyzvednuti, retirada, recogida, coleta"
TELLING = ", ".join(
    (
        *(f"{meaning}, {_STATUSES[meaning]}" for meaning in ("cancelled", "delivered", "on hold")),
        *(_STOP_TYPES[meaning] for meaning in ("collection", "collected")),
        COLLECTING,
        "morning, afternoon, rano, dopoledne, odpoledne, vormittag, vormittags, nachmittag, nachmittags",
        "depot, depo, fulfilled, shipped, dispatched, completed, done, vyrizeno, odeslano, erledigt, "
        "versendet",
        "chilled, frozen, refrigerated, cold, chlazene, mrazene, gekuhlt, tiefkuhl, adr, hazmat, hazardous",
        "credit note, dobropis, gutschrift, gefahrgut, urgent, express, tail lift, hebebuhne",
    )
)
"""A cell with one of these words speaks of whether or how an order goes, whatever its header says."""

# What may stand beside the hours in a note that plainly says when a customer takes deliveries.
BESIDE_HOURS = (
    "only, open, opening, hours, deliver, delivery, deliveries, goods, in, receiving, between, please, ramp, "
    "dock, time, window, jen, pouze, az, prijem, zbozi, zavoz, dodani, dodat, dorucit, doruceni, otevreno, "
    "vykladka, rampa, mezi, prosim, nur, erst, anlieferung, lieferung, liefern, warenannahme, annahme, "
    "geoffnet, zwischen, bitte, rampe"
)
AGAINST_HOURS = (
    "not, no, never, closed, lunch, except, ne, nikdy, zavreno, obed, mimo, nicht, kein, keine, "
    "geschlossen, pause"
)

# How the words in a matrix's name begin.
ROADS = {
    "Shortest": "short, nejkrat, najkrat, kurz, kuerz",
    "Fastest": "fast, quick, nejrych, najrych, schnell",
}
MEASURES = {
    "km": "distanc, vzdalenost, vzdialenost, entfernung, distanz, kilomet, odleglos, afstand",
    "min": "time, duration, cas, doba, zeit, fahrzeit, dauer, fahrtzeit, tempo, tiempo, temps, duree, "
    "duracao, czas",
}
LEG_ENDS = {
    "Origin": "from, source, start, origem, origen, i, z, od, odkud, odkial, von",
    "Destination": "to, end, target, destino, j, do, kam, nach, ziel",
}
