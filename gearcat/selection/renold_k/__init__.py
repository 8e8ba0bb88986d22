"""Renold K Series bevel helical geared motors."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.renold_k import applications, code, columns, papers, steps

PROCEDURE = Procedure(
    catalog=columns.CATALOG,
    title="Renold K Series",
    rulebook=columns.BOOK,
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    applications=applications.names,
    unit_fields=("family", "size", "stages", "column_5", "ratio", "motor_power_kw", "column_18"),
)
