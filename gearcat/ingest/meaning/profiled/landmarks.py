"""The landmarks that every search for a profile's table starts from."""

from collections.abc import Sequence

from gearcat.ingest.read.page import Line
from gearcat.ingest.records import Record
from gearcat.ingest.table_spec import TableSpec

_HEADING_REACH = 20  # lines


def anchors(lines: Sequence[Line], spec: TableSpec) -> list[int]:
    return [index for index, line in enumerate(lines) if spec.anchor and line.search(spec.anchor)]


def heading_above(lines: Sequence[Line], end: int, floor: int, spec: TableSpec) -> Record | None:
    """The fields of the nearest heading before line `end`, and not before `floor`."""
    reach = spec.heading_reach or _HEADING_REACH
    for line in reversed(lines[max(floor, end - reach) : end]):
        if spec.heading and (match := line.search(spec.heading)):
            return {name: line.words[0].part(text) for name, text in match.groupdict().items() if text}
    return None
