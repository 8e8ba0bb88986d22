"""Puts text that is turned on its side into the lines of an unruled table."""

from collections.abc import Sequence
from dataclasses import dataclass

from gearcat.ingest.read.frames import around
from gearcat.ingest.read.pdf.pieces import Piece, by_line


@dataclass
class Row:
    pieces: list[Piece]
    y: float
    height: float = 0.0  # beyond that of one line of text


def rows_of(pieces: Sequence[Piece]) -> tuple[list[Row], list[Piece]]:
    """The rows from the top, and the turned text that belongs to none, such as a tab on the page's edge."""
    rows = [Row(line, line[0].y) for line in by_line(pieces)]
    in_tables = [piece for row in rows if len(row.pieces) > 1 for piece in row.pieces]
    turned = [piece for piece in pieces if piece.turned]
    in_columns = [piece for piece in turned if any(map(piece.shares_column, in_tables))]
    for band in _bands(in_columns):
        _, top, _, bottom = around([piece.box for piece in band])
        size = band[0].size
        beside = [row for row in rows if top - size / 2 < row.y < bottom + size / 2]
        beside = [row for row in beside if not any(own.shares_column(p) for own in row.pieces for p in band)]
        if sum(2 * sum(piece.is_figure for piece in row.pieces) > len(row.pieces) for row in beside) > 1:
            for label in band:  # of a block of rows, which stands in its middle
                min(beside, key=lambda row: abs(row.y - label.y)).pieces.append(label)
        elif len(beside) > 1:  # a header that spans several levels
            max(beside, key=lambda row: row.y).pieces.extend(band)
        else:
            rows = [row for row in rows if row not in beside]
            band += [piece for row in beside for piece in row.pieces]
            rows.append(Row(band, (top + bottom) / 2, max(0.0, bottom - top - size)))
    for row in rows:
        row.pieces.sort(key=lambda piece: piece.box[0])
    return sorted(rows, key=lambda row: row.y), [piece for piece in turned if piece not in in_columns]


def _bands(pieces: Sequence[Piece]) -> list[list[Piece]]:
    """Pieces that stand beside each other."""
    bands: list[list[Piece]] = []
    for piece in sorted(pieces, key=lambda piece: piece.box[1]):
        if not bands or piece.box[1] >= max(other.box[3] for other in bands[-1]):
            bands.append([])
        bands[-1].append(piece)
    return bands
