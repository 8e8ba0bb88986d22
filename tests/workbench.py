"""Fixtures for the workbench: a real server on loopback, and headless Chromium."""

import shutil
import subprocess
import sys
from contextlib import contextmanager

import pytest
from playwright.sync_api import sync_playwright

from gearcat.schemas.style import Style
from gearcat.web.app import create_app
from gearcat.web.guards import Guards
from gearcat.web.shared import Bench


@contextmanager
def served(db, *options):
    command = [sys.executable, "-m", "gearcat", "serve", "--port", "0", "--db", str(db), *options]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().split()[4]
        finally:
            process.terminate()


@pytest.fixture
def client(tmp_path):
    """Asks the application itself, on the default store."""
    app = create_app(Bench(tmp_path / "store.db", Style()), Guards())
    yield app.test_client()
    for session in app.extensions["gearcat.tasks"].sessions.all() if "gearcat.tasks" in app.extensions else ():
        session.close()


@pytest.fixture
def open_page(tmp_path):
    """Starts the server on the default store, and gives a page whose addresses are relative to it."""

    @contextmanager
    def opened():
        found = (shutil.which(name) for name in ("chromium", "chromium-browser", "google-chrome"))
        with served(tmp_path / "store.db") as address, sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=next(filter(None, found), None))
            page, faults = browser.new_page(base_url=address), []
            page.set_default_timeout(120_000)
            page.on("pageerror", faults.append)
            page.on("request", lambda request: request.url.startswith((address, "data:")) or faults.append(request.url))
            page.on(
                "console", lambda message: "Content Security Policy" in message.text and faults.append(message.text)
            )
            yield page
            browser.close()
            assert faults == []

    return opened
