"""What a file may not exceed. `docs/limits.md` states each of these."""

from itertools import accumulate

MEGABYTE = 1 << 20

NESTING = 256
FIELD_BYTES = 8 * MEGABYTE
COLUMNS = 16_384
TAGS_IN_A_CELL = 10_000

ENTITY_CHARACTERS = 64 * 1024
ENTITY_NESTING = 32

DECOMPRESSION_RATIO = 200
# Small files compress unevenly, so the ratio counts only past this size.
DECOMPRESSION_ALLOWANCE = 100 * MEGABYTE
ARCHIVE_NESTING = 4
ARCHIVE_MEMBERS = 100_000

TOO_DEEP = f"the data is nested deeper than the limit of {NESTING} levels"
TOO_LONG = f"a value is longer than the limit of {FIELD_BYTES // MEGABYTE} MB"
LINE_TOO_LONG = f"a line is longer than the limit of {FIELD_BYTES // MEGABYTE} MB"
TOO_WIDE = f"the table has more columns than the limit of {COLUMNS:,}"
TOO_PACKED = f"decompression passes the limit of {DECOMPRESSION_RATIO} times the file's size"

_STEPS = {**dict.fromkeys(b"([<", 1), **dict.fromkeys(b")]\0", -1)}


def nesting(brackets: bytes, depth: int) -> tuple[int, int]:
    """The greatest and the last depth that some brackets lead to. A zero byte closes "<"."""
    depths = list(accumulate(map(_STEPS.__getitem__, brackets), initial=depth))
    return max(depths), max(depths[-1], 0)


def unpacked_bytes(packed_bytes: int) -> int:
    """How much may come out of compressed data."""
    return max(DECOMPRESSION_ALLOWANCE, DECOMPRESSION_RATIO * packed_bytes)
