"""The command that starts the workbench."""

import os
import sys
from typing import Annotated

import typer

import gearcat
from gearcat.cli.options import Db, StyleFile
from gearcat.cli.printing import say

app = typer.Typer()


@app.command()
def serve(
    port: Annotated[int, typer.Option(metavar="N", help="0 takes a free one.")] = 8765,
    host: Annotated[str, typer.Option(metavar="ADDRESS", help="Any but loopback needs a password.")] = "127.0.0.1",
    name: Annotated[list[str] | None, typer.Option(metavar="HOST", help="A further name of this machine.")] = None,
    style: StyleFile = None,
    db: Db = None,
) -> None:
    """Start the workbench, for a browser."""
    from gearcat.jobs.backups import store_file
    from gearcat.web.guards import is_loopback
    from gearcat.web.server import open_server
    from gearcat.web.shared import Bench

    password = os.environ.get("GEARCAT_PASSWORD", "")
    if not password and (name or not is_loopback(host)) and sys.stdin.isatty():
        password = typer.prompt("Password for the workbench", hide_input=True, err=True)
    bench = Bench(store_file(db), gearcat.load_style(style))
    server, address = open_server(bench, host, port, password, name or ())
    say(f"The workbench is at {address} (Ctrl-C stops it)")
    server.run()
