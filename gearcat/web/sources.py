"""A figure in its place in the source."""

from flask import Blueprint

pages = Blueprint("sources", __name__)


@pages.get("/source")
def cell() -> str:
    raise NotImplementedError
