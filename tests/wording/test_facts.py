import copy
import datetime as dt
import json
import pickle
import threading

import pytest

from dispatch_app.model import InputError, Load, Order
from dispatch_app.store import codec
from dispatch_app.wording import Fact, is_remark, kind_of, language, say, speaking, text, tr

NBSP = "\N{NO-BREAK SPACE}"


def unplanned():
    orders = Fact(
        "name.consignment", count=2, orders=("A1", "{A2}"), customer=Order(id="", customer="7").label
    )
    return Fact("day.unplanned", consignment=orders, reason="As stored.")


def test_a_fact_prints_in_english_and_is_said_in_the_language_spoken():
    with speaking("cs"):
        fact = unplanned()
        assert say(fact) == "Objednávky A1 a {A2} (zákazník 7): nepodařilo se naplánovat. As stored."
        assert str(fact) == "Orders A1 and {A2} for customer 7 stayed unplanned. As stored."
    assert say(fact) == str(fact)
    assert (kind_of(fact), kind_of(fact.values["reason"])) == ("day.unplanned", None)


def test_facts_are_equal_by_kind_and_values_and_never_equal_to_their_words():
    first, same = (
        Fact("name.later_trip", vehicle="Van", trip=2),
        Fact("name.later_trip", trip=2, vehicle="Van"),
    )
    assert len({first, same, Fact("name.later_trip", vehicle="Van", trip=3), "Van, trip 2"}) == 3
    assert repr([first]) == "[<Fact name.later_trip: Van, trip 2>]"
    with pytest.raises(AttributeError):
        first.kind = "name.part"


@pytest.mark.parametrize(
    "again",
    [
        copy.deepcopy,
        lambda fact: pickle.loads(pickle.dumps(fact)),
        lambda fact: codec.decode(Fact, codec.encode(fact)),
    ],
)
def test_a_fact_survives_copying_and_the_store(again):
    with speaking("de"):
        assert say(again(unplanned())) == "Aufträge A1 und {A2} (Kunde 7): nicht eingeplant. As stored."


@pytest.mark.parametrize(
    "stored",
    [
        "As it was.",
        {"kind": "gone.kind", "values": {}, "text": "As it was."},
        {"kind": "day.gone", "values": {}, "text": "As it was."},
        {"kind": "day.unplanned", "values": {"day": {"date": "2026-01-02"}}, "text": "As it was."},
        {"kind": "history.date", "values": {"date": [1, 2]}, "text": "As it was."},
        {"kind": "tour.late", "values": {"node": 1, "time": "noon", "latest": 2}, "text": "As it was."},
    ],
)
def test_a_stored_fact_that_cannot_be_worded_keeps_its_english(stored):
    found = codec.decode(Fact, json.dumps(stored).encode())
    with speaking("cs"):
        assert (say(found), kind_of(found), is_remark(found)) == ("As it was.", None, False)
    assert codec.decode(Fact, codec.encode(found)) == found


@pytest.mark.parametrize(
    ("code", "money", "date", "loads"),
    [
        ("en", "1,851.70 CZK", "3 Dec 2026", ["1 pallet", "2 pallets", "5 pallets", "2.5 pallets"]),
        ("cs", f"1{NBSP}851,70 Kč", "3. 12. 2026", ["1 paleta", "2 palety", "5 palet", "2,5 palety"]),
        ("de", "1.851,70 CZK", "03.12.2026", ["1 Palette", "2 Paletten", "5 Paletten", "2,5 Paletten"]),
    ],
)
def test_numbers_dates_and_plurals_follow_the_language(code, money, date, loads):
    with speaking(code):
        assert tr("{price:money}", price=1851.7, currency="CZK") == money
        assert text.date(dt.date(2026, 12, 3)) == date
        assert [text.load(Load(pallets=each)) for each in (1, 2, 5, 2.5)] == loads


def test_speaking_leaves_other_threads_alone():
    heard = []
    with speaking("de"):
        thread = threading.Thread(target=lambda: heard.append(language()))
        thread.start()
        thread.join()
    assert heard == ["en"]


def test_an_error_is_english_to_programs_and_translated_for_users():
    error = InputError(Fact("name.carrier"), Fact("name.later_trip", vehicle="Van", trip=2))
    with speaking("cs"):
        assert (str(error), error.said) == ("By carrier\nVan, trip 2", "Dopravcem\nVan, 2. jízda")


@pytest.mark.parametrize(
    ("customer", "label"),
    [
        ("7", "customer 7"),
        ("K-0042", "customer K-0042"),
        ("Lakovna Olše s.r.o.",) * 2,
        ("Billa",) * 2,
        ("Pekárna 2000",) * 2,
    ],
)
def test_only_bare_numbers_and_codes_are_called_customer(customer, label):
    assert say(Order(id="1", customer=customer).label) == label
