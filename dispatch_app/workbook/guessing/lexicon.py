"""The words that headers are made of, by what they mean.

English, Czech, Slovak and German, and the commonest words of their neighbours. A word may have several
senses. One that ends in `-` also takes the endings of Czech and German; compounds are taken apart.
"""

import re
from collections import defaultdict
from functools import cache, lru_cache
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import OSA

from dispatch_app.wording.folding import folded

SENSES = {
    # Whose it is.
    "order": "order- objednavk- obj zakazk- auftrag- bestell bestellung- zamowieni- commande pedido orden "
    "pedido- ordem ordine bestelling- zlecenie rendeles encomenda",
    "shipment": "shipment- consignment- parcel- package- job- task- zasilk- zasielk- balik- sendung- paket-",
    "document": "document- doc invoice- doklad- faktur- beleg- rechnung- lieferschein- sales purchase po "
    "purchased",
    "customer": "customer- cust client- cliente buyer zakazni- zakaznik- odberatel- klient- kund- kd kaufer- "
    "debitor- comprador clientes klant- vevo ugyfel",
    "recipient": "recipient- receiver recv consignee prijemc- prijemca adresat- empfanger- odbiorc- "
    "warenempfanger destinatario destinataire ontvanger",
    "account": "account",
    "contact": "contact kontakt- person osoba ansprechpartner",
    "stop": "stop- location- loc site place node point waypoint zastavk- mist- miest- stopp standort",
    "delivery": "deliver delivery deliveries ship shipping shipto drop dropoff dodaci- dodacia dodani- "
    "dodania dodavk- doruc- dorucen- dorucenia dorucenie dorucovaci- zavoz- zavozov- rozvoz- "
    "liefer lieferung- anliefer anlieferung zustell zustellung versand dostaw- livraison entrega "
    "envio dod vyridit dodat liefern consegna levering aflever bezorg szallitasi",
    "destination": "destination dest dst target cil- ziel destino",
    "origin": "origin source pickup sender send absender odesilatel",
    "billing": "billing bill billto invoice payment fakturacn- fakturacna rechnung- sidlo fakt fak "
    "facturation facturacion cobranca factuur",
    "vehicle": "vehicle- veh truck- van vans lorry car fleet vozidl- auto auta vuz vozu fahrzeug- lkw kfz "
    "pojazd- vehiculo veiculo vehicule vehiculos veiculos vehicules voertuig- veicolo camion "
    "caminhao samochod",
    "driver": "driver- ridic- vodic- fahrer- kierowca chauffeur motorista conductor conducteur autista",
    "item": "item- product- article- goods line lineitem polozk- zbozi produkt- tovar- artikel- position "
    "pos ware waren material towar producto produit produto prodotto articulo articolo",
    "sku": "sku ean gtin",
    "carrier": "carrier- courier dopravc- prepravc- spedition spediteur",
    # What it is.
    "id": "id no nr num number code ref reference referenz key cislo c cis kod nummer numer numero codigo "
    "nro identifier",
    "name": "name nazev nazov jmeno meno nazwa nom nombre nome label title alias naam nev denomination razao",
    "company": "company firm- firma business organization organisation spolecnost unternehmen empresa "
    "societe entreprise bedrijf azienda",
    "first": "first firstname forename vorname krestni prenom voornaam imie",
    "last": "last lastname surname nachname prijmeni priezvisko nazwisko achternaam cognome apellido- "
    "sobrenome",
    "description": "description desc popis bezeichnung beschreibung text descricao descripcion opis "
    "omschrijving",
    "address": "address addr adres- adresse anschrift direccion endereco indirizzo morada domicilio cim",
    "street": "street ulic- strasse str straat rue calle rua logradouro utca voie",
    "house": "house building haus popisne orientacni domu cp huisnummer huis",
    "town": "city town suburb locality mest- obec ort stadt miasto ville ciudad cidade plaats municipio "
    "localidad localidade commune comune citta gemeente woonplaats miejscowosc varos poblacion",
    "postcode": "postcode postal zip zipcode pincode psc plz postleitzahl pocztowy cep iranyitoszam",
    "country": "country zeme stat krajina land pays pais paese nazione",
    "latitude": "latitude lat latitud sirka breite breitengrad latitudine szerokosc",
    "longitude": "longitude lon lng long longitud delka dlzka lange langengrad longitudine dlugosc",
    "x": "x",
    "y": "y",
    "geo": "gps geo latlon latlng latlong geolocation geocode geometry geom wkt position poloha wgs84 "
    "coordinate- coord- zemepisn- souradnice koordinate- geographische decimal coordenada- coordonnees "
    "geograficzna",
    "phone": "phone telephone tel mobile cell telefon- mobil handy telefono telefone telefoon celular",
    "notes": "note- comment- remark- instruction- memo message poznamk- pokyn- bemerkung- notiz- hinweis- "
    "kommentar- anmerkung- uwagi observacao observacoes observaciones obs notas remarque- "
    "commentaire- opmerking-",
    "weight": "weight- wt wgt mass hmotnost- vah- gewicht- masse waga poids peso masa suly tomeg",
    "volume": "volume vol cube objem- volumen objetosc",
    "ldm": "ldm lademeter",
    "parcels": "parcels packages colli baliku baliky pakete packstucke",
    "ep": "ep eup",
    "pallets": "pallet- palet- paliet paletov- palette- stellplatz- epal palete- palets",
    "demand": "demand- load cargo poptavka naklad bedarf ladung demanda quantities carga demande "
    "zapotrzebowanie popyt",
    "capacity": "capacity capacities cap capac kap kapacit- kapazitat capacidad capacidade capacite "
    "pojemnosc capacita capaciteit",
    "payload": "payload nosnost nutzlast zuladung ladownosc laadvermogen portata",
    "quantity": "quantity qty pieces pcs units mnozstv- kusu kusy ks menge stuck stk ilosc cantidad "
    "quantidade qtd qtde quantite quantita aantal",
    "count": "count number num pocet anzahl",
    "unit": "unit uom each piece mj jednotk- jednotkov- kus kusu ks einheit me einzel stuck",
    "measure": "measure merna mengen",
    "status": "status stav- zustand estado statut situacao etat",
    "fulfilment": "fulfillment fulfilment",
    "cancelled": "cancelled canceled storno stornovano zruseno storniert",
    "delivered": "delivered shipped doruceno dodano geliefert zugestellt fulfilled completed dispatched done "
    "vyrizeno odeslano expedovano erledigt versendet versandt",
    "actual": "actual skutecn- tatsachlich-",
    "method": "method mode option via by zpusob- sposob- forma art weise",
    "type": "type typ druh model class tipo kind rodzaj",
    "transport": "transport doprav- preprav-",
    "payment": "payment pay platb- uhrad- zahlung- zahl pagamento pago paiement platnosc betaling uhradit "
    "zaplatit",
    "cod": "cod inkaso dobirk- dobierk- nachnahme pobranie",
    "cash": "cash",
    "amount": "amount value price castka cena hodnota betrag wert preis summe valor importe montant kwota "
    "balance",
    "total": "total grand celkem celkov- spolu gesamt summe",
    "cost": "cost- price rate naklad- cena sazba kosten preis satz costo custo- coste cout koszt",
    "fixed": "fixed fix fixn- pevn- pausal fixo fijo fixe staly",
    "needs": "needs requires requirement- skill- pozadavk- poziadavk- anforderung-",
    "features": "feature- equipment skill- capabilities vybav- vybaven- vybavenie ausstattung",
    "plate": "plate registration reg spz rz ecv kennzeichen placa matricula immatriculation kenteken targa "
    "rejestracyjny",
    "licence": "license licence",
    "trips": "trip- tours jizd jizdy jazd touren fahrten",
    "reload": "reload reloading loading nakladk- dolozeni nachladen nachlade",
    "loading": "lade lozn-",
    "break": "break prestavk- pauz- pause-",
    "service": "service servicing unloading unload dwell handling vykladk- obsluh- entlade entladung stand "
    "atendimento servico servicio descarga dechargement obslugi rozladunk-",
    "collect": "collect collection empties svoz- svezt abhol abholung abholen leergut rucknahme",
    "adr": "adr gefahrgut hazmat hazardous dangerous nebezpecn-",
    "points": "points pts body bodu punkte",
    "driving": "driving drive rizeni jizdy lenk",
    "work": "work working duty prace praci pracovn- arbeit-",
    # When.
    "days": "days dny dni tage",
    "at": "at",
    "arrival": "arrival",
    "date": "date day datum den dne termin- tag data fecha datas",
    "time": "time times datetime cas- doba doby hodiny zeit- uhrzeit godzina hora tempo tiempo temps heure "
    "horario czas tijd ora",
    "hours": "hours",
    "duration": "duration doba trvani delka dauer duracao duracion duree",
    "window": "window- tw slot timeslot timeframe okn- fenster ventana franja janela fenetre creneau okno",
    "opening": "opening business oteviraci otvaracie provozni offnung- geschaft-",
    "lunch": "lunch lunchtime obed- poledni mittag-",
    "closed": "closed break zavreno zatvorene prestavk- pauz- geschlossen pause-",
    "ready": "ready",
    "prepared": "prepared pripraven- nachystan- bereit versandbereit verladebereit",
    "shift": "shift work working operating smen- pracovn- schicht- arbeit-",
    "available": "available availability active aktivni aktiv verfugbar disponible disponivel operational",
    "from": "from start starts begin earliest early open opens opening ready after od zacatek zaciatok "
    "nejdrive von ab beginn fruhest- inicio desde debut inicial",
    "until": "until till to end ends finish latest late close closes closing before do konec koniec "
    "nejpozdeji bis ende spatest- fin hasta ate fim",
    "deadline": "deadline",
    "due": "due",
    "after": "after po nach",
    "wanted": "requested required preferred desired planned scheduled promised expected estimated target "
    "pozadovan- planovan- wunsch gewunscht- geplant- prevista prevue",
    # Qualifiers.
    "1": "1",
    "2": "2 second",
    "3": "3",
    "distance": "distance mileage distancia range dojezd reichweite",
    "max": "max maximum maximal- limit maxima maximo maks",
    "gross": "gross brutto hrub-",
    "net": "net netto cist-",
    "full": "full complete formatted cela volledig completo completa",
    "assigned": "assigned",
    "per": "per pro je za na por par",
    "to": "to",
    "or": "or oder nebo alebo",
    "km": "km kilometre kilometer",
    "hour": "hour hourly h hr hod hodin- stunde- std",
    "money": "czk kc eur euro € $ usd gbp £ pln chf inr",
    "kg": "kg kgs kilograms lb lbs grams tonnes",
    "mass": "kg kgs kilo kilograms t ton tons tonne tonnes tun tuny tunach tonnen g grams lb lbs oz",
    "m3": "m3 cbm",
    "space": "m3 cbm l dm3 litres liters litry liter cm3 ft3 cuft cft",
    "minutes": "min mins minute- minut- minutach sec seconds sek sekund-",
    "": "the of in at on a and with mit v ve s der des und de del el para optional hh mm ss dd yyyy uhr utc "
    "local da du la le met",
    # How much of it goes, and how.
    "remaining": "remaining outstanding open rest backorder backordered undelivered unshipped zbyva "
    "zbyvajici nedodano offen- ausstehend-",
    "paid": "paid prepaid uhrazeno zaplaceno bezahlt anzahlung",
    "financial": "financial",
    "currency": "currency mena wahrung waluta moneda moeda devise",
    "length": "length delka dlzka lange dlugosc",
    "width": "width sirka breite szerokosc",
    "height": "height vyska hohe wysokosc",
    "hold": "hold blocked pozastaveno blokovano blokace gesperrt sperre",
    "pickup": "pickup abholung svoz",
    "depot": "depot depo deposito hub",
    "warehouse": "warehouse sklad- lager almacen magazyn plant",
    "priority": "priority priorita prioritat prioridade prioridad urgent express spesne eilig dringend",
    "equipment": "refrigerated refrigeration reefer chilled frozen cooled cooling cold fridge chlazen- "
    "mrazen- gekuhlt kuhlung kuhlware tiefkuhl taillift liftgate hebebuhne ladebordwand crane "
    "kran forklift temperature temp teplot- temperatur kuhl kuhlpflichtig",
    "tax": "tax taxes vat dph ust mwst",
    # These mark a column of the office's, which changes nothing about a delivery.
    "clerical": "email mail ip url web tax taxes vat dph ust mwst discount sleva rabatt fee fees charge "
    "charges supplier vendor seller created updated modified placed paid issued vystaveni "
    "vytvoreni splatnosti erstellt received birth tracking fuel battery tank kwh engine seat "
    "seats seating passenger passengers towing curb tare utilization utilisation average avg "
    "volumetric dimensional chargeable province region county district kraj okres bundesland "
    "category group rating score insurance expiry year month week weekday wochentag percent pct % "
    "co2 marketing newsletter taxable gift coupon risk tags channel currency colour color barva "
    "farbe brand make manufacturer hersteller znacka marca modelo consumption spotreba verbrauch "
    "odometer vin speed gender age segment ic ico dic bairro uf provincia departement wojewodztwo "
    "subtotal profit revenue umsatz refunded source device employee rep user duties receipt terms",
    # These too make a header something that no field of ours holds.
    "other": "origin sender send collect collection return returned odesilatel fulfilled completed empty "
    "current used minimum distance travel driving delay adr state maintenance is has",
}
_ENDINGS = ("", "a", "e", "i", "o", "u", "y", "s", "n", "ou", "em", "en", "er", "es", "ho", "ych", "ich")
_SHORT_PARTS = {"id", "nr", "no", "to", "kg", "km", "tw"}
_JOINT = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})")
_WORD = re.compile(r"wgs84|[cd]?m3|ft3|[^\W\d_]+|\d+|[%€$£]")
_ASIDE = re.compile(r"(?<=\w) ?\((?:[^()\s]+ ){4,}[^()]*\)")
"""A sentence in brackets after a header."""
_PHRASES = (
    (re.compile(r"\bpost code\b"), "postcode"),
    (re.compile(r"\bzip [35]\b"), "zip"),
    (re.compile(r"\bdrop off\b"), "dropoff"),
    (re.compile(r"\bpick up\b"), "pickup"),
    (re.compile(r"\b(?:ship|deliver) to\b"), "shipto"),
    (re.compile(r"\b(?:bill|sold) to\b"), "billto"),
    (re.compile(r"\b(?:codigo|code|codice) postale?\b"), "postcode"),
    (re.compile(r"\bnot? (?:earlier than|before)\b"), "earliest"),
    (re.compile(r"\bnot? (?:later than|after)\b"), "latest"),
    (re.compile(r"\b(?:s|vc|vcetne|incl|including|inkl) (?:dph|vat|tax|mwst|ust)\b"), "gross"),
    (re.compile(r"\bk uhrade\b"), "amount due"),
    (re.compile(r"\bloading met(?:er|re)s?\b"), "ldm"),
    (re.compile(r"\btail lift\b"), "taillift"),
    (re.compile(r"\bdangerous goods\b|\bnebezpecne zbozi\b"), "adr"),
    (re.compile(r"\bun (?:no|nr|number|nummer|cislo|code|kod)\b"), "adr"),
    (re.compile(r"\bin service\b|\bv provozu\b"), "available"),
    (re.compile(r"\bstanding circuit\b|\bstaly okruh\b|\bstammtour\b"), "vehicle"),
    (re.compile(r"\bc p\b"), "cp"),
    (re.compile(r"\buo m\b"), "uom"),
    (re.compile(r"\b(?:cubic met(?:er|re)s?|m 3)\b"), "m3"),
    (re.compile(r"\b(?:cubic (?:feet|ft)|cu ft)\b"), "ft3"),
)


class Word(NamedTuple):
    text: str
    senses: frozenset[str]
    """Empty for a word that we do not know."""
    mistyped: bool = False


@lru_cache(maxsize=4096)
def words_of(header: str) -> tuple[Word, ...]:
    """Returns the words of a header. It splits `shipToCity` and `Lieferdatum` into their parts."""
    unbroken = re.sub(r"-\s*\n\s*(?=[^\W\dA-Z])", "", header)
    spaced = _JOINT.sub(" ", _ASIDE.sub("", unbroken)[:120].replace("#", " no "))
    plain = " ".join(_WORD.findall(folded(spaced)))
    for phrase, word in _PHRASES:
        plain = phrase.sub(word, plain)
    return tuple(word for typed in plain.split() for word in _understood(typed))


def senses_of(header: str) -> frozenset[str]:
    """Returns all that the words of a header may mean."""
    return frozenset(sense for word in words_of(header) if not word.mistyped for sense in word.senses)


@cache
def _known() -> dict[str, frozenset[str]]:
    stated: dict[str, set[str]] = defaultdict(set)
    declined: dict[str, set[str]] = defaultdict(set)
    for sense, entries in SENSES.items():
        for entry in entries.split():
            stem = entry.removesuffix("-")
            stated[stem].add(sense)
            for ending in _ENDINGS if stem != entry else ():
                declined[stem + ending].add(sense)
    return {word: frozenset(senses) for word, senses in (declined | stated).items()}


@lru_cache(maxsize=4096)
def _understood(typed: str) -> tuple[Word, ...]:
    known = _known()
    for form in (typed, re.sub(r"(?<=[aou])e", "", typed)):  # `Laenge` is `Länge`.
        if parts := (form,) if form in known else _parts(form):
            return tuple(Word(part, known[part]) for part in parts)
    near = len(typed) > 4 and process.extractOne(typed, list(known), scorer=OSA.distance, score_cutoff=1)
    if near and near[0][0] == typed[0]:
        return (Word(near[0], known[near[0]], mistyped=True),)
    return (Word(typed, frozenset()),)


@lru_cache(maxsize=4096)
def _parts(compound: str) -> tuple[str, ...]:
    """The known words that a compound is made of, the longest first; none if anything is left over."""
    for length in range(len(compound), 1, -1):
        head, rest = compound[:length], compound[length:]
        is_part = head in _known() and (length > 2 or head in _SHORT_PARTS)
        if is_part and (not rest or _parts(rest)):
            return (head, *_parts(rest))
    return ()
