import pytest

from dispatch_app.workbook import Base
from tests.workbook import books
from tests.workbook.pasted import rows


@pytest.fixture
def sheets():
    """The clean day's rows, for a test to change."""
    return books.clean()


@pytest.fixture
def saved(tmp_path, sheets):
    """Saves `sheets` as they are now, or other sheets, and gives the path."""
    return lambda other=None, finish=None: books.xlsx(tmp_path / "day.xlsx", other or sheets, finish)


@pytest.fixture
def fleet(tmp_path):
    def read(*lines, load="Weight kg"):
        (tmp_path / "fleet.csv").write_text("\n".join(lines).replace("|", ";"), encoding="utf-8")
        return rows(f"Order|{load}", "A1|2", base=Base(), files=[tmp_path / "fleet.csv"])

    return read
