"""Teaching: a page with what inference made of it drawn over it, and the changes that a person makes there."""

import io
import math
import threading
from collections.abc import Mapping

from flask import Blueprint, Response, redirect, render_template, request, send_file, url_for
from flask.typing import ResponseReturnValue

from gearcat.jobs.columns import (
    MAX_TITLE_CHARS,
    UNIT_CHOICES,
    Columns,
    drawn_columns,
    edited_profile,
    files_to_read_again,
    list_columns,
    with_title,
)
from gearcat.jobs.sessions import ClosedError, Session
from gearcat.jobs.teaching import CHOICES, Change, Teaching, View, table_id
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.layouts import PageKey
from gearcat.schemas.lessons import Act
from gearcat.web import teaching_words
from gearcat.web.shared import bench
from gearcat.web.tasks import start_ingest, tasks

pages = Blueprint("columns", __name__, url_prefix="/review/columns")

_DRAWING = threading.Lock()  # it may read pages, which takes every core
_KEPT_SECONDS = 3600  # a page's image, by the browser


@pages.get("")
def show() -> str:
    session = _session()
    return _page(session, session.view(_key(session)))


@pages.post("/change")
def change() -> ResponseReturnValue:
    session, form = _session(), request.form
    key, action = _shown_key(session), form.get("do") or form.get("action", "")
    try:
        if action == "undo":
            session.do(Teaching.undo, key)
        elif action == "forget":
            session.do(Teaching.forget, key, request.form.get("lesson", 0, type=int))
        elif action == "judge":
            session.do(Teaching.judge_all)
        else:
            session.do(Teaching.change, key, _change(action, form))
    except ClosedError:
        raise
    except BadInputError as error:
        return _page(session, session.view(key), str(error)), 400
    return redirect(url_for(".show", **request.args.to_dict() | {"session": session.id}), 303)  # type: ignore[arg-type]


@pages.post("")
def confirm() -> ResponseReturnValue:
    if "session" not in request.args:
        return _confirm_listed(_found())
    session = _session()
    view = session.view(_key(session))
    title = request.form.get("title", view.title)
    if session.edition and not view.is_changed and title.split() == view.title.split():
        return _to_review(session.catalog, session.edition)
    try:
        profile = with_title(session.do(Teaching.profile_to_save), title)
        return start_ingest(lambda folder: session.files_to_save(profile, folder), session)
    except BadInputError as error:
        return _page(session, view, str(error)), 400


@pages.get("/page")
def image() -> Response:
    session = _session()
    key = _shown_key(session)
    response = Response(session.picture(key).png, mimetype="image/png")
    response.cache_control.private, response.cache_control.max_age = True, _KEPT_SECONDS
    return response


@pages.get("/profile")
def profile() -> Response:
    session = _session()
    data = io.BytesIO(session.do(Teaching.whole_profile).encode())
    return send_file(data, "text/plain", as_attachment=True, download_name=f"{session.catalog}.toml")


@pages.get("/picture")
def picture() -> Response:
    """As `gearcat draw` gives it."""
    found = _found()
    with _DRAWING:
        return Response(drawn_columns(found, *_page_asked(), db=bench().db), mimetype="image/png")


def _confirm_listed(found: Columns) -> ResponseReturnValue:
    """For a program, which names the columns by their place in the stored profile."""
    form, db = request.form, bench().db
    choices = {
        column.header: (form.get(f"meaning-{number}", column.meaning), form.get(f"unit-{number}", column.unit))
        for number, column in enumerate(found.columns)
    }
    if edited := edited_profile(found, form.get("title", found.title), choices):
        return start_ingest(lambda folder: files_to_read_again(found, edited, folder, db=db))
    return _to_review(found.catalog, found.edition)


def _to_review(catalog: str, edition: str) -> ResponseReturnValue:
    return redirect(url_for("reviewing.review", catalog=catalog, edition=edition, note="columns"), 303)


def _change(action: str, form: Mapping[str, str]) -> Change:
    try:
        left, top, right, bottom = box = tuple(map(float, form.get("box", "0 0 0 0").split()))
        act, column = Act.MEAN if action == "onwards" else Act(action), int(form.get("column") or 0)
        if not all(map(math.isfinite, box)):
            raise ValueError
    except ValueError:
        raise BadInputError("This is no change that can be made") from None
    texts = {name: form.get(name, "") for name in ("table", "meaning", "unit", "value", "like", "question")}
    if act in (Act.SPLIT, Act.JOIN):  # they share the column's form
        texts["meaning"] = texts["unit"] = ""
    if form.get("unprinted"):
        texts["value"] = form["unprinted"]
    return Change(act, column=column, box=(left, top, right, bottom), onwards=action == "onwards", **texts)


def _session() -> Session:
    sessions = tasks().sessions
    return sessions.get(request.args["session"]) if "session" in request.args else sessions.of_edition(_found())


def _found() -> Columns:
    return list_columns(request.args.get("catalog", ""), edition=request.args.get("edition") or None, db=bench().db)


def _page_asked() -> tuple[int, int]:
    """As "12", or as "1:12" for the second file."""
    source, _, page = request.args.get("page", "").rpartition(":")
    try:
        return int(source or request.args.get("file") or 0), int(page)
    except ValueError:
        return 0, -1


def _key(session: Session) -> PageKey | None:
    """None if no page of these files is asked for."""
    index, number = _page_asked()
    keys = (
        (source, number) for at, (source, file) in enumerate(session.files.items()) if at == index and file.has(number)
    )
    return next(keys, None)


def _shown_key(session: Session) -> PageKey:
    if not (key := _key(session)):
        raise BadInputError("These files have no such page")
    return key


def _page(session: Session, view: View, error: str = "") -> str:
    page, shown = view.page, None
    if page.page:
        try:
            shown = session.picture((page.source, page.page))
        except BadInputError as failure:
            error = error or str(failure)
    return render_template(
        "review/columns.html",
        teaching=session,
        view=view,
        shown=shown,
        error=error,
        file_numbers={source: number for number, source in enumerate(session.files)},
        table_ids=[table_id(number, table) for number, table in enumerate(page.tables)],
        offered=CHOICES,
        units=UNIT_CHOICES,
        words=teaching_words,
        max_title_chars=MAX_TITLE_CHARS,
    )
