"""What the columns of an inferred catalog mean."""

import threading

from flask import Blueprint, Response, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gearcat.jobs.columns import (
    MAX_TITLE_CHARS,
    UNIT_CHOICES,
    Columns,
    drawn_columns,
    edited_profile,
    files_to_read_again,
    list_columns,
)
from gearcat.schemas.errors import BadInputError
from gearcat.web.shared import bench
from gearcat.web.tasks import start_ingest

pages = Blueprint("columns", __name__)

_DRAWING = threading.Lock()  # it may read pages, which takes every core
_MEANINGS = {
    "size": "Size", "ratio": "Exact ratio", "ratio_nominal": "Nominal ratio", "n1_rpm": "Input speed",
    "n2_rpm": "Output speed", "torque_nm": "Rated output torque", "torque_second_unit": "Same torque in another unit",
    "torque_other_class": "Torque of another class", "power_kw": "Power", "service_factor": "Service factor",
    "radial_load_n": "Radial load", "mass_kg": "Mass", "none": "Leave it out",
}  # fmt: skip


@pages.get("/review/columns")
def show() -> str:
    return _page(_found())


@pages.post("/review/columns")
def confirm() -> ResponseReturnValue:
    found, form, db = _found(), request.form, bench().db
    choices = {
        column.header: (form.get(f"meaning-{number}", column.meaning), form.get(f"unit-{number}", column.unit))
        for number, column in enumerate(found.columns)
    }
    try:
        if profile := edited_profile(found, form.get("title", found.title), choices):
            return start_ingest(lambda folder: files_to_read_again(found, profile, folder, db=db))
    except BadInputError as error:
        return _page(found, str(error)), 400
    return redirect(url_for("reviewing.review", catalog=found.catalog, edition=found.edition, note="columns"), 303)


@pages.get("/review/columns/picture")
def picture() -> Response:
    found = _found()
    with _DRAWING:
        return Response(drawn_columns(found, *_page_asked(), db=bench().db), mimetype="image/png")


def _found() -> Columns:
    return list_columns(request.args.get("catalog", ""), edition=request.args.get("edition") or None, db=bench().db)


def _page_asked() -> tuple[int, int]:
    """As "12", or as "1:12" for the second file."""
    source, _, page = request.args.get("page", "").rpartition(":")
    try:
        return int(source or 0), int(page)
    except ValueError:
        return 0, 0


def _page(found: Columns, error: str = "") -> str:
    return render_template(
        "review/columns.html",
        found=found,
        error=error,
        shown=_page_asked() if _page_asked() in found.pages else next(iter(found.pages), None),
        meanings={name: _MEANINGS.get(name, name) for name in found.meanings},
        units=UNIT_CHOICES,
        max_title_chars=MAX_TITLE_CHARS,
    )
