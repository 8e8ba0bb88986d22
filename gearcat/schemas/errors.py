"""Errors that carry their exit status and say what to do."""


class GearcatError(Exception):
    """Base of every error that gearcat raises on purpose. The message is one line."""

    exit_code = 2

    def __init__(self, cause: str, remedy: str = "") -> None:
        sentence = cause if cause.endswith((".", "?")) else f"{cause}."
        super().__init__(" ".join(f"{sentence} {remedy}".split()))


class BadInputError(GearcatError):
    """A file, duty, designation or argument cannot be used."""


class NothingFitsError(GearcatError):
    """The duty is valid, but no unit can serve it."""

    exit_code = 1
