"""The `queries/` and `ontologies/` folders, found in the wheel or in a checkout."""

from functools import cache
from pathlib import Path

_PACKAGE = Path(__file__).parent
_ROOT = _PACKAGE / "_shipped" if (_PACKAGE / "_shipped").is_dir() else _PACKAGE.parent.parent

QUERIES = _ROOT / "queries"
ONTOLOGIES = _ROOT / "ontologies"


@cache
def query_text(name: str) -> str:
    """The text of `queries/NAME.rq`, for example of `projections/labels`."""
    return (QUERIES / f"{name}.rq").read_text(encoding="utf-8")
