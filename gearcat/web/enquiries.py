"""A spreadsheet of enquiries: upload, progress, and the quotes that came of it."""

import io
from collections import deque
from pathlib import PureWindowsPath

from flask import Blueprint, abort, current_app, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

import gearcat
from gearcat.jobs.enquiry_runs import EnquiryRun
from gearcat.jobs.quote_book import current_series
from gearcat.jobs.sample_marks import SAMPLES
from gearcat.schemas.names import safe_name
from gearcat.web.packs import send_zip
from gearcat.web.shared import LANGUAGES, PRINTING, bench

pages = Blueprint("enquiries", __name__, url_prefix="/enquiries")

_KEPT_RUNS = 10


@pages.get("")
def start(error: str = "") -> str:
    context = {"languages": LANGUAGES, "language": bench().style.settings.language, "runs": list(reversed(_runs()))}
    return render_template("quote/enquiries.html", series=current_series(db=bench().db), error=error, **context)


@pages.get("/example.csv")
def example() -> ResponseReturnValue:
    return send_file(SAMPLES / "plant.csv", as_attachment=True)


@pages.post("")
def upload() -> ResponseReturnValue:
    if not (file := request.files.get("file")) or not file.filename:
        return start("Choose a CSV or XLSX file."), 400
    if len(runs := _runs()) == _KEPT_RUNS and not runs[0].ended.is_set():
        return start(f"{_KEPT_RUNS} sheets are waiting already. Try again when one has finished."), 400
    style = gearcat.load_style(bench().style, language=request.form.get("language") or None)
    sent = PureWindowsPath(file.filename)  # knows both separators
    run = EnquiryRun(f"{safe_name(sent.stem) or 'enquiries'}.{safe_name(sent.suffix)[:10] or 'csv'}")
    run.sheet.parent.mkdir()
    file.save(run.sheet)
    runs.append(run)
    encoding = request.form.get("encoding", "").strip() or None
    run.start(request.form.getlist("catalog"), encoding, style, bench().db, PRINTING)
    return redirect(url_for(".progress", run_id=run.id), 303)


@pages.get("/<run_id>")
def progress(run_id: str) -> str:
    run = _run(run_id)
    has_ended = run.ended.is_set()  # read once and first, since the run goes on while its page is written
    return render_template("quote/run.html", run=run, has_ended=has_ended, rows=sorted(run.rows, key=lambda it: it.row))


@pages.get("/<run_id>/all")
def everything(run_id: str) -> ResponseReturnValue:
    run = _run(run_id)
    return send_zip(f"quotes-{run.sheet.stem}", run.files(), run.warnings)


@pages.get("/<run_id>/<int:row>")
def customers_copy(run_id: str, row: int) -> ResponseReturnValue:
    folder = next((it.path for it in _run(run_id).rows if it.row == row), None) or abort(404, "This row has no quote.")
    data = io.BytesIO((folder / "quote.pdf").read_bytes())
    return send_file(data, as_attachment=True, download_name=f"{folder.name}.pdf")


def _runs() -> deque[EnquiryRun]:
    """One that drops out takes its folder with it."""
    runs: deque[EnquiryRun] = current_app.extensions.setdefault("gearcat.enquiries", deque(maxlen=_KEPT_RUNS))
    return runs


def _run(run_id: str) -> EnquiryRun:
    found = next((run for run in list(_runs()) if run.id == run_id), None)
    return found or abort(404, "This sheet is not kept any more. Its quotes are under Quotes.")
