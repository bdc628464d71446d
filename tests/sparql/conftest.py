from collections.abc import Sequence
from typing import Annotated

import pytest

from sparqlfolk import Node, Table, function, procedure
from sparqlfolk.errors import InputError


@pytest.fixture
def runs():
    """The inputs of each run of `folk:squares`."""
    return []


@pytest.fixture
def folk(folk, runs):
    """A store with some procedures whose rows are easy to foresee."""

    @procedure({"number": "From 1.", "square": "Its square."})
    def squares(context, up_to: Annotated[int, "The last number."] = 3):
        runs.append(up_to)
        return Table({"number": n, "square": n * n} for n in range(1, up_to + 1))

    @procedure({"heard": "What was said."})
    def echo(context, say: Annotated[Sequence[Node], "Anything."]):
        return Table({"heard": said} for said in say)

    @procedure({"size": "The number of triples."})
    def size_of(context):
        return Table([{"size": len(list(context.source.quads()))}])

    @function
    def triples(context):
        return len(list(context.source.quads()))

    @function
    def below_three(context, number):
        if int(number.value) >= 3:
            raise InputError("Too large.")
        return True

    for declared in (squares, echo, size_of, triples, below_three):
        folk.register(declared)
    return folk
