"""Parquet, a batch of rows at a time."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import pyarrow
import pyarrow.compute
import pyarrow.parquet

from sparqlfolk.readers import limits
from sparqlfolk.readers.document import Document, quoted
from sparqlfolk.readers.tables.grid import Grid, Row, cell_text

_BATCH_ROWS = 4096
_DECODED_AT_ONCE = 16 * limits.MEGABYTE
# Parquet stores a repeated value once, so honest files grow more than other compressed ones.
_REPETITION = 10
_BYTES_A_ROW = 100


def grids(document: Document) -> Iterator[Grid]:
    """The file's one table."""
    yield Grid(partial(_rows, document), "row", has_schema=True)


def _rows(document: Document) -> Iterator[Row]:
    try:
        metadata = pyarrow.parquet.read_metadata(document.path)
        _check_size(document, metadata)
        with pyarrow.parquet.ParquetFile(
            document.path, buffer_size=limits.MEGABYTE, read_dictionary=_text_columns(metadata)
        ) as file:
            yield 0, _flat(file.schema_arrow.empty_table()).column_names
            for number, values in enumerate(_records(document, file), 1):
                document.fraction_read = number / max(metadata.num_rows, 1)
                cells = [cell_text(document, value) for value in values]
                if any(cells):
                    yield number, cells
    except (pyarrow.ArrowException, OSError, ValueError, OverflowError) as error:
        raise document.error(f"the Parquet file is damaged: {quoted(str(error), 200)}") from None


def _check_size(document: Document, metadata: Any) -> None:
    size = document.path.stat().st_size
    unpacked = sum(metadata.row_group(i).total_byte_size for i in range(metadata.num_row_groups))
    if metadata.num_columns > limits.COLUMNS:
        raise document.past_limit(limits.TOO_WIDE)
    if unpacked > limits.unpacked_bytes(size):
        raise document.past_limit(limits.TOO_PACKED)
    if metadata.num_rows * _BYTES_A_ROW > limits.unpacked_bytes(_REPETITION * size):
        raise _too_repetitive(document)


def _too_repetitive(document: Document) -> Exception:
    ratio = _REPETITION * limits.DECOMPRESSION_RATIO
    return document.past_limit(f"decompression passes the limit of {ratio:,} times the file's size")


def _text_columns(metadata: Any) -> list[str]:
    columns = map(metadata.schema.column, range(metadata.num_columns))
    return [column.path for column in columns if column.physical_type == "BYTE_ARRAY"]


def _records(document: Document, file: Any) -> Iterator[tuple[Any, ...]]:
    """Text is read as a dictionary and measured first, since one long value may fill every row."""
    bytes_left = limits.unpacked_bytes(_REPETITION * document.path.stat().st_size)
    for batch in file.iter_batches(_BATCH_ROWS, use_threads=False):
        table = _flat(pyarrow.Table.from_batches([batch]))
        size = sum(_text_bytes(chunk) for column in table.columns for chunk in column.chunks)
        bytes_left -= size
        if bytes_left < 0:
            raise _too_repetitive(document)
        step = _BATCH_ROWS if size < _DECODED_AT_ONCE else 1
        for start in range(0, len(table), step):
            yield from zip(*map(_values, table.slice(start, step).columns), strict=True)


def _text_bytes(array: Any) -> int:
    if pyarrow.types.is_list(array.type) or pyarrow.types.is_large_list(array.type):
        return _text_bytes(array.flatten())
    if pyarrow.types.is_struct(array.type):
        return sum(map(_text_bytes, array.flatten()))
    if not pyarrow.types.is_dictionary(array.type):
        return array.nbytes
    lengths = pyarrow.compute.binary_length(array.dictionary).take(array.indices)
    return pyarrow.compute.sum(lengths).as_py() or 0


def _flat(table: Any) -> Any:
    """Inner records become columns named like `user.name`."""
    while any(pyarrow.types.is_struct(field.type) for field in table.schema):
        table = table.flatten()
    return table


def _values(column: Any) -> list[Any]:
    if pyarrow.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    elif pyarrow.types.is_timestamp(column.type):
        # Python's times have no nanoseconds.
        column = column.cast(pyarrow.timestamp("us", column.type.tz), safe=False)
    elif pyarrow.types.is_float32(column.type):
        # Widening would turn 0.1 into 0.10000000149.
        column = column.cast(pyarrow.string())
    return column.to_pylist()
