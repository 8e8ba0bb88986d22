"""A figure in its place in the source."""

import json
from collections.abc import Mapping

from flask import Blueprint, abort, render_template, request

from gearcat.jobs.showing import CellAddress, show_cell
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.labels import KEYS, label_of
from gearcat.schemas.results import Citation
from gearcat.web.shared import bench

pages = Blueprint("sources", __name__)
_UNIT_ENDINGS = ("_nm", "_kw", "_rpm", "_kg", "_mm", "_n")


@pages.get("/source")
def cell() -> str:
    catalog, edition = request.args.get("catalog", ""), request.args.get("edition") or None
    shown = show_cell(catalog, address_in(request.args), edition=edition, db=bench().db)
    return render_template("review/source.html", shown=shown)


def address_in(given: Mapping[str, str]) -> CellAddress:
    try:
        key = json.loads(given.get("key", ""), parse_int=float)
    except (ValueError, RecursionError):
        key = None
    if not isinstance(key, dict) or not all(isinstance(value, str | float) for value in key.values()):
        abort(400, "This address names no figure of a catalog.")
    return CellAddress(given.get("table", ""), key, given.get("column", ""))


@pages.app_template_filter()
def cell_address(cited: Citation) -> dict[str, str]:
    """What `address_in` reads."""
    return CellAddress(cited.table, cited.key, cited.column).as_query()


@pages.app_template_filter()
def row_words(key: Mapping[str, Value]) -> str:
    return ", ".join(f"{label_of(KEYS, name)} {plain(value)}".strip() for name, value in key.items())


@pages.app_template_filter()
def column_words(name: str) -> str:
    ending = next((suffix for suffix in _UNIT_ENDINGS if name.endswith(suffix)), "")
    # The ratings' power is not always a motor's, as it is where power is a key.
    return (name != "power_kw" and KEYS.get(name)) or name.removesuffix(ending).replace("_", " ")
