"""The positions of a quote as a sheet, for the user's ERP to put its prices on."""

import codecs
import io
import re
import zipfile
from collections.abc import Sequence

from gearcat.output.exports import Sheet, encode
from gearcat.schemas.cells import Value
from gearcat.schemas.quotes import QuotePosition


def position_sheets(positions: Sequence[QuotePosition], revision: int) -> dict[str, bytes]:
    rows = [_row(position, revision) for position in positions]
    sheet = Sheet("positions", tuple(rows[0]), rows)
    csv = encode(sheet, "csv")
    # Without the mark, Excel takes UTF-8 for the local code page.
    return {
        "positions.csv": csv if csv.isascii() else codecs.BOM_UTF8 + csv,
        "positions.xlsx": _timeless(encode(sheet, "xlsx")),
    }


def _row(position: QuotePosition, revision: int) -> dict[str, Value | None]:
    duty, unit = position.duty, position.choice
    return {
        "reference": duty.reference or None, "revision": revision, "customer": duty.customer or None,
        "position": position.label, "tag": duty.tag or None, "quantity": duty.quantity,
        "designation": str(unit.designation), "catalog": unit.catalog, "edition": unit.edition,
        "verdict": unit.verdict.value, "remarks": ", ".join(unit.marks) or None, "ratio": unit.ratio,
        "output_speed_rpm": round(unit.output_speed_rpm, 2), "mass_kg": unit.mass_kg,
        "total_mass_kg": position.total_mass_kg,
    }  # fmt: skip


def _timeless(workbook: bytes) -> bytes:
    """openpyxl stamps the time into a workbook, and a pack is to come out the same when it is made again."""
    with zipfile.ZipFile(io.BytesIO(workbook)) as stamped, zipfile.ZipFile(out := io.BytesIO(), "w") as archive:
        for name in stamped.namelist():
            data = stamped.read(name)
            if name == "docProps/core.xml":
                data = re.sub(rb"<dcterms:(created|modified)\b.*?</dcterms:\1>", b"", data)
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return out.getvalue()
