"""The ways of putting a page's words into lines. Which of them gives a table's rows shows only once it is read."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.page import Line, Page, Word
from gearcat.ingest.tables.margins import mark_margins
from gearcat.ingest.tables.ruled import RuledTable, ruled_tables
from gearcat.ingest.tables.side_by_side import is_whole_table, regions
from gearcat.ingest.tables.turned import level_lines
from gearcat.ingest.tables.wrapping import join_wrapped


@dataclass(frozen=True)
class Lines:
    page: Page
    first_block: int = 1  # the number of its first ruled table

    @cached_property
    def ruled(self) -> tuple[list[RuledTable], list[Word]]:
        return ruled_tables(self.page, self.first_block)

    @cached_property
    def regions(self) -> list[list[Word]]:
        return [region for region in regions(self.page.words, self.page.edges) if region]

    def apart(self, wrapped: bool = False) -> list[Line]:
        """Tables that stand side by side are each read to their end. `wrapped` joins the lines of cells that wrap."""
        return self._free(self.regions, wrapped)

    def across(self, wrapped: bool = False) -> list[Line]:
        """Across the whole page, in case tables that seem to stand side by side are one."""
        return self._free([self.page.words], wrapped)

    def by_rules(self) -> list[Line]:
        """Ruled tables by their cells, and the text around them as it stands."""
        tables, loose = self.ruled
        if not tables:
            return self.apart()
        whole = {table.as_word(): table for table in tables}
        ordered: list[Line] = []
        strays: list[Line] = []
        for region in regions([*loose, *whole], self.page.edges):
            free, beside = level_lines([word for word in region if not is_whole_table(word)])
            # A table stays together, also where text stands beside it.
            parts = [whole[word].lines for word in region if is_whole_table(word)] + [[line] for line in free]
            ordered += [line for part in sorted(parts, key=lambda part: part[0].y) for line in part]
            strays += beside
        return mark_margins(ordered, self.page.height_pt) + strays

    def _free(self, parts: Sequence[list[Word]], wrapped: bool) -> list[Line]:
        ordered: list[Line] = []
        strays: list[Line] = []
        for words in parts:
            lines, beside = level_lines(words)
            if wrapped:
                left, _, right, _ = around([word.box for word in words])
                rules_y = sorted({round(y, 1) for start, y, end, _ in self.page.edges if start < right and end > left})
                lines = list(join_wrapped(lines, rules_y))
            ordered += lines
            strays += beside
        return mark_margins(ordered, self.page.height_pt) + strays


def ways_of_reading(pages: Sequence[Page]) -> list[list[list[Line]]]:
    """For each way, the lines of each page: by rules, then apart and across, each with wrapped cells joined or not."""
    if all(page.number is None for page in pages):
        return [[list(page.lines) for page in pages]]
    arranged: list[Lines] = []
    for page in pages:
        arranged.append(Lines(page, arranged[-1].first_block + len(arranged[-1].page.lattices) if arranged else 1))
    ways = [[lines.by_rules() for lines in arranged]]
    ways += [[lines.apart(wrapped) for lines in arranged] for wrapped in (True, False)]
    if any(len(lines.regions) > 1 for lines in arranged):
        ways += [[lines.across(wrapped) for lines in arranged] for wrapped in (True, False)]
    return ways
