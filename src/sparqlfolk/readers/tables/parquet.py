"""Parquet, a batch of rows at a time."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow
import pyarrow.parquet

from sparqlfolk.readers import limits
from sparqlfolk.readers.document import Document, quoted
from sparqlfolk.readers.tables.grid import Grid, Row, cell_text

_BATCH_ROWS = 256
# A run of equal rows takes no room, so the size of the file bounds its rows only by this rule.
_ROWS_PER_BYTE = 20
_ROWS_ALLOWED = 1_000_000


def grids(document: Document) -> Iterator[Grid]:
    """The file's one table."""
    yield Grid(partial(_rows, document), "row", has_schema=True)


def _rows(document: Document) -> Iterator[Row]:
    try:
        with pyarrow.parquet.ParquetFile(document.path, buffer_size=limits.MEGABYTE) as file:
            _check_size(document, file.metadata)
            yield 0, _flat(file.schema_arrow.empty_table()).column_names
            number = 0
            for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
                table = _flat(pyarrow.Table.from_batches([batch]))
                for values in zip(*map(_values, table.columns), strict=True):
                    number += 1
                    cells = [cell_text(document, value) for value in values]
                    if any(cells):
                        yield number, cells
                document.fraction_read = number / max(file.metadata.num_rows, 1)
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise document.error(f"the Parquet file is damaged: {quoted(str(error), 200)}") from None


def _check_size(document: Document, metadata: Any) -> None:
    size = document.path.stat().st_size
    unpacked = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
    if metadata.num_columns > limits.COLUMNS:
        raise document.past_limit(limits.TOO_WIDE)
    if metadata.num_rows > max(_ROWS_ALLOWED, _ROWS_PER_BYTE * size):
        raise document.past_limit(f"more rows than the limit of {_ROWS_PER_BYTE} for each byte")
    if unpacked > max(limits.DECOMPRESSION_ALLOWANCE, limits.DECOMPRESSION_RATIO * size):
        raise document.past_limit(
            f"decompression passes the limit of {limits.DECOMPRESSION_RATIO} times the file's size"
        )


def _flat(table: Any) -> Any:
    """Inner records become columns named like `user.name`."""
    while any(pyarrow.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    return table


def _values(column: Any) -> list[Any]:
    if pyarrow.types.is_timestamp(column.type):
        # Python's times have no nanoseconds.
        column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
    elif pyarrow.types.is_float32(column.type):
        # Widening would turn 0.1 into 0.10000000149.
        column = column.cast(pyarrow.string())
    return column.to_pylist()
