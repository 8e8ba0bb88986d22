"""Starts ingests, which block nobody, and leads to their progress."""

from typing import cast

from flask import Response, current_app, redirect, url_for

from gearcat.jobs.background import SAMPLES, Fill, Tasks
from gearcat.jobs.sessions import Session
from gearcat.web.shared import bench


def tasks() -> Tasks:
    queue: Tasks = current_app.extensions.setdefault("gearcat.tasks", Tasks(bench().db))
    return queue


def start_ingest(fill: Fill, taught: Session | None = None) -> Response:
    """`fill` puts the files into a temporary folder, and returns the keyword arguments of `ingest_catalog`."""
    return _to_progress(tasks().start(fill, taught).id)


def start_samples() -> Response:
    """A second click leads to the loading that is under way."""
    under_way = (task for task in tasks().all() if task.title == SAMPLES and not task.ended.is_set())
    return _to_progress((next(under_way, None) or tasks().start(None)).id)


def _to_progress(task_id: str) -> Response:
    return cast(Response, redirect(url_for("catalogs.progress", task=task_id), 303))
