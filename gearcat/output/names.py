"""The names of a batch's files and folders."""

import unicodedata
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

from gearcat.schemas.names import safe_name


class Names:
    """Hands out places in one folder, each once, also where the file system ignores case or accents' encoding."""

    def __init__(self, folder: Path, reserved: Iterable[str] = ()) -> None:
        self._folder = folder
        self._taken = set(map(_key, reserved))

    def place(self, text: str, row: int, suffix: str = "") -> Path:
        """A file with this suffix or, without one, a folder. A name that is not free gets the row's number."""
        stem = safe_name(text)
        numbered = f"{stem}_row{row}".removeprefix("_" if not stem else "")
        stems = chain([stem] if stem else [], [numbered], (f"{numbered}_{number}" for number in count(2)))
        paths = (self._folder / f"{candidate}{suffix}" for candidate in stems)
        path = next(
            option for option in paths if _key(option.name) not in self._taken and _can_take(option, bool(suffix))
        )
        self._taken.add(_key(path.name))
        return path


def _key(name: str) -> str:
    return unicodedata.normalize("NFKC", unicodedata.normalize("NFKD", name).upper().casefold())


def _can_take(path: Path, is_file: bool) -> bool:
    """An earlier run's output is replaced. A link could lead out of the folder."""
    try:
        if path.is_symlink() or path.resolve().parent != path.parent.resolve():  # the latter finds Windows' junctions
            return False
        if not path.exists():
            return True
        return (
            path.is_file() if is_file else path.is_dir() and not any(member.is_symlink() for member in path.iterdir())
        )
    except OSError:
        return True  # whoever writes there says why that fails
