"""Suspects and repairs, and the columns of an inferred catalog."""

from flask import Blueprint

pages = Blueprint("reviewing", __name__)
