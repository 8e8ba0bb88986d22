"""The command line: a thin shell over the functions that `gearcat` exports."""

import gc
import io
import sys
from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from gearcat.cli import catalogs, comparing, papers, quoting, reviewing, serving
from gearcat.cli.options import Db
from gearcat.cli.printing import say, say_error
from gearcat.schemas.errors import GearcatError

JOBS = {
    "Quote": "demo serve duty questionnaire select replace designation datasheet datasheets quote quotes reissue",
    "Keep the catalogs current": "init ingest catalogs findings report review undo decisions diff publish explain "
    "remove backup restore",
    "Add a vendor": "draw profile export sources",
}


class _ByJob(TyperGroup):
    def format_commands(self, ctx: Any, formatter: Any) -> None:
        for job, names in JOBS.items():
            with formatter.section(job):
                formatter.write_dl([(name, self.commands[name].get_short_help_str(120)) for name in names.split()])


def _say_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        say(f"gearcat {version('gearcat')}")
        raise typer.Exit


Version = Annotated[
    bool, typer.Option("--version", callback=_say_version, is_eager=True, help="Show the version and exit.")
]
app = typer.Typer(cls=_ByJob, add_completion=False, pretty_exceptions_enable=False, rich_markup_mode=None)
app.add_typer(catalogs.app)
app.add_typer(reviewing.app)
app.add_typer(comparing.app)
app.add_typer(quoting.app)
app.add_typer(papers.app)
app.add_typer(serving.app)


@app.callback(invoke_without_command=True)
def _start(context: typer.Context, db: Db = None, version: Version = False) -> None:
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
