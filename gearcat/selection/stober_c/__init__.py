"""STOBER C helical geared motors with EZ synchronous servo motors."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.stober_c import code, papers, steps

PROCEDURE = Procedure(
    catalog=code.CATALOG,
    title="STOBER C",
    rulebook=code.BOOK,
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    unit_fields=("family", "size", "generation", "stages", "ratio", "variant", "ratio_exact"),
    needs_ratings=False,
)
