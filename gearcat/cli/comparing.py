"""The command that compares editions."""

import typer

app = typer.Typer()
