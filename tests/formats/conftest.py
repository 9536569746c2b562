import os
from pathlib import Path

import pytest

from terrafit.core.work import Work


class Log:
    def __init__(self):
        self.infos, self.warnings = [], []
        self.work = Work(self)

    def advance(self, fraction):
        assert 0 <= fraction <= 1

    def info(self, message):
        self.infos.append(message)

    def warn(self, message):
        self.warnings.append(message)


@pytest.fixture
def log():
    return Log()


@pytest.fixture
def public_data():
    root = Path(__file__).resolve().parents[2]
    folder = Path(os.environ.get("TERRAFIT_DATA") or root.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the public data sets are absent")
    return folder
