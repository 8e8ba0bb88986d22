"""The jobs that `gearcat` exports: each joins the stages that it needs.

The readers and the PDF writer are imported inside the jobs that use them, so that selecting starts quickly.
"""

import os
from collections.abc import Callable

PathLike = str | os.PathLike[str]
Progress = Callable[[str], None]
