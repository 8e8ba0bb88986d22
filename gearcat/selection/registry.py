"""Which procedure serves which catalog, and whose code a text is."""

import importlib
import pkgutil
from collections.abc import Sequence
from functools import cache

from gearcat import selection
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Description, Designation
from gearcat.selection.procedure import Procedure
from gearcat.selection.standard import standard_procedure, vendor_of

_MAX_CODE_CHARS = 400


@cache
def procedures() -> dict[str, Procedure]:
    """The vendors' own."""
    names = (module.name for module in pkgutil.iter_modules(selection.__path__) if module.ispkg)
    packages = (importlib.import_module(f"{selection.__name__}.{name}") for name in names)
    return {package.PROCEDURE.catalog: package.PROCEDURE for package in packages if hasattr(package, "PROCEDURE")}


def procedure_for(catalog: Catalog) -> Procedure:
    return procedures().get(catalog.id) or standard_procedure(catalog)


def unit_in(catalog: Catalog, code: str) -> Designation:
    """A code that is known to be this catalog's."""
    procedure = procedure_for(catalog)
    return procedure.build_code(procedure.read_code(code) or {}, catalog)


def description_of(catalog: Catalog, designation: Designation, duty: Duty | None) -> Description:
    procedure = procedure_for(catalog)
    ordered = procedure.as_ordered(designation, duty) if duty and procedure.as_ordered else designation
    return procedure.describe(catalog, ordered)


def recognise(text: str, standard: Sequence[Catalog]) -> tuple[Procedure, dict[str, str]]:
    """The procedure whose grammar the text follows, and its fields. `standard` are the catalogs without Python."""
    if len(text) > _MAX_CODE_CHARS:
        raise BadInputError(f"A designation has at most {_MAX_CODE_CHARS} characters")
    # A code whose every position exists is the surest sign; one that only looks like a template is the weakest.
    for catalog in standard:
        if (fields := vendor_of(catalog).read_code(text, is_strict=True)) is not None:
            return procedure_for(catalog), fields
    for procedure in (*procedures().values(), *map(procedure_for, standard)):
        if (fields := procedure.read_code(text)) is not None:
            return procedure, fields
    ids = ", ".join((*(catalog.id for catalog in standard), *procedures()))
    raise BadInputError(f"'{text[:80]}' is no designation of {ids}", "Check it against the nameplate.")
