"""Renold K Series bevel helical geared motors."""

from gearcat.selection.procedure import Procedure
from gearcat.selection.renold_k import applications, code, columns, conditions, papers, steps

PROCEDURE = Procedure(
    catalog=code.CATALOG,
    title="Renold K Series",
    select=steps.select,
    read_code=code.read_code,
    build_code=code.build_code,
    verify=steps.verify,
    rate=steps.rate,
    describe=papers.describe,
    order_text=papers.order_text,
    waivers=conditions.waivers,
    applications=applications.names,
    mounting_code=columns.mounting_code,
    unit_fields=("family", "size", "stages", "column_5", "ratio", "motor_power_kw", "column_18"),
)
