from datetime import date, datetime

import numpy as np
import pytest

from terrafit.core.errors import InputError
from terrafit.formats.nodata import untagged_nodata
from terrafit.formats.text.numbers import NumberStyle, parse_numbers
from terrafit.formats.text.times import parse_times, split_times, to_datetime

MAY_16 = date(2019, 5, 16).toordinal() - date(1970, 1, 1).toordinal()


@pytest.mark.parametrize(
    ("texts", "values"),
    [
        ([], []),
        (["1.5", " -2e3 ", None, "NULL", ""], [1.5, -2000, np.nan, np.nan, np.nan]),
        (["412,345", "7,5"], [412.345, 7.5]),
        (["2'600'000.12", "1’200’000", "−3"], [2600000.12, 1200000, -3]),
        (["1.234,5", "1.234"], [1234.5, 1234]),
        (["1,234.5", "1,234"], [1234.5, 1234]),
        (["1,5", "2.5"], [1.5, 2.5]),
    ],
)
def test_columns_of_numbers(texts, values):
    np.testing.assert_array_equal(parse_numbers(texts), values)


def test_three_decimals_throughout_are_decimals_with_a_warning(log):
    assert parse_numbers(["412,345", "413,000"], work=log.work).tolist() == [412.345, 413]
    assert "decimal commas" in log.warnings[0]


@pytest.mark.parametrize("text", ["1,234", "1_000", "12'34", "1.2.3", "4 m", "1 2"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError, match="row 2 of the field"):
        parse_numbers(["987", text])
    with pytest.raises(InputError):
        NumberStyle().parse(text)


def test_dates_in_every_form_are_the_same_epoch():
    forms = ["2019-05-16", "16.05.2019", "16. 5. 2019", "2019/5/16", "16/05/2019", "20190516"]
    times = parse_times([*forms, date(2019, 5, 16), np.datetime64("2019-05-16")])
    assert times.dated and set(times.values) == {MAY_16}
    assert times.label(MAY_16) == "2019-05-16"


def test_times_of_day_and_zones():
    forms = ["2019-05-16T18:00:00Z", "16.05.2019 18:00", "2019-05-16 20:00+02:00"]
    times = parse_times([*forms, "5/16/2019 6:00 PM", datetime(2019, 5, 16, 18), None, ""])
    np.testing.assert_array_equal(times.values, [MAY_16 + 0.75] * 5 + [np.nan] * 2)
    assert times.label(MAY_16 + 0.75) == "2019-05-16 18:00"
    assert to_datetime(MAY_16 + 0.75) == datetime(2019, 5, 16, 18)


def test_numbers_stay_numbers():
    times = parse_times([*split_times("0; 1,5; 2019"), 7])
    assert not times.dated and times.values.tolist() == [0, 1.5, 2019, 7]


@pytest.mark.parametrize(
    ("values", "message"),
    [
        (["03/04/2019"], "ambiguous"),
        (["13/04/2019", "04/13/2019"], "ambiguous"),
        (["31.02.2019"], "neither a number nor a date"),
        (["1", "spring"], '"spring" is neither'),
        (["2019-05-16", 3], "mix dates"),
    ],
)
def test_doubtful_times_are_refused(values, message):
    with pytest.raises(InputError, match=message):
        parse_times(values)


@pytest.mark.parametrize("stand_in", [-9999, -10000, -3.4e38, np.finfo(np.float32).min, 32767])
def test_untagged_nodata_is_found(stand_in):
    heights = np.array([[0, 4807.5], [stand_in, np.nan]], np.float32)
    (found,) = untagged_nodata(heights)
    assert (heights == found).tolist() == [[False, False], [True, False]]


def test_real_depths_are_not_nodata():
    assert untagged_nodata(np.arange(-10_900, -500)) == ()
    assert untagged_nodata(np.arange(200, dtype=np.uint8)) == ()


def test_the_beach_surveys_have_their_nodata_found(shared_data):
    gdal = pytest.importorskip("osgeo.gdal")
    paths = list(shared_data("uav-beach").glob("*.tif"))
    assert {untagged_nodata(gdal.Open(str(path)).ReadAsArray()) for path in paths} == {(-10000,)}
