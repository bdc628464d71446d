from datetime import UTC, date, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sparqlfolk.readers.times import parse_time, time_literal

PATTERNS = {
    "%Y-%m-%dT%H:%M:%SZ": "",
    "%Y/%m/%d %H:%M:%S": "",
    "%Y%m%d%H%M%S": "",
    "%d.%m.%Y, %H:%M:%S": "",
    "%d/%m/%Y %H:%M:%S": "dmy",
    "%m-%d-%y %I:%M:%S %p": "mdy",
    "%d-%b-%Y %H:%M:%S UTC": "",
    "%A, %B %d, %Y %I:%M:%S%p": "",
    "%a %b %d %H:%M:%S +0000 %Y": "",
    "%d/%b/%Y:%H:%M:%S +0000": "",
}


@given(st.datetimes(datetime(1970, 1, 1), datetime(2068, 1, 1)))
def test_what_strftime_writes_is_read_back(moment):
    moment = moment.replace(microsecond=0, tzinfo=UTC)
    for pattern, order in PATTERNS.items():
        assert parse_time(moment.strftime(pattern), order) == moment, pattern


@pytest.mark.parametrize(
    "text", ["20240301", "45352", "1st of March 2024", "1. März 2024", "2024年3月1日"]
)
def test_spellings_of_a_day(text):
    assert parse_time(text) == date(2024, 3, 1)


def test_a_zone_is_kept():
    assert time_literal(parse_time("1 Mar 2024 9:05 pm PST")).value == "2024-03-01T21:05:00-08:00"


@pytest.mark.parametrize(
    "text",
    [
        "",
        "soon",
        "31/02/2024",
        "01/02/2024",
        "10:30",
        "1e99",
        "0001-01-01T00:00+10:00",
        "2024-03-01T10:00+23:00",
    ],
)
def test_what_is_no_certain_time(text):
    assert parse_time(text) is None
