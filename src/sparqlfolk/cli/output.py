"""Results on standard output."""

import sys
from collections.abc import Iterable, Sequence
from typing import Any

import click
from pyoxigraph import Literal, NamedNode

from sparqlfolk.cli.messages import printable
from sparqlfolk.terms import short, to_python

FORMATS = ("table", "csv", "tsv", "json", "xml", "ttl", "nt", "jsonld")

format_option = click.option(
    "--format",
    "-f",
    type=click.Choice(FORMATS, case_sensitive=False),
    default="table",
    show_default=True,
    help="A table for people, a W3C results format, or an RDF syntax.",
)


def show(result: Any, format: str) -> None:
    """Write what `Folk.query` or `Folk.run` returned."""
    from sparqlfolk.results import Rows, Triples, serialize_boolean

    if isinstance(result, bool):
        plain = str(result).lower().encode()
        _write(plain if format == "table" else serialize_boolean(result, format))
    elif isinstance(result, Triples) and format in ("csv", "tsv", "json"):
        _write(Rows(["subject", "predicate", "object"], result).serialize(format))
    elif isinstance(result, Triples):
        _write(result.serialize("ttl" if format == "table" else format))
    elif format == "table":
        click.echo(table(result.variables, result))
    else:
        _write(result.serialize(format))


def table(header: Sequence[str], rows: Iterable[Sequence[Any]]) -> str:
    """Aligned columns, with numbers to the right. Nothing is cut off."""
    from rich.cells import cell_len

    values = [[_plain(cell) for cell in row] for row in rows]
    columns = []
    for at, name in enumerate(header):
        cells = [row[at] for row in values]
        texts = [name, "", *map(_text, cells)]
        width = max(map(cell_len, texts))
        texts[1] = "-" * width
        numeric = all(type(cell) in (int, float) for cell in cells if cell is not None)
        gaps = (" " * (width - cell_len(text)) for text in texts)
        columns.append([g + t if numeric else t + g for t, g in zip(texts, gaps, strict=True)])
    return "\n".join("  ".join(line).rstrip() for line in zip(*columns, strict=True))


def _plain(cell: Any) -> Any:
    if isinstance(cell, NamedNode):
        return short(cell).removeprefix("<").removesuffix(">")
    return cell if isinstance(cell, str | int | float) else to_python(cell)


def _text(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.6g}"
    if isinstance(value, bool):
        return Literal(value).value
    return "" if value is None else printable(str(value)).replace("\n", "\\n")


def _write(content: bytes) -> None:
    sys.stdout.flush()
    sys.stdout.buffer.write(content + b"\n" * (content[-1:] not in (b"", b"\n")))
    sys.stdout.buffer.flush()
