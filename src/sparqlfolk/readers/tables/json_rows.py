"""JSON and JSON Lines: a list of records, bare or under a key, and the layouts of pandas."""

from collections.abc import Iterator
from functools import partial
from itertools import zip_longest
from typing import Any

from sparqlfolk.errors import LimitError
from sparqlfolk.readers import limits
from sparqlfolk.readers.document import Document, quoted
from sparqlfolk.readers.json_text import JsonScanner, check_nesting
from sparqlfolk.readers.statements import clean
from sparqlfolk.readers.tables.grid import Grid, Row, cell_text, flattened
from sparqlfolk.readers.tables.headers import is_known

Records = Iterator[tuple[int, Any]]


def grids(document: Document) -> Iterator[Grid]:
    """The file's one table. Its columns are all the keys that any record has."""
    check_nesting(document)
    columns: dict[str, int] = {}
    for line, record in _records(document):
        if isinstance(record, dict):
            for name, _ in flattened(record):
                columns.setdefault(_column_name(name), len(columns))
        if len(columns) > limits.COLUMNS:
            raise document.past_limit(limits.TOO_WIDE, line)
    yield Grid(partial(_rows, document, columns), has_schema=bool(columns))


def _column_name(key: str) -> str:
    return clean(key).casefold()


def _rows(document: Document, columns: dict[str, int]) -> Iterator[Row]:
    if columns:
        yield 0, list(columns)
    for line, record in _records(document):
        if isinstance(record, dict):
            cells = [""] * len(columns)
            for name, value in flattened(record):
                position = columns[name] if name in columns else columns[_column_name(name)]
                cells[position] = cell_text(document, value)
        elif isinstance(record, list) and not columns:
            cells = [cell_text(document, value) for value in record]
        else:
            # Too wide for the table, so it is counted with the other rows that do not fit.
            cells = [""] * len(columns) + [cell_text(document, record)]
        if any(cells):
            yield line, cells


def _records(document: Document) -> Records:
    scanner = JsonScanner(document)
    is_array = scanner.peek() == "["
    try:
        line, first = scanner.line, scanner.value()
    except LimitError:
        scanner = JsonScanner(document)
        yield from _items(scanner) if is_array else _in_large_object(document, scanner)
    else:
        if scanner.peek():
            yield from _one_of_several(line, first)
        elif is_array:
            yield from _items(JsonScanner(document))
        else:
            yield from ((line, record) for record in _in_object(document, first))
    while scanner.take(",") or scanner.peek():
        if scanner.peek():
            yield from _one_of_several(scanner.line, scanner.value())


def _one_of_several(line: int, value: Any) -> Records:
    """A line of JSON Lines, or one of several pages of results."""
    is_page = isinstance(value, list) and all(isinstance(item, dict) for item in value)
    return ((line, record) for record in (value if is_page else [value]))


def _items(scanner: JsonScanner) -> Records:
    return ((scanner.line, scanner.value()) for _ in scanner.items())


def _in_object(document: Document, whole: Any) -> list[Any]:
    """The records of a file that is one object."""
    if not isinstance(whole, dict) or not whole:
        return [whole] if whole else []
    values = list(whole.values())
    if isinstance(whole.get("columns"), list) and isinstance(whole.get("data"), list):
        return [whole["columns"], *whole["data"]]
    if sum(is_known(key) for key, value in whole.items() if isinstance(value, str)) > 1:
        return [whole]
    lists = {key: value for key, value in whole.items() if _is_list_of_records(value)}
    if lists:
        return lists[_chosen(document, list(lists))]
    if all(isinstance(value, list) for value in values):
        return [list(whole), *map(list, zip_longest(*values))]
    if not all(isinstance(value, dict) for value in values):
        return [whole]
    if len(values) == 1:
        return _in_object(document, values[0])
    if not any(map(is_known, whole)):
        return values
    return [list(whole), *([column.get(row) for column in values] for row in values[0])]


def _is_list_of_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict | list)


def _chosen(document: Document, keys: list[str]) -> str:
    wanted = document.options.sheet
    if wanted in keys or (wanted is None and len(keys) == 1):
        return wanted or keys[0]
    raise _which_list(document, keys)


def _which_list(document: Document, keys: list[str]) -> Exception:
    names = ", ".join(map(quoted, keys[:20]))
    return document.error(f"the JSON holds the lists {names}. Choose one with --sheet")


def _in_large_object(document: Document, scanner: JsonScanner) -> Records:
    """The records of the one list in an object that is too large to decode."""
    wanted = document.options.sheet
    keys: list[str] = []
    for key in scanner.members():
        if scanner.peek() != "[":
            scanner.value()
            continue
        for line, item in _items(scanner):
            if isinstance(item, dict | list) and wanted in (None, key):
                if key not in keys:
                    keys.append(key)
                if len(keys) > 1:
                    raise _which_list(document, keys)
                yield line, item
    if not keys:
        raise document.past_limit(f"{limits.TOO_LONG}, and holds no list of records")
