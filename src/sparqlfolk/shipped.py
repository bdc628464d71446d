"""The `queries/` and `ontologies/` folders, found in the wheel or in a checkout."""

from functools import cache
from pathlib import Path
from typing import NamedTuple

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent.parent

QUERIES = _ROOT / "queries"
ONTOLOGIES = _ROOT / "ontologies"


@cache
def query_text(name: str) -> str:
    """The text of `queries/NAME.rq`, for example of `projections/labels`."""
    return (QUERIES / f"{name}.rq").read_text(encoding="utf-8")


class Example(NamedTuple):
    """A query in `queries/examples/`. Its first line is a comment that gives its title."""

    name: str
    title: str
    text: str


def example(name: str) -> Example:
    text = query_text(f"examples/{name}")
    return Example(name, text.partition("\n")[0].lstrip("# "), text)


def examples() -> list[Example]:
    return [example(path.stem) for path in sorted((QUERIES / "examples").glob("*.rq"))]
