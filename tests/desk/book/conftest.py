import pytest

from tests.desk.book.office import Office


@pytest.fixture
def office(tmp_path):
    return Office(tmp_path)
