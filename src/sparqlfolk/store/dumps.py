"""Writing a store out as RDF."""

import bz2
import gzip
import lzma
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

from pyoxigraph import DefaultGraph, NamedNode, RdfFormat, Store, serialize

from sparqlfolk.errors import InputError, StoreError, did_you_mean
from sparqlfolk.store.changes import is_data
from sparqlfolk.terms import DEFAULT_GRAPH, iri

_PACKERS: dict[str, Any] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}


def dump(
    store: Store,
    output: str | os.PathLike[str] | IO[bytes],
    format: str | None,
    graph: str | NamedNode | None,
) -> None:
    """A format without graphs gets the one that is named, or else the merge of the data graphs."""
    path = Path(output) if isinstance(output, str | os.PathLike) else None
    syntax = syntax_for(format, path)
    name = iri(graph) if isinstance(graph, str) else graph
    if name not in (None, DEFAULT_GRAPH) and not store.contains_named_graph(name):
        known = [str(each.value) for each in store.named_graphs()]
        raise InputError(f"No graph {name}.{did_you_mean(str(name)[1:-1], known)}")
    with ExitStack() as stack:
        file: Any = stack.enter_context(whole_file(path)) if path else output
        if name is not None:
            chosen = DefaultGraph() if name == DEFAULT_GRAPH else name
            quads = store.quads_for_pattern(None, None, None, chosen)
            serialize(
                quads if syntax.supports_datasets else (q.triple for q in quads), file, syntax
            )
        elif syntax.supports_datasets:
            store.dump(file, syntax)
        else:
            serialize((quad.triple for quad in store if is_data(quad.graph_name)), file, syntax)


def syntax_for(format: str | None, path: Path | None) -> RdfFormat:
    """The format that is named, else that of the file's extension, else N-Quads."""
    suffixes = [suffix for suffix in (path.suffixes if path else []) if suffix not in _PACKERS]
    name = format or (suffixes[-1][1:] if suffixes else "nq")
    syntax = RdfFormat.from_extension(name.lower())
    if syntax is None:
        raise InputError(f'No RDF format "{name}". Choose: nq, trig, ttl, nt, jsonld, xml.')
    return syntax


@contextmanager
def whole_file(path: Path) -> Iterator[IO[bytes]]:
    """A file that appears complete or not at all, packed if its name says so."""
    special = path.exists() and not path.is_file()
    draft = path if special else path.with_name(f".{path.name}.{os.getpid()}.draft")
    try:
        with _PACKERS.get(path.suffix, open)(draft, "wb") as file:
            yield file
        if not special:
            draft.replace(path)
    except OSError as error:
        raise StoreError(f"Cannot write {path}: {error.strerror or error}.") from None
    finally:
        if not special:
            draft.unlink(missing_ok=True)
