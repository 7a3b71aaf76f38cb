import os

import pytest

from dispatch_app.model import Firm
from tests.workbook.books import DAY


@pytest.fixture
def desk(start):
    desk = start()
    firm = Firm(settings=DAY.settings, vehicles=DAY.vehicles, matrices=DAY.matrices)
    desk.window.store.change_firm(Firm(), firm)
    return desk


@pytest.fixture
def csv(tmp_path):
    def write(*lines, name="orders.csv", encoding="utf-8"):
        path = tmp_path / name
        later = path.stat().st_mtime + 5 if path.exists() else None
        path.write_text("\n".join(lines), encoding=encoding)
        if later:
            os.utime(path, (later, later))
        return path

    return write
