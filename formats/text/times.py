"""Epochs as people write them: plain numbers, or dates with or without a time."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.errors import InputError
from ...core.wording import quoted
from .numbers import is_missing, is_number, number_style

_ORIGIN = datetime(1970, 1, 1)
_DATE = re.compile(
    r"(?:(?P<year>\d{4})[-/.](?P<month>\d\d?)(?:[-/.](?P<day>\d\d?))?"
    r"|(?P<first>\d\d?)(?P<mark>[-/.]) ?(?P<second>\d\d?)(?P=mark) ?(?P<last>\d{4}))"
    r"(?:(?:T|,? +)(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<seconds>[0-5]\d(?:[.,]\d+)?))?"
    r" ?(?P<half>[AP]M)? ?(?:Z|UTC|(?P<sign>[+-])(?P<zone>\d\d):?(?P<zone_minutes>\d\d)?)?)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"(1[89]\d\d|20\d\d)(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])")
_ADVICE = "Write dates as 2019-05-16 or 16.05.2019, with or without a time such as 14:30."


@dataclass(frozen=True, eq=False)
class Times:
    """`values` are the user's numbers or, if `dated`, days since 1970-01-01. NaN is no time."""

    values: Floats
    dated: bool

    def label(self, value: float) -> str:
        """A time on this scale, as text that `parse_times` reads back."""
        if not self.dated:
            return f"{value:.12g}"
        moment = to_datetime(value)
        if moment.microsecond:
            return moment.isoformat(" ", "milliseconds")
        text = moment.isoformat(" ", "seconds" if moment.second else "minutes")
        return text.removesuffix(" 00:00")


def to_datetime(days: float) -> datetime:
    """The moment so many days after 1970-01-01, to the millisecond."""
    return _ORIGIN + timedelta(milliseconds=round(days * 86_400_000))


def split_times(text: str) -> list[str]:
    """The items of a list with commas between them or, if it has any, semicolons."""
    return [item.strip() for item in text.split(";" if ";" in text else ",") if item.strip()]


def parse_times(values: Iterable[Any]) -> Times:
    """Numbers, text, dates or None, all on one scale. Times with a zone are brought to UTC."""
    keys: list[Any] = [_tidied(value) for value in values]
    distinct = [key for key in dict.fromkeys(keys) if key is not None]
    texts = [key for key in distinct if isinstance(key, str)]
    numbers = [key for key in distinct if _is_numeric(key)]
    compact = {key: _COMPACT.fullmatch(str(key).removesuffix(".0")) for key in numbers}
    dated = len(numbers) < len(distinct) or (bool(numbers) and all(compact.values()))
    if dated:
        spelled = {key: "-".join(found.groups()) for key, found in compact.items() if found}
        day_first = _day_comes_first(texts)
        known = {
            key: _days(spelled.get(key, key), day_first)
            for key in distinct
            if key in spelled or key not in compact
        }
        for key in numbers:
            if key not in known:
                raise InputError(
                    f"The times mix dates with the plain number {key}. Use one kind throughout."
                )
    else:
        style = number_style(texts)
        known = {key: style.parse(key) if isinstance(key, str) else key for key in distinct}
    return Times(np.array([known.get(key, math.nan) for key in keys], float), dated)


def _tidied(value: Any) -> str | float | date | None:
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[ms]").item()
    if value is None or isinstance(value, date):
        return value
    if isinstance(value, (int, float, np.number)):
        return float(value) if np.isfinite(value) else None
    return None if is_missing(str(value)) else str(value).strip()


def _is_numeric(key: object) -> bool:
    return isinstance(key, float) or (isinstance(key, str) and is_number(key))


def _day_comes_first(texts: list[str]) -> bool:
    """For dates such as 03/04/2019, which only a day above 12 among them can settle."""
    found = [m for m in map(_DATE.fullmatch, texts) if m and m["mark"] in ("/", "-")]
    day_first = any(int(match["first"]) > 12 for match in found)
    if day_first == any(int(match["second"]) > 12 for match in found):
        for match in found:
            if int(match["first"]) != int(match["second"]):
                raise InputError(
                    f"The date {quoted(match[0])} is ambiguous: day and month could stand in "
                    f"either order. {_ADVICE}"
                )
    return day_first


def _days(key: Any, day_first: bool) -> float:
    try:
        moment = _moment(key, day_first) if isinstance(key, str) else key
        if not isinstance(moment, datetime):
            moment = datetime(moment.year, moment.month, moment.day)
        if moment.tzinfo is not None:
            moment = moment.astimezone(timezone.utc).replace(tzinfo=None)
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(str(key))} is neither a number nor a date. {_ADVICE}") from None
    return (moment - _ORIGIN) / timedelta(days=1)


def _moment(text: str, day_first: bool) -> datetime:
    match = _DATE.fullmatch(text)
    if not match:
        raise ValueError(text)
    if match["year"]:
        year, month, day = match["year"], match["month"], match["day"] or "1"
    elif day_first or match["mark"] == ".":
        day, month, year = match.group("first", "second", "last")
    else:
        month, day, year = match.group("first", "second", "last")
    hour = int(match["hour"] or 0)
    if match["half"]:
        hour = hour % 12 + (12 if match["half"].upper() == "PM" else 0)
    moment = datetime(int(year), int(month), int(day), hour, int(match["minute"] or 0))
    zone = timedelta(hours=int(match["zone"] or 0), minutes=int(match["zone_minutes"] or 0))
    seconds = timedelta(seconds=float((match["seconds"] or "0").replace(",", ".")))
    return moment + seconds + (zone if match["sign"] == "-" else -zone)
