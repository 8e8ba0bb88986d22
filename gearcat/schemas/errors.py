"""Errors that carry their exit status and say what to do."""


class GearcatError(Exception):
    """Base of every error that gearcat raises on purpose. The message is one line."""

    exit_code = 2

    def __init__(self, cause: str, remedy: str = "") -> None:
        self.cause, self.remedy = cause, remedy
        super().__init__(self.advising(remedy))

    def advising(self, remedy: str) -> str:
        """The message with another remedy: the error's names the command line's options."""
        sentence = self.cause if self.cause.endswith((".", "?")) else f"{self.cause}."
        return " ".join(f"{sentence} {remedy}".split())

    def __reduce__(self) -> tuple[object, ...]:
        """It comes back from a worker as it was raised there."""
        return type(self), (self.cause, self.remedy), vars(self)


class BadInputError(GearcatError):
    """A file, duty, designation or argument cannot be used."""


class CannotWriteError(BadInputError):
    """A file or the store cannot be written, as on a full disk. What was to be written is not at fault."""


class UnknownCatalogError(BadInputError):
    """The files do not say which catalog they are, and none was named."""


class NoHeaderError(BadInputError):
    """A sheet has no header of any table of its catalog."""


class UntaughtError(BadInputError):
    """No rating was found in the files. `profile` has what gearcat would ask about their tables."""

    profile = ""
    has_tables = False


class SupplementError(BadInputError):
    """A table cannot update the current one row by row."""


class LooksMisreadError(BadInputError):
    """A draft lost so much against the current edition that only force publishes it."""


class BrokenLawError(BadInputError):
    """A decision breaks a law of its table, so that only force stores it."""


class NoRatingError(BadInputError):
    """An installed unit has no rating to find replacements by."""


class NothingFitsError(GearcatError):
    """The duty is valid, but no unit can serve it."""

    exit_code = 1
