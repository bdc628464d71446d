"""The procedures that can run on a Dask cluster. Each gives the rows that it gives locally."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

from sparqlfolk.errors import InputError
from sparqlfolk.procedures import Context
from sparqlfolk.projections.source import ALL_DATA

if TYPE_CHECKING:
    from sparqlfolk.cluster.workers import Future, Workers
    from sparqlfolk.projections.at_hand.triples import Vocabulary

Files = Annotated[
    Sequence[str], "With a scheduler: files, folders or patterns to read in place of the store."
]


def is_clustered(context: Context, files: Files) -> bool:
    """Whether a call is to run on a cluster."""
    if files and context.scheduler is None:
        raise InputError("The input files needs a Dask cluster: give --scheduler ADDRESS.")
    if files and context.source.chosen != (ALL_DATA,):
        raise InputError("The input graph chooses from the store, so it cannot go with files.")
    return context.scheduler is not None


def refuse(**inputs: object) -> None:
    """Raise if any of these inputs, which a cluster does not support, is in use."""
    if used := [name for name, value in inputs.items() if value]:
        raise InputError(f"The input {used[0]} is not supported on a cluster.")


@contextmanager
def spread(
    context: Context, files: Files, vocabulary: "Vocabulary | None" = None
) -> Iterator[tuple["Workers", list["Future"]]]:
    """The workers, and on them a table of quads for each file: all, or those of a vocabulary."""
    from sparqlfolk.cluster.files import Part, parts
    from sparqlfolk.cluster.workers import connected

    assert context.scheduler is not None
    with (
        connected(context.scheduler) as workers,
        parts(context.source, files, context.base, vocabulary) as found,
    ):
        yield workers, workers.map(Part.table, found, vocabulary=vocabulary)
