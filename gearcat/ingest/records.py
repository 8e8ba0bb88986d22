"""What `meaning` hands to `check`: the words of a table under the names of their fields."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from gearcat.ingest.read.page import Origin, Word
from gearcat.schemas.catalog import Finding
from gearcat.schemas.cells import Place

# A field is absent where the vendor printed a blank, and has an empty word where its figure is lost.
Record = dict[str, Word]


@dataclass
class Records:
    name: str  # of the table
    printings: list[list[Record]] = field(default_factory=list)  # parts of the table, or copies of it
    findings: list[Finding] = field(default_factory=list)
    origin: Origin = Origin.OCR
    typeset_pages: frozenset[tuple[str, int | None]] = frozenset()  # by source and number; some parts may be scans

    def origin_of(self, words: Iterable[Word]) -> Origin:
        """Words are print if all of them stand on typeset pages."""
        is_print = self.typeset_pages and all((w.place.source, w.place.page) in self.typeset_pages for w in words)
        return Origin.PRINT if is_print else self.origin

    def report(self, message: str, place: Place) -> None:
        self.findings.append(Finding(self.name, message, place))

    def rows(self) -> Iterator[Record]:
        return (record for printing in self.printings for record in printing)
