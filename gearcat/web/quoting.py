"""Duties, candidates and quotes."""

import math
import os
import tempfile
from pathlib import Path

from flask import Blueprint, abort, redirect, render_template, request
from flask.typing import ResponseReturnValue

import gearcat
from gearcat.jobs.duties import partial_duty
from gearcat.jobs.quote_book import (
    RecordedQuote,
    changed_verdicts,
    current_series,
    find_quote,
    known_applications,
    search_quotes,
)
from gearcat.jobs.quotes import revise_quote
from gearcat.schemas import labels
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import GearcatError
from gearcat.schemas.names import safe_name
from gearcat.schemas.style import Style
from gearcat.web.duty_form import DutyForm, in_words
from gearcat.web.packs import send_pack, send_paper
from gearcat.web.shared import LANGUAGES, bench

pages = Blueprint("quoting", __name__)
pages.add_app_template_filter(in_words, "duty_words")
pages.add_app_template_filter(labels.place_in_words, "cited_place")
pages.add_app_template_filter(lambda name: labels.label_of(labels.KEYS, name), "cited_key")

_NOT_OF_THE_DUTY = ("designation", "language", "show", "revise")
_PER_CATALOG = 3
_MISSES = 5
_QUOTES_PER_PAGE = 50


@pages.get("/")
def duty() -> str:
    return _form_page(DutyForm.sent(request.args.lists(), _NOT_OF_THE_DUTY))


@pages.post("/duty")
def read_duty() -> ResponseReturnValue:
    upload = request.files.get("file")
    if not upload or not upload.filename:
        return _form_page(DutyForm({}), "Choose a filled questionnaire, or a duty in TOML or JSON."), 400
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder:
        upload.save(path := Path(folder) / (safe_name(upload.filename) or "file"))
        try:
            stated = gearcat.load_duty(path).stated()
        except GearcatError as error:
            problem, form = in_words(str(error).replace(folder + os.sep, "")), DutyForm.of(partial_duty(path))
            if not form.texts:
                return _form_page(form, problem), 400
            form.duty()
            told = "The form is filled as far as the questionnaire goes."
            return _form_page(form, told if form.errors else f"{told} {problem}")
    return redirect(f"/?{DutyForm.of(stated).query}", 303)


@pages.get("/questionnaire")
def blank_questionnaire() -> ResponseReturnValue:
    catalog, style = request.args.get("catalog") or None, _style()
    return send_paper(
        "-".join(filter(None, ("questionnaire", catalog))),
        lambda out, warn: gearcat.write_questionnaire(out, catalog=catalog, style=style, warn=warn, db=bench().db),
    )


@pages.get("/applications")
def applications() -> ResponseReturnValue:
    return known_applications(db=bench().db)


@pages.get("/select")
def select() -> ResponseReturnValue:
    form = DutyForm.sent(request.args.lists(), _NOT_OF_THE_DUTY)
    if (stated := form.duty()) is None:
        return _form_page(form), 400
    return _candidates_page(form, stated)


@pages.post("/quotes")
def quote() -> ResponseReturnValue:
    form = DutyForm.sent(request.form.lists(), _NOT_OF_THE_DUTY)
    if (stated := form.duty()) is None:
        return _form_page(form), 400
    designation = request.form.get("designation", "").strip() or None
    try:
        style, revise = _style(), request.form.get("revise", type=int)
        return send_pack(
            lambda folder, warn: gearcat.write_quote(
                stated, folder, designation=designation, revise=revise, style=style, warn=warn, db=bench().db
            )
        )
    except GearcatError as error:
        return _candidates_page(form, stated, f"No quote was made. {in_words(str(error))}")


@pages.get("/quotes")
def quotes() -> str:
    words = request.args.get("q", "").strip()
    found = search_quotes(words, db=bench().db)
    last = max(1, math.ceil(len(found) / _QUOTES_PER_PAGE))
    page = min(max(1, request.args.get("page", 1, int)), last)
    listed = found[(page - 1) * _QUOTES_PER_PAGE : page * _QUOTES_PER_PAGE]
    today = changed_verdicts(listed, db=bench().db)
    paging = {"count": len(found), "page": page, "last": last}
    return render_template("quote/list.html", words=words, listed=listed, today=today, **paging)


@pages.get("/quotes/<int:number>")
def reopen(number: int) -> str:
    recorded = _recorded(number)
    return render_template(
        "quote/record.html",
        quote=recorded,
        forms={label: DutyForm.of(record.stated) for label, record in recorded.positions.items()},
        series=current_series(db=bench().db),
        today=changed_verdicts(list(recorded.positions.values()), db=bench().db),
    )


@pages.get("/quotes/<int:number>/pack")
def reissue(number: int) -> ResponseReturnValue:
    _recorded(number)
    return send_pack(lambda folder, warn: gearcat.reissue_quote(number, folder, warn=warn, db=bench().db))


@pages.post("/quotes/<int:number>/withdraw")
def withdraw(number: int) -> ResponseReturnValue:
    withdrawn, style = {request.form["position"]} & _recorded(number).positions.keys(), _style()
    return send_pack(
        lambda folder, warn: revise_quote(
            number, (), folder, withdrawn=withdrawn, style=style, warn=warn, db=bench().db
        )
    )


def _recorded(number: int) -> RecordedQuote:
    return find_quote(number, db=bench().db) or abort(404, "There is no quote with this number.")


def _style() -> Style:
    return gearcat.load_style(bench().style, language=request.values.get("language") or None)


def _form_page(form: DutyForm, problem: str = "") -> str:
    series = current_series(db=bench().db)
    return render_template("quote/duty.html", form=form, problem=problem, series=series, languages=LANGUAGES)


def _candidates_page(form: DutyForm, stated: Duty, problem: str = "") -> tuple[str, int]:
    if not (series := current_series(db=bench().db)):
        return _form_page(form), 400
    try:
        selection = gearcat.select(stated, db=bench().db)
    except GearcatError as error:
        return _form_page(form, in_words(str(error))), 400
    is_all = request.args.get("show") == "all" and bool(selection.candidates)
    named = [
        candidate for candidate in selection.candidates if candidate.designation == request.args.get("designation")
    ]
    shortlist = selection.shortlist(_PER_CATALOG)
    offered = {candidate.catalog for candidate in shortlist}
    nearest = {
        candidate.catalog: candidate for candidate in reversed(selection.rejected) if candidate.catalog not in offered
    }
    page = render_template(
        "quote/candidates.html",
        form=form,
        selection=selection,
        listed=named or (selection.candidates if is_all else shortlist),
        misses=[candidate for candidate in selection.rejected if nearest.get(candidate.catalog) is candidate][:_MISSES],
        is_all=is_all,
        is_named=bool(named),
        series=series,
        problem=problem,
        languages=LANGUAGES,
        language=request.values.get("language") or bench().style.settings.language,
    )
    return page, 400 if problem else 200
