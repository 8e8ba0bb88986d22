"""Puts the pages together."""

from pathlib import Path

from flask import Flask, render_template, request
from flask.typing import ResponseReturnValue
from jinja2 import StrictUndefined
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from gearcat.schemas import labels
from gearcat.schemas.cells import plain
from gearcat.schemas.errors import GearcatError
from gearcat.schemas.phrases import quantity
from gearcat.web import catalogs, designations, enquiries, quoting, reviewing, sources, vendors
from gearcat.web.catalog_words import law_in_words
from gearcat.web.guards import Guards, with_headers
from gearcat.web.shared import Bench, source_url

_TEMPLATES = Path(__file__).resolve().parent.parent / "templates" / "web"
_MAX_REQUEST_MB = 21  # a questionnaire and its form; the page that takes catalogs allows more


def create_app(bench: Bench, guards: Guards) -> Flask:
    app = Flask("gearcat", template_folder=_TEMPLATES, static_folder=_TEMPLATES / "static")
    app.extensions["gearcat"] = bench
    app.config["MAX_CONTENT_LENGTH"] = _MAX_REQUEST_MB * 2**20
    app.jinja_env.undefined = StrictUndefined
    app.jinja_env.trim_blocks = app.jinja_env.lstrip_blocks = True
    app.jinja_env.filters |= {"quantity": quantity, "plain": plain, "law_words": law_in_words}
    app.jinja_env.globals |= {"source_url": source_url, "fields": labels.FIELDS, "choices": labels.CHOICES}
    app.before_request(guards.admit)
    app.after_request(with_headers)
    app.register_error_handler(GearcatError, lambda error: _problem("That did not work", str(error), 400))
    app.register_error_handler(HTTPException, _http_problem)
    for part in (quoting, enquiries, designations, catalogs, vendors, reviewing, sources):
        app.register_blueprint(part.pages)
    return app


def _http_problem(error: HTTPException) -> ResponseReturnValue:
    text = error.description or ""
    if isinstance(error, RequestEntityTooLarge):
        text = f"What was sent is larger than the limit of {(request.max_content_length or 0) // 2**20 - 1} MB."
    return *_problem(error.name, text, error.code or 500), [it for it in error.get_headers() if it[0] == "Retry-After"]


def _problem(title: str, text: str, status: int) -> tuple[str, int]:
    return render_template("problem.html", title=title, text=text), status
