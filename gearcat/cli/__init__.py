"""The command line: a thin shell over the functions that `gearcat` exports."""

import gc
import io
import sys
from collections.abc import Sequence

import typer

from gearcat.cli import catalogs, comparing, papers, quoting, reviewing, serving
from gearcat.cli.options import Db
from gearcat.cli.printing import say, say_error
from gearcat.schemas.errors import GearcatError

app = typer.Typer(add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(catalogs.app)
app.add_typer(reviewing.app)
app.add_typer(comparing.app)
app.add_typer(quoting.app)
app.add_typer(papers.app)
app.add_typer(serving.app)


@app.callback(invoke_without_command=True)
def _start(context: typer.Context, db: Db = None) -> None:
    """Gearbox catalogs to validated tables, selections and quote papers."""
    if context.invoked_subcommand is None:
        typer.echo(context.get_help())


def main(arguments: Sequence[str] | None = None) -> None:
    """Exit status 0: done; 1: nothing fits; 2: bad input, with one line on standard error."""
    gc.set_threshold(50_000)  # tables are many small objects that all stay; collecting among them only costs time
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")  # a console that cannot show "≤" must not crash
    try:
        status = app(arguments, prog_name="gearcat", standalone_mode=False)
    except GearcatError as error:
        say_error(error)
        status = error.exit_code
    except typer.TyperException as error:
        message = error.format_message() if hasattr(error, "format_message") else str(error)
        say(f"gearcat: {' '.join(message.split())} See --help.", err=True)
        status = 2
    if arguments is None:
        gc.freeze()  # the process ends here, and need not look through all that it holds first
    sys.exit(status or 0)
