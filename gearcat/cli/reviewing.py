"""Commands that settle suspects and repairs."""

import typer

app = typer.Typer()
