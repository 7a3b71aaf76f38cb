import pytest

from dispatch_app.reports.addresses import with_postcode


@pytest.mark.parametrize(
    ("address", "postcode", "country", "written"),
    [
        ("Čáslavská 5, Heřmanův Městec", "538 03", "", "Čáslavská 5, 538 03 Heřmanův Městec"),
        ("Čáslavská 5, Heřmanův Městec", "53803", "CZ", "Čáslavská 5, 538 03 Heřmanův Městec"),
        ("Husova 1, Praha 5", "150 00", "", "Husova 1, 150 00 Praha 5"),
        ("Husova 1, KOLÍN", "280 02", "", "Husova 1, 280 02 KOLÍN"),
        ("Ring 2, Dresden, Deutschland", "01067", "DE", "Ring 2, 01067 Dresden, Deutschland"),
        ("1 Mill Lane, Leeds", "LS1 4AP", "", "1 Mill Lane, Leeds LS1 4AP"),
        ("1 Main St, Springfield, IL", "62701", "", "1 Main St, Springfield, IL 62701"),
        ("1 George St, Sydney", "2000", "AU", "1 George St, Sydney 2000"),
        ("Polní 3, 537 01 Chrudim", "53701", "CZ", "Polní 3, 537 01 Chrudim"),
        ("Chrudim, Polní 3", "537 01", "", "Chrudim, Polní 3, 537 01"),
        ("Polní 3", "537 01", "", "Polní 3, 537 01"),
        ("", "537 01", "", "537 01"),
        ("Polní 3, Chrudim", "", "", "Polní 3, Chrudim"),
    ],
)
def test_a_postcode_stands_where_its_country_writes_it(address, postcode, country, written):
    assert with_postcode(address, postcode, country) == written
