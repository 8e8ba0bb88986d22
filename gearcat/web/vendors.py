"""From ratings to a vendor that can pass: roles by pointing, the rules, the order code, examples, and the profile."""

import threading

from flask import Blueprint, Response, render_template, request
from flask.typing import ResponseReturnValue

from gearcat.jobs import pointing
from gearcat.jobs.columns import Columns, files_to_read_again, list_columns
from gearcat.jobs.vendors import VendorState, checked_profile, edited, vendor_state
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.files import decode
from gearcat.web import vendor_form
from gearcat.web.duty_form import DutyForm
from gearcat.web.shared import bench
from gearcat.web.tasks import start_ingest
from gearcat.web.vendor_form import VendorForm

pages = Blueprint("vendors", __name__, url_prefix="/catalogs/vendor")

_READING = threading.Lock()  # it takes every core


@pages.get("")
def show() -> str:
    found = _found()
    return _page(found, VendorForm.of(_state(found).written))


@pages.post("")
def save() -> ResponseReturnValue:
    found, form = _found(), VendorForm(request.form.to_dict())
    if form.get("do") == "positions":
        return _page(found, form)
    state = _state(found)
    try:
        return _read_again(found, edited(found.profile, form.changes(state.written, state.cooling_labels)))
    except BadInputError as error:
        return _page(found, form, str(error)), 400


@pages.post("/profile")
def replace_profile() -> ResponseReturnValue:
    found, upload = _found(), request.files.get("profile")
    text = decode(upload.read()) if upload and upload.filename else request.form.get("text", "").replace("\r\n", "\n")
    try:
        return _read_again(found, checked_profile(text or "", (upload and upload.filename) or "above"))
    except BadInputError as error:
        return _page(found, VendorForm.of(_state(found).written), str(error), text), 400


@pages.route("/point", methods=["GET", "POST"])
def point() -> ResponseReturnValue:
    found, table, error = _found(), request.args.get("table", ""), ""
    with _READING:
        page = pointing.page_to_point_on(found, table, *_page_asked(), bench().db)
    chosen = {name: request.form.get(name, -1, type=int) for name in pointing.slots_of(table)}
    if request.method == "POST":
        try:
            return _read_again(found, pointing.with_pointed(found.profile, table, page, chosen))
        except BadInputError as refusal:
            error = str(refusal)
    _, *size_pt = pointing.page_picture(found, page.file, page.number, bench().db)
    context = {"title": pointing.POINTABLE[table].title, "slots": pointing.slots_of(table), "size_pt": size_pt}
    shown = render_template(
        "catalogs/point.html", found=found, table=table, page=page, chosen=chosen, error=error, **context
    )
    return shown, 400 if error else 200


@pages.get("/page")
def picture() -> Response:
    found, (file, number) = _found(), _page_asked()
    if not 0 <= file < len(found.sources) or number < 1:
        raise BadInputError("This edition has no such page")
    return Response(pointing.page_picture(found, file, number, bench().db)[0], mimetype="image/png")


def _found() -> Columns:
    return list_columns(request.args.get("catalog", ""), edition=request.args.get("edition") or None, db=bench().db)


def _state(found: Columns) -> VendorState:
    if not (state := vendor_state(found.catalog, found.edition, db=bench().db)):
        raise BadInputError(f"{found.title} has a procedure of its own")
    return state


def _page_asked() -> tuple[int, int]:
    return request.args.get("file", 0, type=int), request.args.get("page", 0, type=int)


def _read_again(found: Columns, profile: str) -> ResponseReturnValue:
    db = bench().db
    return start_ingest(lambda folder: files_to_read_again(found, profile, folder, db=db))


def _page(found: Columns, form: VendorForm, error: str = "", typed_profile: str | None = None) -> str:
    state, boxes = _state(found), DutyForm({})
    return render_template(
        "catalogs/vendor.html",
        found=found,
        state=state,
        form=form,
        error=error,
        typed_profile=typed_profile,
        words=vendor_form,
        has_code_form=vendor_form.fits_the_form(state.written),
        example_boxes=[boxes.box(name) for name in vendor_form.EXAMPLE_FIELDS],
    )
