"""What a file may not exceed. `docs/loading.md` states each of these."""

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


def unpacked_bytes(packed_bytes: int) -> int:
    """How much may come out of compressed data."""
    return max(DECOMPRESSION_ALLOWANCE, DECOMPRESSION_RATIO * packed_bytes)
