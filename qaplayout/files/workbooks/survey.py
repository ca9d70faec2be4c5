"""What must be known of a zipped workbook's sheet before calamine loads it.

calamine makes room for the whole rectangle that a sheet spans, and ends the process if there is none.
It also hands over failed and uncalculated formulas as blanks.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from zipfile import ZipFile

from qaplayout.files.sheet import CellRange, Extent

_CHUNK_BYTES = 8_000_000


@dataclass
class Survey:
    extent: Extent
    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    """The error, or the uncalculated formula, of each cell that has one."""
    merges: list[CellRange] = field(default_factory=list)


def chunks(archive: ZipFile, member: str, boundary: bytes) -> Iterator[bytes]:
    """A member's XML in pieces that end on the boundary, so that no row is cut in two."""
    with archive.open(member) as stream:
        rest = b""
        while chunk := stream.read(max(_CHUNK_BYTES, len(rest))):
            head, found, rest = (rest + chunk).rpartition(boundary)
            yield head + found
        yield rest
