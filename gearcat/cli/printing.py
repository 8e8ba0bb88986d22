"""Plain text for the terminal."""

import json
import re
from collections.abc import Collection, Sequence
from typing import Any

import typer

_CONTROL = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")  # a catalog's or customer's text must not steer the terminal


def say(text: str = "", err: bool = False) -> None:
    typer.echo(_CONTROL.sub(" ", text), err=err)


def progress(text: str) -> None:
    say(f"  {text}", err=True)


def say_error(error: Exception) -> None:
    say(f"gearcat: {error}", err=True)


def warn(text: str) -> None:
    say(f"gearcat: warning: {text}", err=True)


def say_json(data: Any) -> None:
    typer.echo(json.dumps(data, indent=2))


def say_table(header: Sequence[str], rows: Sequence[Sequence[object]], right: Collection[str] = ()) -> None:
    lines = [[" ".join(str(cell).split()) for cell in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in (lines[0], ["-" * width for width in widths], *lines[1:]):
        cells = zip(line, widths, header, strict=True)
        say(
            "  ".join(
                cell.rjust(width) if title in right else cell.ljust(width) for cell, width, title in cells
            ).rstrip()
        )
