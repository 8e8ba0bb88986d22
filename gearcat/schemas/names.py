"""A file's name from other people's text, safe on Linux, macOS and Windows."""

import re
import sys
import unicodedata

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
