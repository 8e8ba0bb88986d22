"""Which procedure serves which catalog, and whose code a text is."""

import importlib
import pkgutil
from collections.abc import Iterable
from functools import cache

from gearcat import selection
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Description, Designation
from gearcat.selection.general import general_procedure
from gearcat.selection.procedure import Procedure

_MAX_CODE_CHARS = 400


@cache
def procedures() -> dict[str, Procedure]:
    """The vendors' own."""
    names = (module.name for module in pkgutil.iter_modules(selection.__path__) if module.ispkg)
    packages = (importlib.import_module(f"{selection.__name__}.{name}") for name in names)
    return {package.PROCEDURE.catalog: package.PROCEDURE for package in packages if hasattr(package, "PROCEDURE")}


def procedure_for(catalog_id: str) -> Procedure:
    return procedures().get(catalog_id) or general_procedure(catalog_id)


def unit_in(catalog: Catalog, code: str) -> Designation:
    """A code that is known to be this catalog's."""
    procedure = procedure_for(catalog.id)
    return procedure.build_code(procedure.read_code(code) or {}, catalog)


def description_of(catalog: Catalog, designation: Designation, duty: Duty | None) -> Description:
    procedure = procedure_for(catalog.id)
    ordered = procedure.as_ordered(designation, duty) if duty and procedure.as_ordered else designation
    return procedure.describe(catalog, ordered)


def recognise(text: str, stored: Iterable[str]) -> tuple[Procedure, dict[str, str]]:
    """The procedure whose grammar the text follows, and its fields. `stored` are the published catalogs."""
    if len(text) > _MAX_CODE_CHARS:
        raise BadInputError(f"A designation has at most {_MAX_CODE_CHARS} characters")
    # A general name begins with its catalog's id, so it is the surer sign.
    ids = [*(catalog_id for catalog_id in stored if catalog_id not in procedures()), *procedures()]
    for procedure in map(procedure_for, ids):
        if (fields := procedure.read_code(text)) is not None:
            return procedure, fields
    raise BadInputError(f"'{text[:80]}' is no designation of {', '.join(ids)}", "Check it against the nameplate.")
