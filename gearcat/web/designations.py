"""A pasted order code."""

from flask import Blueprint

pages = Blueprint("designations", __name__)
