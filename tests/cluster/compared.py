"""Files to spread over a cluster, and the comparison with a local run."""

import pytest
from pyoxigraph import RdfFormat, serialize

from sparqlfolk.terms import to_python


def write_parts(quads, folder, count=3):
    """Deal quads to some files, so that the triples of a post are in several."""
    folder.mkdir()
    quads = sorted(quads, key=str)
    for part in range(count):
        serialize(quads[part::count], folder / f"part-{part}.nq", RdfFormat.N_QUADS)
    return str(folder)


def assert_same_rows(found, expected):
    """The same terms in the same order, and numbers within rounding."""
    assert len(found) == len(expected)
    for row, other in zip(found, expected, strict=True):
        for term, wanted in zip(row, other, strict=True):
            if wanted is not None and isinstance(number := to_python(wanted), float):
                assert to_python(term) == pytest.approx(number, rel=1e-6, abs=1e-9)
            else:
                assert term == wanted, f"{row} is not {other}"
