"""Dates and times as numbers."""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from sparqlfolk.projections.tables import Column, recode

_TIME = (
    r'^"(?P<date>\d{4}-\d\d-\d\d)(?:[T ](?P<clock>\d\d:\d\d:\d\d)[.\d]*)?(?P<zone>[+-]\d\d:\d\d)?'
)
_NUMBER = r"^[+-]?\d+(\.\d+)?$"


def seconds(column: Column) -> NDArray[np.floating]:
    """Seconds since 1970 for each date, time or plain number; else NaN. No zone means UTC."""
    cells = column.terms.arrow().cast(pa.string())
    parts = pc.extract_regex(cells, _TIME)

    def part(name: str, default: str) -> Any:
        found = pc.struct_field(parts, name)
        return pc.if_else(pc.equal(found, ""), default, found)

    text = pc.binary_join_element_wise(
        part("date", ""), "T", part("clock", "00:00:00"), part("zone", "+00:00"), ""
    )
    times = pc.strptime(text, "%Y-%m-%dT%H:%M:%S%z", "s", error_is_null=True).cast(pa.int64())
    numbers = pc.if_else(pc.match_substring_regex(cells, _NUMBER), cells, None).cast(pa.float64())
    values = pc.coalesce(times.cast(pa.float64()), numbers).fill_null(np.nan)
    return recode(column.codes, values.to_numpy(), np.nan)
