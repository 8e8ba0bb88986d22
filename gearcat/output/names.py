"""File and folder names from other people's text, safe on Linux, macOS and Windows."""

import re
import sys
import unicodedata
from collections.abc import Iterable
from itertools import chain, count
from pathlib import Path

_MAX_BYTES = 80  # leaves room in Windows' paths of 260 characters
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(?:\.|$)", re.IGNORECASE)


def safe_name(text: str) -> str:
    """Empty if nothing of the text can be kept.

    >>> safe_name("../x"), safe_name("R 3I 401 UP2A/52,1"), safe_name("nul.txt"), safe_name("..")
    ('x', 'R_3I_401_UP2A_52,1', '_nul.txt', '')
    """
    encoding = sys.getfilesystemencoding()
    composed = unicodedata.normalize("NFC", text).encode(encoding, "replace").decode(encoding)
    kept = "".join(
        character if unicodedata.category(character)[0] in "LMN" or character in "-.,+" else "_"
        for character in composed
    )
    name = re.sub("_+", "_", kept).lstrip("._-").encode()[:_MAX_BYTES].decode(errors="ignore").rstrip("._")
    return f"_{name}" if _DEVICE.match(name) else name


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
