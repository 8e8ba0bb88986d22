"""What an ingest leaves to ask, as a profile to complete by hand."""

import itertools
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from gearcat.catalog_db.connection import store_path
from gearcat.jobs import PathLike
from gearcat.jobs.inferring import page_reading
from gearcat.schemas.errors import BadInputError, UntaughtError
from gearcat.schemas.lessons import Lesson


@dataclass(frozen=True)
class Questions:
    lessons: tuple[Lesson, ...]
    profile: Path


def questions_in(profile: str) -> tuple[Lesson, ...]:
    from gearcat.ingest.profile import parse_profile

    return tuple(lesson for lesson in parse_profile(profile, "given").lessons if lesson.is_open) if profile else ()


def questions_after(refusal: UntaughtError, files: Sequence[Path], *, db: PathLike | None = None) -> Questions | None:
    """Where it has none, the pages with the most figures are searched for a table to ask about."""
    from gearcat.ingest.teaching import Study

    profile = refusal.profile
    if not questions_in(profile):
        with page_reading(db):
            profile = Study(files, profile).profile(profile, "")
    return write_questions(profile, db=db)


def write_questions(profile: str, *, db: PathLike | None = None) -> Questions | None:
    """Into a folder beside the store, under a name that no other text has. None if nothing is open."""
    from gearcat.ingest.profile import parse_profile

    if not (lessons := questions_in(profile)):
        return None
    folder, stem = Path(f"{store_path(db)}-profiles"), parse_profile(profile, "given").id
    try:
        folder.mkdir(parents=True, exist_ok=True)
        paths = (folder / f"{stem}{f'-{number}' if number > 1 else ''}.toml" for number in itertools.count(1))
        return Questions(lessons, next(path for path in paths if _holds(path, profile.encode())))
    except OSError as error:
        raise BadInputError(
            f"The profile with the open questions cannot be written to {folder}: {error.strerror}"
        ) from None


def _holds(path: Path, data: bytes) -> bool:
    """Creates the file if there is none."""
    with suppress(FileExistsError), path.open("xb") as file:
        file.write(data)
    return path.is_file() and path.read_bytes() == data
