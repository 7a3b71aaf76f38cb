import pytest

from dispatch_app.store import Store


@pytest.fixture
def store():
    return Store()
