"""Editions: upload, tables, diff and publishing."""

import io
import re
from collections import Counter
from itertools import takewhile
from pathlib import Path, PureWindowsPath

from flask import Blueprint, abort, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

import gearcat
from gearcat.jobs import browsing
from gearcat.jobs.background import MAX_FILE_MB, MAX_TEXT_MB, Task
from gearcat.jobs.naming import named_catalog
from gearcat.jobs.vendors import vendor_state
from gearcat.schemas.cells import Status
from gearcat.schemas.changes import Comparison, condensed
from gearcat.schemas.errors import BadInputError, LooksMisreadError, UnknownCatalogError
from gearcat.schemas.listings import Edition
from gearcat.schemas.names import safe_name
from gearcat.web.catalog_words import advice_in_words, column_in_words, names_in_words
from gearcat.web.packs import download
from gearcat.web.shared import bench
from gearcat.web.tasks import start_ingest, start_samples, tasks

pages = Blueprint("catalogs", __name__, url_prefix="/catalogs")
pages.add_app_template_filter(column_in_words)
pages.add_app_template_filter(advice_in_words)
pages.add_app_template_filter(names_in_words)
pages.add_app_template_test(lambda error: isinstance(error, UnknownCatalogError), "unnamed")

_PAGE_ROWS = 100
_MAX_ENDING_CHARS = 10
_CANCEL_SECONDS = 5


@pages.get("")
def overview(error: str = "") -> str:
    editions = gearcat.list_editions(db=bench().db)
    return render_template(
        "catalogs/overview.html",
        editions=editions,
        titles={edition.catalog: edition.catalog for edition in editions} | browsing.known_catalogs(),
        tasks=[task for task in tasks().all() if not task.ended.is_set()],
        ended=[task for task in reversed(tasks().all()) if task.ended.is_set()][:5],
        unsaved=[session for session in tasks().sessions.all() if session.is_changed or not session.edition],
        limits_mb=(MAX_FILE_MB, MAX_TEXT_MB),
        error=error,
    )


@pages.post("/upload")
def upload() -> ResponseReturnValue:
    request.max_content_length = (MAX_FILE_MB + 1) * 2**20

    def fill(folder: Path) -> dict[str, object]:
        paths = []
        uploads = [upload for upload in request.files.getlist("files") if upload.filename]
        if all(upload.mimetype.startswith("image/") for upload in uploads):  # a table may go on in the next
            uploads.sort(key=lambda upload: _page_order(upload.filename or ""))
        for number, file in enumerate(uploads):
            path = folder / str(number) / _kept_name(file.filename or "")  # two files may have one name
            path.parent.mkdir()
            file.save(path)
            paths.append(str(path))
        if not paths:
            raise BadInputError("No file was chosen", "Choose the catalog's PDF, scan, text or sheet.")
        catalog, title = named_catalog(request.form.get("catalog", "").strip())
        profile = None
        if (given := request.files.get("profile")) and given.filename:
            (folder / str(len(paths))).mkdir()
            given.save(profile := str(folder / str(len(paths)) / _kept_name(given.filename)))
        return {
            "files": paths,
            "profile": profile,
            "catalog": catalog,
            "title": title,
            "edition": request.form.get("edition", "").strip() or None,
            "supplement": bool(request.form.get("supplement")),
        }

    try:
        return start_ingest(fill)
    except BadInputError as error:
        return overview(str(error)), 400


@pages.post("/samples")
def samples() -> ResponseReturnValue:
    return start_samples()


@pages.get("/progress")
def progress() -> str:
    task = _task()
    ahead = sum(not earlier.ended.is_set() for earlier in takewhile(lambda other: other is not task, tasks().all()))
    # The state is read once, since the task goes on while its page is written.
    state = task.state
    session = task.session if task.session in tasks().sessions.all() else None
    return render_template("catalogs/progress.html", task=task, state=state, ahead=ahead, teaching=session)


@pages.post("/cancel")
def cancel() -> ResponseReturnValue:
    (task := _task()).cancel()
    task.ended.wait(_CANCEL_SECONDS)
    return redirect(url_for(".progress", task=task.id), 303)


@pages.get("/remove")
def confirm_removal() -> str:
    newest, others = browsing.editions_of(_asked()[0], None, db=bench().db)
    labels = [edition.label for edition in (*others, newest)]
    return render_template("catalogs/remove.html", catalog=newest.catalog, labels=labels)


@pages.post("/remove")
def remove() -> ResponseReturnValue:
    gearcat.remove_catalog(request.form["catalog"], db=bench().db)
    return redirect(url_for(".overview"), 303)


@pages.get("/edition")
def edition() -> str:
    contents = browsing.edition_contents(*_asked(), db=bench().db)
    state = vendor_state(contents.edition.catalog, contents.edition.label, db=bench().db)
    return render_template("catalogs/edition.html", contents=contents, state=state)


@pages.get("/table")
def table() -> str:
    catalog, label = _asked()
    status = request.args.get("status", type=Status)
    text = request.args.get("text", "")
    rows = browsing.find_rows(
        catalog,
        request.args.get("table", "ratings"),
        edition=label,
        text=text,
        status=status,
        page=request.args.get("page", 1, type=int),
        page_rows=_PAGE_ROWS,
        db=bench().db,
    )
    return render_template("catalogs/table.html", catalog=catalog, rows=rows, text=text, status=status)


@pages.get("/export")
def export() -> ResponseReturnValue:
    (catalog, label), name = _asked(), request.args.get("table", "ratings")
    data = gearcat.export_table(catalog, name, edition=label, file_format="xlsx", db=bench().db)
    return send_file(io.BytesIO(data), as_attachment=True, download_name=_download_name(name, "xlsx"))


@pages.get("/profile")
def profile() -> ResponseReturnValue:
    catalog, label = _asked()
    data = gearcat.export_profile(catalog, edition=label, db=bench().db).encode()
    return send_file(io.BytesIO(data), "text/plain", as_attachment=True, download_name=_download_name("", "toml"))


@pages.get("/validation")
def validation() -> ResponseReturnValue:
    (catalog, label), workbench = _asked(), bench()
    return download(
        _download_name("validation", "pdf"),
        lambda out, warn: gearcat.write_validation_report(
            catalog, out, edition=label, style=workbench.style, warn=warn, db=workbench.db
        ),
    )


@pages.get("/diff")
def diff() -> str:
    new, others = browsing.editions_of(*_asked(), db=bench().db)
    return _diff_page(new, others, _compared(new, request.args.get("old") or _usual_old(new, others)))


@pages.get("/changes.<any(pdf, xlsx):ending>")
def changes(ending: str) -> ResponseReturnValue:
    (catalog, label), old, workbench = _asked(), request.args.get("old"), bench()
    return download(
        _download_name("changes", ending),
        lambda out, warn: gearcat.compare_editions(
            catalog, old, label, out=out, style=workbench.style, warn=warn, db=workbench.db
        ),
    )


@pages.post("/publish")
def publish() -> ResponseReturnValue:
    new, others = browsing.editions_of(request.form["catalog"], request.form["edition"], db=bench().db)
    try:
        gearcat.publish_edition(new.catalog, new.label, force=bool(request.form.get("force")), db=bench().db)
    except LooksMisreadError:
        return _diff_page(new, others, _compared(new, _usual_old(new, others)), is_refused=True), 409
    return redirect(url_for(".edition", catalog=new.catalog, edition=new.label), 303)


def _task() -> Task:
    if not (task := next((listed for listed in tasks().all() if listed.id == request.args.get("task")), None)):
        abort(404, "This upload is not known any more. If it finished, its edition is under Catalogs.")
    return task


def _page_order(name: str) -> str:
    """By the numbers in it.

    >>> sorted(["p10.png", "P9.png"], key=_page_order)
    ['P9.png', 'p10.png']
    """
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name.lower())


def _asked() -> tuple[str, str | None]:
    if not request.args.get("catalog"):
        raise BadInputError("No catalog was named", "Choose one under Catalogs.")
    return request.args["catalog"], request.args.get("edition") or None


def _usual_old(new: Edition, others: list[Edition]) -> str | None:
    """The current edition; for that itself, the newest other one that was published."""
    ranked = (edition for state in ("current", "published") for edition in reversed(others) if edition.state == state)
    return next((edition.label for edition in ranked), None)


def _compared(new: Edition, old: str | None) -> Comparison | None:
    return gearcat.compare_editions(new.catalog, old, new.label, db=bench().db) if old else None


def _diff_page(new: Edition, others: list[Edition], comparison: Comparison | None, is_refused: bool = False) -> str:
    listed = condensed((*comparison.changes, *comparison.readings)) if comparison else []
    kinds = Counter(change.kind.value for change in listed)
    kind = request.args.get("kind", "")
    kind = kind if kind in kinds else next(iter(kinds), "")
    page_count = max(1, -(-kinds[kind] // _PAGE_ROWS))
    page = min(max(1, request.args.get("page", 1, type=int)), page_count)
    return render_template(
        "catalogs/diff.html",
        new=new,
        others=others,
        comparison=comparison,
        is_refused=is_refused,
        kinds=kinds,
        kind=kind,
        shown=[change for change in listed if change.kind == kind][(page - 1) * _PAGE_ROWS : page * _PAGE_ROWS],
        page=page,
        pages=page_count,
    )


def _kept_name(sent: str) -> str:
    """The ending is kept apart, since it tells a sheet from a text and a long name is cut."""
    path = PureWindowsPath(sent)  # knows both separators
    ending = safe_name(path.suffix)[:_MAX_ENDING_CHARS]
    return (safe_name(path.stem) or "catalog") + (f".{ending}" if ending else "")


def _download_name(what: str, ending: str) -> str:
    return f"{safe_name('-'.join(filter(None, (*_asked(), what)))) or 'catalog'}.{ending}"
