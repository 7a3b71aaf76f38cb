"""Writes paper-15-customers.xlsx beside this script, from the figures that Exnar and Machač print."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from dispatch_app.model import Carrier, Day, Load, Matrix, Order, Rate, Settings, Tariff, Vehicle
from dispatch_app.model.defaults import WITH_DEFAULTS, with_defaults
from dispatch_app.model.load import NO_LIMIT
from dispatch_app.model.settings import DriversHours
from dispatch_app.workbook import write_day

TABLES_1_TO_4 = {
    "Shortest km": """
            0 138.2  25.9 137.3 130.2  63.9 118.2 121.8 193.6 180.4 180.6 127.1 180.5 197.6 179.7  82.6
        138.2     0 134.2  57.4 246.8 122.3 245.2 248.9 105.7  71.6  71.8   254  71.8 109.8  70.9 205.7
         25.9 134.2     0 124.4 149.3  80.4 119.5 123.1 179.4 167.4 167.7 128.4 167.6 183.5 166.8  95.9
        137.3  57.4 124.4     0 261.1 152.7 240.4   244  63.3    43  43.3 249.3  43.2  67.3  42.4 218.4
        130.2 246.8 149.3 261.1     0 131.8  97.7  93.9 317.4 301.2 301.5  86.8 301.4 321.5 300.6  72.3
         63.9 122.3  80.4 152.7 131.8     0   145 148.7 208.7 178.5 178.8 153.9 178.7 212.8 177.9 105.5
        118.2 245.2 119.5 240.4  97.7   145     0   5.5   292 281.8 282.1  10.7   282   296 281.1  39.9
        121.8 248.9 123.1   244  93.9 148.7   5.5     0   290   285 285.2   7.1 285.1   294 284.3  44.6
        193.6 105.7 179.4  63.3 317.4 208.7   292   290     0  43.8  41.3 296.8  45.7     7  43.5 273.3
        180.4  71.6 167.4    43 301.2 178.5 281.8   285  43.8     0   4.5 291.5   1.9  40.8   2.6 260.4
        180.6  71.8 167.7  43.3 301.5 178.8 282.1 285.2  41.3   4.5     0 291.7     5  38.9   2.6 260.7
        127.1   254 128.4 249.3  86.8 153.9  10.7   7.1 296.8 291.5 291.7     0   291 299.9 290.2  49.5
        180.5  71.8 167.6  43.2 301.4 178.7   282 285.1  45.7   1.9     5   291     0  42.6   3.3 260.5
        197.6 109.8 183.5  67.3 321.5 212.8   296   294     7  40.8  38.9 299.9  42.6     0  40.8 277.5
        179.7  70.9 166.8  42.4 300.6 177.9 281.1 284.3  43.5   2.6   2.6 290.2   3.3  40.8     0 259.7
         82.6 205.7  95.9 218.4  72.3 105.5  39.9  44.6 273.3 260.4 260.7  49.5 260.5 277.5 259.7     0
    """,
    "Shortest min": """
          0 161  31 155 124  73 137 140 206 206 207 148 207 207 205  90
        161   0 137  61 240 137 222 232  99  88  88 234  88 100  87 193
         31 137   0 132 136  90 130 134 161 183 184 142 184 163 182  94
        155  61 132   0 263 156 251 255  62  51  52 262  52  63  50 250
        124 240 136 263   0 131  89  86 314 286 286  76 286 315 285  85
         73 137  90 156 131   0 125 125 195 181 182 137 182 196 180  95
        137 222 130 251  89 125   0   8 208 299 300  16 300 219 298  30
        140 232 134 255  86 125   8   0 203 211 211  10 211 205 210  37
        206  99 161  62 314 195 208 203   0  49  43 199  52   6  47 248
        206  88 183  51 286 181 299 211  49   0   7 204   3  45   4 237
        207  88 184  52 286 182 300 211  43   7   0 204   8  44   5 237
        148 234 142 262  76 137  16  10 199 204 204   0 208 201 206  43
        207  88 184  52 286 182 300 211  52   3   8 208   0  47   6 237
        207 100 163  63 315 196 219 205   6  45  44 201  47   0  45 248
        205  87 182  50 285 180 298 210  47   4   5 206   6  45   0 236
         90 193  94 250  85  95  30  37 248 237 237  43 237 248 236   0
    """,
    "Fastest km": """
            0 149.8  26.2 160.3 133.1  66.2   129 126.2 215.6   207 205.9 133.2 206.5 219.6 205.2  89.5
        149.8     0 141.7  58.4 255.9   139 310.5 307.7 110.9  80.8  80.6 314.7  80.3   115  79.4 212.4
         26.2 141.7     0 134.5 151.5  82.2 145.2 142.3 189.7 181.2   180 149.4 180.7 193.8 179.4  96.3
        160.3  58.4 134.5     0 280.6 171.7 268.4 265.5  67.1  44.9  54.4 272.6  44.4  71.2  43.5 237.1
        133.1 255.9 151.5 280.6     0 146.9 101.4  97.3 393.1 329.4 328.2  90.2 328.9 397.1 327.6  81.5
         66.2   139  82.2 171.7 146.9     0 145.9 150.1 229.6   221 219.9 155.3 220.6 233.7 219.2 106.4
          129 310.5 145.2 268.4 101.4 145.9     0   5.5 300.9 297.5 296.3  11.6   297   305 295.7  40.3
        126.2 307.7 142.3 265.5  97.3 150.1   5.5     0 299.4   296 294.9   7.9 295.5 303.5 294.2  45.6
        215.6 110.9 189.7  67.1 393.1 229.6 300.9 299.4     0    51  42.8 305.3  47.9     7  45.2 294.8
          207  80.8 181.2  44.9 329.4   221 297.5   296    51     0   4.6   301   1.9  56.1   2.6 285.4
        205.9  80.6   180  54.4 328.2 219.9 296.3 294.9  42.8   4.6     0 300.4   5.1  46.8   2.8 284.9
        133.2 314.7 149.4 272.6  90.2 155.3  11.6   7.9 305.3   301 300.4     0   301 308.9 299.6  50.7
        205.5  80.3 180.7  44.4 328.9 220.6   297 295.5  47.9   1.9   5.1   301     0    53   3.5 285.7
        216.6   115 193.8  71.2 397.1 233.7   305 303.5     7  56.1  46.8 308.9    53     0  49.2 298.9
        205.2  79.4 179.4  43.5 327.6 219.2 295.7 294.2  45.2   2.6   2.8 299.6   3.5  49.2     0 284.1
         89.5 212.4  96.3 237.1  81.5 106.4  40.3  45.6 294.8 285.4 284.9  50.7 285.7 298.9 284.1     0
    """,
    "Fastest min": """
          0 123  30 113 106  67 101  97 136 135 131  99 135 137 133  74
        123   0 120  60 207 180 184 179  91  76  76 181  75  92  75 175
         30 120   0 110 130  86 101  96 133 132 129  99 132 135 131  93
        113  60 110   0 207 187 221 216  53  48  49 159  47  55  46 176
        103 207 130 207   0 123  70  65 223 228 225  58 228 225 226  73
         67 180  86 187 123   0 122 127 149 148 145 131 148 150 146  93
        101 184 101 221  70 122   0   8 172 178 175  13 178 173 177  30
         97 179  96 216  65 127   8   0 168 174 171   8 174 169 173  36
        136  91 133  53 223 149 172 168   0  37  31 170  38   6  35 199
        135  76 132  48 228 148 178 174  37   0   7 177   3  39   4 197
        131  76 129  49 225 145 175 171  31   7   0 176   8  33   5 196
         99 181  99 159  58 131  13   8 170 177 176   0 176 171 175  40
        135  75 132  47 228 148 178 174  38   3   8 176   0  40   6 197
        137  92 135  55 225 150 173 169   6  39  33 171  40   0  37 200
        133  75 131  46 226 146 177 173  35   4   5 175   6  37   0 196
         74 175  93 176  73  93  30  36 199 197 196  40 197 200 196   0
    """,
}
ZONES_KM = (50, 100, 200, 300)
FIGURE_2 = {
    5: (36, 39, 45, 54), 10: (52, 58, 69, 72), 20: (68, 75, 91, 95), 30: (81, 90, 113, 117),
    50: (113, 124, 154, 165), 75: (139, 152, 189, 205), 100: (161, 180, 231, 251),
    150: (202, 232, 302, 329), 200: (228, 263, 360, 371), 300: (291, 336, 446, 492),
    400: (345, 395, 532, 588), 500: (390, 449, 609, 677), 700: (457, 541, 746, 832),
    1000: (555, 654, 913, 1035),
}  # fmt: skip
WEIGHTS_KG = {
    None: {2: 50, 3: 15, 4: 25, 5: 4, 6: 70},
    "Van 1": {7: 240, 8: 180, 12: 320, 16: 250},
    "Van 2": {9: 150, 10: 210, 11: 120, 13: 180, 14: 90, 15: 160},
}
CAPACITY_KG = 1000
ABOUT = (
    (
        "Source",
        "Exnar and Machač, The Travelling Salesman Problem and its Application in Logistic Practice, "
        "section 4. Place 1 is the depot. The paper gives no addresses or coordinates.",
    ),
    (
        "The paper's figures",
        "The four matrices (Tables 1 to 4, as printed); the two standing circuits, here pinned to Van 1 and "
        "Van 2; the weights of customers 2, 5 and 6; the numbers of the tariff (the left half of Figure 2).",
    ),
    (
        "Our figures",
        "All other weights, the three vans and their capacities. Van 1 has 10 kg to spare, and Van 2 exactly "
        "the room for customers 2, 3 and 4. As in the paper, a van makes one trip, a stop takes no time, and "
        "the drivers' hours are not limited.",
    ),
    (
        "Prices",
        "Figure 2 is in km of the firm's own driving, not in money. We use its numbers as prices and let "
        "a km cost 1, so that the make-or-buy chart comes out as the paper's.",
    ),
    (
        "What to look for",
        "As in the paper, customer 2 joins Van 2 for 29.5 km more, customer 5 goes by carrier, and "
        "customer 6 gets a dedicated trip.",
    ),
)


def paper_day() -> Day:
    pinned = sorted((place, kg, van) for van, loads in WEIGHTS_KG.items() for place, kg in loads.items())
    rates = [
        Rate(kg, km, price) for kg, row in FIGURE_2.items() for km, price in zip(ZONES_KM, row, strict=True)
    ]
    labels = tuple(str(place) for place in range(1, 17))
    settings = Settings(depot="1", usual_service_min=0, drivers_hours=DriversHours.NONE)
    van = Vehicle(name="", capacity=NO_LIMIT._replace(kg=CAPACITY_KG), max_trips=1)
    van = with_defaults(van, settings, WITH_DEFAULTS - {"max_trips"})
    return Day(
        orders=tuple(
            Order(id=f"A{place}", customer=str(place), load=Load(kg), pinned_to=van)
            for place, kg, van in pinned
        ),
        vehicles=tuple(replace(van, name=f"Van {n}") for n in (1, 2, 3)),
        settings=settings,
        matrices={
            name: Matrix(labels, np.array(table.split(), float).reshape(16, 16))
            for name, table in TABLES_1_TO_4.items()
        },
        tariff=Tariff((Carrier(name="Carrier A", rates=tuple(rates)),)),
    )


if __name__ == "__main__":
    write_day(paper_day(), Path(__file__).with_name("paper-15-customers.xlsx"), ABOUT)
