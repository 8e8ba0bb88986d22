"""Duties, candidates and quotes."""

from flask import Blueprint

pages = Blueprint("quoting", __name__)
