"""Suspects and repairs, an item at a time."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote, unquote

from flask import Blueprint, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from gearcat.jobs.reviewing import Decided, list_review
from gearcat.jobs.reviewing.stepping import ChangedError, accept_shown_kind, decide_shown, review_step, undo_together
from gearcat.jobs.showing import CellAddress
from gearcat.schemas.decisions import Request
from gearcat.schemas.errors import BadInputError, BrokenLawError
from gearcat.web import columns
from gearcat.web.shared import bench
from gearcat.web.sources import address_in

pages = Blueprint("reviewing", __name__)
pages.register_blueprint(columns.pages)

_AUTHOR_COOKIE = "gearcat-author"
_MAX_AUTHOR_CHARS = 100
_YEAR_S = 365 * 24 * 3600
_NOTES = {
    "columns": "The columns are confirmed as they were read. Nothing had to be read again.",
    "undone": "The decision is undone.",
    "same": "The figure was decided so already.",
}


@pages.get("/review")
def review() -> str:
    if not request.args.get("catalog"):
        reviews = list_review(db=bench().db) if bench().db.exists() else []
        return render_template("review/overview.html", reviews=reviews)
    return _page(address_in(request.args) if "table" in request.args else _position() or 1)


@pages.post("/review")
def decide() -> ResponseReturnValue:
    """The query says where the review stands; the form names the figure, and how it stood when it was shown."""
    form = request.form
    address, author = address_in(form) if "table" in form else None, " ".join(form.get("author", "").split())
    try:
        if not 0 < len(author) <= _MAX_AUTHOR_CHARS:
            raise BadInputError(f"Give your name, in up to {_MAX_AUTHOR_CHARS} characters", "It goes on record.")
        decided = _decided(address, author)
    except BadInputError as error:
        is_stale, is_law = isinstance(error, ChangedError), isinstance(error, BrokenLawError)
        refusal = {"text": error.advising("Nothing was changed.") if is_law else str(error), "is_law": is_law}
        return _page(address or _position() or 1, refusal, {} if is_stale else form), 409 if is_stale else 400
    query = _next(decided, address)
    response = redirect(url_for(".review", catalog=decided.catalog, edition=decided.edition, **query), 303)
    response.set_cookie(_AUTHOR_COOKIE, quote(author), _YEAR_S, httponly=True, samesite="Strict")
    return response


def _decided(address: CellAddress | None, author: str) -> Decided:
    form, db = request.form, bench().db
    catalog, edition = request.args.get("catalog", ""), request.args.get("edition") or None
    action = form.get("action", "")
    if action == "undo":
        return undo_together(catalog, _last(), author=author, edition=edition, db=db)
    if action == "accept-kind":
        kind, seen = form.get("kind", ""), form.get("alike_seen", "")
        return accept_shown_kind(catalog, kind, seen, author=author, edition=edition, db=db)
    if address is None:
        raise BadInputError("No figure is named")
    asked = Request(action, (), form.get("value", "").strip() or None, reason=form.get("reason", ""), author=author)
    return decide_shown(catalog, address, form.get("seen", ""), asked, force="overrule" in form, edition=edition, db=db)


def _next(decided: Decided, address: CellAddress | None) -> dict[str, Any]:
    """The item that moves up; after an undo the figure that is open again; a figure asked for by itself stays."""
    made = decided.decisions
    if made and made[0].undoes:
        return {"note": "undone", **CellAddress(made[0].table, made[0].key, made[0].column).as_query()}
    query = {"last": f"{made[0].number}-{made[-1].number}"} if made else {"note": "same"}
    if request.form["action"] == "accept-kind":
        return query  # items before this one may be gone too
    return query | ({"at": str(_position())} if _position() or not address else address.as_query())


def _page(at: int | CellAddress, refusal: object = None, typed: Mapping[str, str] | None = None) -> str:
    catalog, edition = request.args.get("catalog", ""), request.args.get("edition") or None
    step = review_step(catalog, at, last=_last(), edition=edition, db=bench().db)
    last = request.args["last"] if step.last else None

    def link(**query: Any) -> str:
        return url_for(".review", catalog=step.catalog, edition=step.edition, last=last, **query)

    return render_template(
        "review/step.html",
        step=step,
        link=link,
        refusal=refusal,
        typed=typed or {},
        resume=_position() or 1,
        author=request.form.get("author", unquote(request.cookies.get(_AUTHOR_COOKIE, ""))),
        note=_NOTES.get(request.args.get("note", "")),
    )


def _position() -> int:
    return max(request.args.get("at", 0, type=int), 0)


def _last() -> range:
    """The numbers of this person's last decision, which has several for a merged cell or a whole kind."""
    first, _, last = request.args.get("last", "").partition("-")
    try:
        return range(int(first), int(last) + 1)
    except ValueError:
        return range(0)
