"""For a catalog that has ratings and no procedure of its own."""

from functools import partial

from gearcat.selection.general import code, papers, steps
from gearcat.selection.procedure import Procedure


def general_procedure(catalog_id: str) -> Procedure:
    return Procedure(
        catalog=catalog_id,
        title=catalog_id,
        select=steps.select,
        read_code=partial(code.read_code, catalog_id),
        build_code=partial(code.build_code, catalog_id),
        verify=steps.verify,
        rate=steps.rate,
        describe=papers.describe,
        order_text=papers.order_text,
    )
