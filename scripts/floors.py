"""Prints the lowest version that pyproject.toml allows of each library, as constraints for pip."""

import re
import tomllib
from pathlib import Path

PROJECT = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text("utf-8"))["project"]
EXTRAS = ("ocr", "cluster")  # the users'; the tools of "dev" are taken at their newest
_FLOOR = re.compile(r"([\w.-]+)(?:\[.*\])?>=([\d.]+)")


def floors() -> dict[str, str]:
    found = {}
    for group in (PROJECT["dependencies"], *map(PROJECT["optional-dependencies"].get, EXTRAS)):
        for requirement in group:
            if not (floor := _FLOOR.match(requirement)):
                raise ValueError(f"{requirement} states no lowest version")
            found[floor[1]] = floor[2]
    return found


if __name__ == "__main__":
    print("\n".join(f"{name}=={version}" for name, version in floors().items()))
