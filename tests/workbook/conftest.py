import pytest

from tests.workbook import books


@pytest.fixture
def sheets():
    """The clean day's rows, for a test to change."""
    return books.clean()


@pytest.fixture
def saved(tmp_path, sheets):
    """Saves `sheets` as they are now, or other sheets, and gives the path."""
    return lambda other=None, finish=None: books.xlsx(tmp_path / "day.xlsx", other or sheets, finish)
