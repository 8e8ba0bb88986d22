"""A pasted order code."""

from flask import Blueprint, render_template, request
from flask.typing import ResponseReturnValue

import gearcat
from gearcat.jobs.quote_book import current_series
from gearcat.schemas.errors import GearcatError, NoRatingError
from gearcat.web.duty_form import DutyForm
from gearcat.web.packs import send_paper
from gearcat.web.shared import bench

pages = Blueprint("designations", __name__)

_SPEEDS = ("input_speed_rpm", "speed_tolerance_pct")
_MAX_REPLACEMENTS = 20


@pages.get("/designation")
def explain() -> ResponseReturnValue:
    return _page()


@pages.get("/designation/datasheet")
def datasheet() -> ResponseReturnValue:
    try:
        code = gearcat.parse_designation(request.args.get("code", ""), db=bench().db).designation
        return send_paper(
            code, lambda path, warn: gearcat.write_datasheet(code, path, style=bench().style, warn=warn, db=bench().db)
        )
    except GearcatError as error:
        return _page(str(error))


def _page(problem: str = "") -> tuple[str, int]:
    code, db = request.args.get("code", "").strip(), bench().db
    speeds = DutyForm.sent((name, request.args.getlist(name)) for name in _SPEEDS)
    series = current_series(db=db)
    unit, found, refusal, no_replacements = None, None, "", ""
    try:
        unit = gearcat.parse_designation(code, db=db) if code else None
    except GearcatError as error:
        refusal = str(error)
    # With any load, the duty's own rules judge the two boxes.
    form = DutyForm({"output_speed_rpm": "1", "output_torque_nm": "1", **speeds.texts})
    if form.duty() and unit and series:
        speed_rpm, tolerance_pct = map(form.texts.get, _SPEEDS)
        try:
            found = gearcat.find_replacements(code, input_speed_rpm=speed_rpm, speed_tolerance_pct=tolerance_pct, db=db)
        except NoRatingError as error:
            no_replacements = error.advising("Try another input speed, or start a new quote.")
        except GearcatError as error:
            no_replacements = str(error)
    page = render_template(
        "quote/designation.html",
        code=code,
        boxes=list(map(form.box, _SPEEDS)),
        unit=unit,
        found=found,
        most=_MAX_REPLACEMENTS,
        series=series,
        refusal=refusal,
        problem="" if refusal else problem,
        no_replacements=no_replacements,
    )
    return page, 400 if refusal or problem or form.errors else 200
