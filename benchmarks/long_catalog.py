"""Typesets a real chapter's ratings again and again, each time for other sizes, until they fill a long catalog."""

from collections.abc import Iterator
from itertools import accumulate, count, islice
from pathlib import Path

import pikepdf

from benchmarks.real_pages import key_of

ROWS_PER_PAGE = 44  # as the chapter has
_HEADS = {
    "size": "Type",
    "ratio": "Ratio i",
    "n2_rpm": "n2 [rpm]",
    "torque_nm": "Torque M2 [Nm]",
    "power_kw": "Power P1 [kW]",
    "thermal_kw": "Thermal Pt [kW]",
    "radial_load_kn": "Radial load [kN]",
}
_XS_PT = list(accumulate([35] + [75] * len(_HEADS)))
_TOP_PT, _ROW_PT = 780, 16


def long_catalog(out: Path, pages: int) -> Path:
    """Every page is a ruled rating table, and no two rows are of the same unit."""
    rows = _rows()
    with pikepdf.new() as pdf:
        font = pikepdf.Dictionary(Type=pikepdf.Name.Font, Subtype=pikepdf.Name.Type1, BaseFont=pikepdf.Name.Helvetica)
        for _ in range(pages):
            page = pdf.add_blank_page(page_size=(595, 842))
            page.add_resource(font, pikepdf.Name.Font, pikepdf.Name.F)
            page.contents_add("\n".join(_drawn([list(_HEADS.values()), *islice(rows, ROWS_PER_PAGE)])).encode())
        pdf.save(out)
    return out


def _rows() -> Iterator[list[str]]:
    chapter = key_of("yilmaz-h")
    for copy in count(10):
        for row in chapter:
            size, *figures = (row[name] or "-" for name in _HEADS)
            yield [f"{size}{copy}", *figures]


def _drawn(rows: list[list[str]]) -> Iterator[str]:
    yield f"BT /F 11 Tf {_XS_PT[0]} {_TOP_PT + 12} Td (Gear unit ratings at input speed n1 = 1400 rpm) Tj ET 0.4 w"
    ys_pt = [_TOP_PT - line * _ROW_PT for line in range(len(rows) + 1)]
    yield from (f"{_XS_PT[0]} {y_pt} m {_XS_PT[-1]} {y_pt} l S" for y_pt in ys_pt)
    yield from (f"{x_pt} {ys_pt[0]} m {x_pt} {ys_pt[-1]} l S" for x_pt in _XS_PT)
    for foot_pt, row in zip(ys_pt[1:], rows, strict=True):
        for left_pt, text in zip(_XS_PT, row, strict=False):
            yield f"BT /F 8 Tf {left_pt + 5} {foot_pt + 5} Td ({text}) Tj ET"
