"""What locating a table yields, and the landmarks that every way of locating starts from."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from gearcat.ingest.locate.records import Record
from gearcat.ingest.profile import TableSpec
from gearcat.ingest.tokens import Line
from gearcat.schemas.catalog import Finding
from gearcat.schemas.cells import Place

_HEADING_REACH = 20  # lines


@dataclass
class Located:
    name: str
    printings: list[list[Record]] = field(default_factory=list)  # parts of the table, or copies of it
    findings: list[Finding] = field(default_factory=list)

    def report(self, message: str, place: Place) -> None:
        self.findings.append(Finding(self.name, message, place))

    def records(self) -> Iterator[Record]:
        return (record for printing in self.printings for record in printing)


def anchors(lines: Sequence[Line], spec: TableSpec) -> list[int]:
    return [index for index, line in enumerate(lines) if spec.anchor and spec.anchor.search(line.text)]


def heading_above(lines: Sequence[Line], end: int, floor: int, spec: TableSpec) -> Record | None:
    """The fields of the nearest heading before line `end`, and not before `floor`."""
    reach = spec.heading_reach or _HEADING_REACH
    for line in reversed(lines[max(floor, end - reach) : end]):
        if spec.heading and (match := spec.heading.search(line.text)):
            return {name: line.tokens[0].part(text) for name, text in match.groupdict().items() if text}
    return None
