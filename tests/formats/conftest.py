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
