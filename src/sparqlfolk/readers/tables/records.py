"""Tables with a thing in each row: records such as events, and labels of users, tags, resources."""

from collections.abc import Iterator

from sparqlfolk.readers.iris import mint_hashed
from sparqlfolk.readers.statements import TYPE, Statements
from sparqlfolk.readers.tables.headers import is_id
from sparqlfolk.readers.tables.table import Table
from sparqlfolk.readers.tables.typed_columns import typed_columns
from sparqlfolk.terms import iri

_RECORD = iri("folk:Record")


def write_records(table: Table, out: Statements) -> Iterator[None]:
    """Equal rows are different events, so a record goes by its position as well as its values."""
    columns = sorted(typed_columns(table), key=lambda column: column.predicate.value)
    for position, (_, cells) in enumerate(table.rows()):
        facts = [
            (column.predicate, value)
            for column in columns
            for value in column.values(cells[column.position])
        ]
        record = mint_hashed(out.base, "record", position, *(value.value for _, value in facts))
        out.add(record, TYPE, _RECORD)
        for predicate, value in facts:
            out.add(record, predicate, value)
        yield


def write_labels(table: Table, out: Statements) -> Iterator[None]:
    """Names for the ids that other tables use. Further columns become properties."""
    kind = table.shape.kind.removesuffix("s")
    key, label = table.columns[kind], table.columns.get("label")
    others = typed_columns(table, {key, label if label is not None else key})
    holds_ids = label is not None or is_id(table.header[key])
    for _, cells in table.rows(kind):
        node = out.node(kind, cells[key], holds_ids)
        if label is not None and cells[label]:
            out.label(kind, node, cells[label])
        for column in others:
            for value in column.values(cells[column.position]):
                out.add(node, column.predicate, value)
        yield
