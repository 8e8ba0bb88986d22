"""Sets a unit's rows out as the small tables of a datasheet, by the profile's titles and symbols."""

from collections.abc import Iterable, Mapping

from gearcat.schemas.catalog import Catalog, Row
from gearcat.schemas.papers import Figures, Outline
from gearcat.schemas.phrases import phrase
from gearcat.schemas.results import Citation
from gearcat.schemas.rules import DatasheetRules, is_among

MOST_COLUMNS = 9


def rated(catalog: Catalog, rows: Iterable[Row], column: str) -> tuple[Citation | None, ...]:
    """One column of these rows of the ratings."""
    return tuple(Citation.if_printed(catalog, "ratings", row, column) for row in rows)


def lacking(title: str) -> Figures:
    return Figures(title, (), (), phrase("This edition of the catalog gives no figures: ask the vendor."))


def dimensions(
    catalog: Catalog,
    rules: DatasheetRules,
    table: str,
    row: Row | None,
    title: str = "",
    symbols: Mapping[str, str] | None = None,
) -> Figures:
    """`symbols` go before the profile's: each gives a column another symbol, or none to leave it out."""
    title, heads, figures = title or rules.titles.get(table) or phrase("Dimensions"), [], []
    for column in row.cells if row else ():
        symbol = (symbols or {}).get(column, rules.symbols.get(column, column.replace("_", " ")))
        if row and symbol and column not in row.key:
            heads.append(f"Ø{symbol}" if is_among(f"{table}.{column}", rules.diameters) else symbol)
            figures.append(Citation.of(catalog, table, row, column))
    return Figures(title, tuple(heads), (("", tuple(figures)),)) if heads else lacking(title)


def outline(catalog: Catalog, rules: DatasheetRules, shaft: str, rows: Mapping[str, Row | None]) -> Outline:
    """`rows` has the unit's row of each table that describes it."""
    measures = {
        name: figure
        for name, sources in rules.measures.items()
        for table, _, column in (source.partition(".") for source in sources)
        if (figure := Citation.if_printed(catalog, table, rows.get(table), column))
    }
    return Outline(shaft, measures)
