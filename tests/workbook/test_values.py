"""How one cell becomes a value."""

import datetime as dt
import math

import pytest

from dispatch_app.workbook import values
from dispatch_app.workbook.fields import ORDERS, SETTINGS, TARIFF
from dispatch_app.workbook.values import BadValue

COLUMNS = TARIFF | SETTINGS | ORDERS
GOOD = {
    "Weight kg": {
        "50,5": 50.5, "50.5": 50.5, "1 250,5": 1250.5, "1\u00a0250": 1250, "1\u202f250": 1250,
        "1,250.5": 1250.5,
        "1.250,5": 1250.5, "1'250": 1250, "1.250.000": 1250000, "0,125": 0.125, "50 kg": 50, "50kg": 50,
        "0,0503 t": 50.3, "500 g": 0.5, "1E+3": 1000, ",5": 0.5, "-": None,
    },
    "Latitude": {"50.038": 50.038, "50,038": 50.038, "33.9 S": -33.9, "50°30'0\"N": 50.5, "−1.5": -1.5},
    "Service min": {"1:30": 90, "1 h 15 min": 75, "0,5 h": 30, dt.timedelta(minutes=10): 10},
    "Early cost per min": {"120,- Kč": 120, "€ 1.50": 1.5},
    "Flexible share": {"25 %": 0.25},
    "Up to kg": {"5,1 - 10": 10, "5.1–10 kg": 10, "do 31,5 kg": 31.5, "up to 5": 5, "bis 1 t": 1000},
    "From": {
        "8:00": 480, "08:00:30": 480.5, "8.30 h": 510, "8,30": 510, "8h30": 510, "8 am": 480, "12 am": 0,
        "12:30 PM": 750, "2 p.m.": 840, "24:00": 1440, "25:30": 1530, "8 Uhr": 480,
        "8": 480, 8.0: 480, 0.5: 720,
        1.0: 1440, 1 / 3: 480, "0,3333": 480, dt.datetime(2025, 3, 4, 8, 15): 495, "4.3.2025 8:15": 495,
    },
    "Window": {
        "8-12": ((480, 720),), "8:00 – 12:30": ((480, 750),), "od 8 do 12": ((480, 720),),
        "1-5 pm": ((780, 1020),),
        "11-1": ((660, 780),), "8-12, 1-5": ((480, 720), (780, 1020)), "0800-1200": ((480, 720),),
        "2025-03-14 08:00-11:00": ((480, 660),),
        "2025-03-14T08:00+01:00/2025-03-14T11:00+01:00": ((480, 660),),
        "9-5 pm": ((540, 1020),), "8.30-12 h": ((510, 720),), "do 12": ((-math.inf, 720),), "all day": (),
        "ab 13:00": ((780, math.inf),), "8-11, 13-16": ((480, 660), (780, 960)),
        "8:00-11:00,13:00-16:00": ((480, 660), (780, 960)), "8-11 a 13-16": ((480, 660), (780, 960)),
    },
    "Date": dict.fromkeys(
        ["2025-03-14", "14.3.2025", "14. 03. 25", "14/3/2025", "3/14/2025", "14 March 2025", "Mar 14, 2025",
         "14. března 2025", "Fr, 14. März 2025", "20250314", 45730.0, "2025-03-14T00:00:00"],
        dt.date(2025, 3, 14),
    ),
    "Customer": {7.0: "7", "7.0": "7", " 7 ": "7", "007": "007", "1.10": "1.10"},
    "Delivery": {"OWN": "own", "Dopravce": "carrier"},
}  # fmt: skip
BAD = {
    "Weight kg": ["abc", "1,234", "1.234", "12 34", "1,2,3", "5-10", "2x50", "5 m3", "5²", "50%",
        "nan", math.inf,
                  -1.0, True, dt.datetime(2025, 5, 1)],
    "From": [8.3, 8.5, "8.5", "8:75", 800.0, "13 pm", "soon", -0.5, dt.datetime(2025, 12, 8)],
    "Window": ["8", "8-12-14", dt.datetime(2025, 12, 8)],
    "Date": ["3/4/2025", "31.2.2025", "tomorrow"],
    "Customer": ["#N/A", "1,23457E+11", dt.datetime(2025, 3, 1)],
    "Window rule": ["maybe"],
}  # fmt: skip


@pytest.mark.parametrize(
    ("name", "cell", "value"), [(name, *case) for name, cases in GOOD.items() for case in cases.items()]
)
def test_accepted_spelling(name, cell, value):
    assert values.read(cell, COLUMNS[name], values.Context()) == value


@pytest.mark.parametrize(("name", "cell"), [(name, cell) for name, cells in BAD.items() for cell in cells])
def test_what_is_not_clear_is_refused(name, cell):
    with pytest.raises(BadValue):
        values.read(cell, COLUMNS[name], values.Context())
