"""The jobs that `gearcat` exports: each joins the stages that it needs.

The readers and the PDF writer are imported inside the jobs that use them, so that selecting starts quickly.
"""

import os

PathLike = str | os.PathLike[str]
