"""A projection as one file: a JSON header, then arrays that are mapped into memory, not read.

Nothing in it is code, and only dataclasses and enums of modules already imported are rebuilt.
"""

import dataclasses
import json
import mmap
import sys
from enum import Enum
from pathlib import Path
from typing import Any

import numpy as np

_ALIGNMENT = 64
_SEQUENCES = {kind.__name__: kind for kind in (list, tuple, set, frozenset)}


def save(path: Path, header: dict[str, Any], value: object) -> None:
    """Replace the file in one step, so that a reader sees the old or the new one."""
    arrays: list[np.ndarray] = []
    tree = _flatten(value, arrays)
    shapes = [(array.dtype.str, array.shape) for array in arrays]
    draft = path.with_suffix(".draft")
    try:
        with draft.open("wb") as file:
            file.write(json.dumps([header, shapes, tree]).encode() + b"\n")
            for array in arrays:
                file.write(bytes(-file.tell() % _ALIGNMENT))
                file.write(array.reshape(-1).view(np.uint8).data)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def load(path: Path) -> tuple[dict[str, Any], Any]:
    """The header and the value. All processes that load a file share one copy of its arrays."""
    with path.open("rb") as file:
        header, shapes, tree = json.loads(file.readline())
        offset = file.tell()
        # Copy on write, since Numba would compile each kernel again for read-only arrays.
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY)
    arrays = []
    for dtype, shape in shapes:
        offset += -offset % _ALIGNMENT
        arrays.append(np.frombuffer(mapped, dtype, int(np.prod(shape)), offset).reshape(shape))
        offset += arrays[-1].nbytes
    return header, _rebuild(tree, arrays)


def _flatten(value: Any, arrays: list[np.ndarray]) -> Any:
    def each(values: Any) -> list[Any]:
        return [_flatten(item, arrays) for item in values]

    kind = type(value)
    if isinstance(value, Enum):
        return ["enum", kind.__module__, kind.__qualname__, value.name]
    if value is None or kind in (bool, int, float, str):
        return value
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        arrays.append(np.ascontiguousarray(value))
        return ["array", len(arrays) - 1]
    if dataclasses.is_dataclass(value):
        fields = (getattr(value, field.name) for field in dataclasses.fields(value))
        return ["record", kind.__module__, kind.__qualname__, *each(fields)]
    if isinstance(value, tuple) and hasattr(value, "_fields"):
        return ["record", kind.__module__, kind.__qualname__, *each(value)]
    if isinstance(value, dict):
        return ["dict", *each(value.items())]
    if kind.__name__ in _SEQUENCES:
        return [kind.__name__, *each(value)]
    if kind.__name__ == "csr_array":
        return ["csr", *each((value.data, value.indices, value.indptr, value.shape))]
    raise TypeError(f"A projection cannot hold a {kind.__name__}.")


def _rebuild(tree: Any, arrays: list[np.ndarray]) -> Any:
    if not isinstance(tree, list):
        return tree
    form, *parts = tree
    items = [_rebuild(part, arrays) for part in parts]
    if form == "array":
        return arrays[items[0]]
    if form == "dict":
        return dict(items)
    if form in _SEQUENCES:
        return _SEQUENCES[form](items)
    if form == "csr":
        from scipy.sparse import csr_array

        return csr_array(tuple(items[:3]), shape=items[3])
    kind: Any = getattr(sys.modules[items[0]], items[1])
    if form == "enum" and issubclass(kind, Enum):
        return kind[items[2]]
    if dataclasses.is_dataclass(kind) or issubclass(kind, tuple):
        return kind(*items[2:])
    raise TypeError(f"A projection cannot hold a {items[1]}.")
