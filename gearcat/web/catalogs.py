"""Editions: upload, tables, diff and publishing."""

from flask import Blueprint

pages = Blueprint("catalogs", __name__)
