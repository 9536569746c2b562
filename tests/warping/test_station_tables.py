"""Repeats, gap codes, and days summed into periods."""

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.core.warping.periods import Period, combine_periods
from terrafit.core.warping.stations import Stations
from terrafit.core.work import Work
from terrafit.jobs.warping.tables import without_gap_codes

FIRST_OF_2020 = 18262.0


class Log(list):
    info = warn = list.append


def test_rows_at_one_place_are_one_station():
    log, xy = Log(), [[5, 0], [0, 0], [5, 0]]
    values = [[1, 2, 3], [np.nan, 4, 5]]
    stations = Stations.from_table(xy, values, covariates={"h": [10, 0, 20]}, work=Work(log))
    assert stations.values.tolist() == [[2, 2], [4, 5]]
    assert stations.covariates.tolist() == [[0], [15]]
    assert log[0].startswith("1 values repeat")


def combined(days, period, summed, dated=True):
    values, log = np.ones((days, 2)), Log()
    values[3, 1] = np.nan
    stations = Stations.from_table([[0, 0], [1, 0]], values)
    times = FIRST_OF_2020 + np.arange(days)
    return combine_periods(stations, times, dated, period, 10, summed, Work(log)), " ".join(log)


def test_a_sum_with_a_day_missing_is_a_gap_but_a_mean_is_not():
    stations, log = combined(60, Period.MONTH, summed=True)
    assert stations.periods == ("2020-01", "2020-02")
    assert np.array_equal(stations.values, [[31, np.nan], [29, 29]], equal_nan=True)
    assert "1 stations' sums lack a time" in log
    assert "only a part" not in log
    assert combined(60, Period.MONTH, summed=False)[0].values.tolist() == [[1, 1], [1, 1]]


def test_a_period_that_the_table_does_not_fill_is_named():
    stations, log = combined(29, Period.DAYS, summed=True)
    assert stations.periods == ("2020-01-01", "2020-01-11", "2020-01-21")
    assert log.endswith("alone: 2020-01-21.")


def test_months_fill_their_year():
    months = np.arange("2019-01", "2021-01", dtype="datetime64[M]").astype("datetime64[D]")
    stations, log = Stations.from_table([[0, 0]], np.ones((24, 1))), Log()
    years = combine_periods(stations, months.astype(float), True, Period.YEAR, 1, True, Work(log))
    assert (years.periods, years.values.tolist()) == (("2019", "2020"), [[12], [12]])
    assert len(log) == 1


def test_calendar_periods_need_dates():
    with pytest.raises(InputError, match="need dates"):
        combined(60, Period.YEAR, summed=True, dated=False)


@pytest.mark.parametrize("code", [-99, -99.9, -999, float(np.float32(-999.9)), -9999, -3.4e38])
def test_gap_codes_are_gaps(code):
    log = Log()
    values = without_gap_codes(np.array([-31.0, code, 12.0, np.inf]), "t", Work(log))
    assert np.isnan(values).tolist() == [False, True, False, True]
    assert len(log) == 1


def test_a_code_among_values_like_it_is_a_value():
    assert np.isfinite(without_gap_codes(np.array([-120.0, -99, 40]), "t", Work())).all()
