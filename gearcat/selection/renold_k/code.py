"""The designation, such as K083250.BMC-1B7.5A--: reading it, and checking that it can be ordered."""

import re
from collections.abc import Mapping

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation
from gearcat.schemas.phrases import phrase, quantity
from gearcat.selection.codes import check_fields, compact, nearest
from gearcat.selection.renold_k import columns, units
from gearcat.selection.renold_k.columns import BOOK, CATALOG, NO_MOTOR, OPEN, OPEN_FIGURE, WIDTHS

_SIZES = ("03", "04", "05", "06", "07", "08", "09", "10", "12", "15", "16", "18")
_LARGEST_MOTOR_KW = 160
_ALIASES = {"variant": "ratio", "power_kw": "motor_power_kw", "fixing": "version"}

_HEAD = r"(K[0-9]{4})([0-9]\.[0-9]|[0-9]{2}[0-9.C]?|___)"
_FULL = re.compile(r"K[0-9]{4}[0-9.C_]{3}[A-Z_][A-Z][A-Z0-9_-]{4}[0-9._-]{3}[A-Z0-9_-]{3}")
# The tables print each run of spaces as one or two, and lose the point after the ratio.
_COLLAPSED = re.compile(_HEAD + r"([A-Z]|_{0,3})([A-Z])_{0,5}([0-9.]{2,3})([A-Z])(-{0,2})")
# People leave out the dashes at the end.
_SHORTENED = re.compile(_HEAD + r"([A-Z_][A-Z])([A-Z0-9_-]{3}-{0,7}|[A-Z0-9_-]{4}[0-9.]{3}[A-Z_][A-Z0-9_-]{0,2})")


def read_code(text: str) -> dict[str, str] | None:
    typed = compact(text).removeprefix("*").replace(",", ".").replace("…", OPEN).replace("...", OPEN)
    if not re.match(r"K[0-9]{4}", typed):
        return None
    if _FULL.fullmatch(typed):
        return columns.split(typed)
    if match := _COLLAPSED.fullmatch(typed):
        head, ratio, version, unit_type, power, poles, _ = match.groups()
        return columns.split(f"{head}{ratio:.<3}{version[:1] or OPEN}{unit_type}{OPEN * 4}{power:.<3}{poles}--")
    if match := _SHORTENED.fullmatch(typed):
        head, ratio, kind, rest = match.groups()
        return columns.split(f"{head}{ratio:.<3}{kind}{rest:-<10}")
    raise BadInputError(
        f"'{text[:40]}' does not fill the 20 columns of a {CATALOG} designation",
        "Write it like K083250.BMC-1B7.5A--, or as the tables do, like K093232_M_15.A--.",
    )


def build_code(given: Mapping[str, str], catalog: Catalog | None) -> Designation:
    codes = _typed_fields(given)
    codes["size"] = _size(codes["size"], catalog)
    of_size = units.of_size(catalog, codes["size"])
    codes["ratio"] = _ratio(codes["ratio"], of_size)
    codes = _with_defaults(codes, of_size)
    _check_choices(codes)
    rated = units.rated_as(catalog, codes)
    if not rated:
        _check_range(codes)
        _check_ratio_is_listed(codes, of_size)
    fields: dict[str, Value] = {name: codes[name] for name in WIDTHS}
    fields["ratio"] = columns.number_in(codes["ratio"]) or codes["ratio"]
    if codes["unit_type"] not in columns.NEMA_TYPES:
        fields["motor_power_kw"] = columns.power_in(codes["motor_power_kw"]) or codes["motor_power_kw"]
    notes = () if rated else (phrase("The store has no ratings for this unit, so its size and ratio are unchecked."),)
    ratio, power_kw = fields["ratio"], fields["motor_power_kw"]
    positions = BOOK.explain(
        codes,
        ratio="" if isinstance(ratio, str) else phrase("{ratio} : 1", ratio=ratio),
        motor_power_kw="" if isinstance(power_kw, str) else quantity(power_kw, "kW"),
    )
    build, unfilled = BOOK.build(codes), columns.open_positions(codes)
    return Designation(CATALOG, BOOK.spell(codes), fields, positions, notes, bool(rated), build, unfilled)


def _typed_fields(given: Mapping[str, str]) -> dict[str, str]:
    codes: dict[str, str] = {}
    for typed, text in given.items():
        name = _ALIASES.get(typed, typed)
        code = BOOK.code_for(name, text) if name == "version" else None
        code = code or compact(text).replace(",", ".")
        if code and codes.setdefault(name, code) != code:
            raise BadInputError(f"The {name} is given twice, as '{codes[name][:40]}' and '{code[:40]}'")
    if "shaft" in codes or "mounting" in codes:
        raise BadInputError(
            "The catalog does not say which columns hold the shaft and the mounting position",
            "State them in the duty, for the order text, or give the vendor's codes as column_11 to column_14.",
        )
    check_fields(CATALOG, codes, WIDTHS, needed=("size", "ratio"))
    return codes


def _size(text: str, catalog: Catalog | None) -> str:
    size = text.removeprefix("K").zfill(2)
    if size in _SIZES or (catalog and catalog.table("ratings").where(size=size)):
        return size
    number = columns.number_in(size)
    hint = "" if number is None else f"The nearest is {nearest(number, map(float, _SIZES)):02.0f}. "
    raise BadInputError(f"Size '{text[:40]}' does not exist", f"{hint}Choose from {', '.join(_SIZES)}.")


def _ratio(text: str, of_size: list[units.GearedMotor]) -> str:
    """The code of a nominal ratio, or of a stored exact one."""
    if re.fullmatch(r"[1-9][0-9]C", text) or any(unit.codes["ratio"] == text for unit in of_size):
        return text
    if not (ratio := columns.number_in(text)):
        raise BadInputError(f"'{text[:40]}' is no ratio")
    code = columns.ratio_code(ratio)
    is_nominal = columns.number_in(code) == ratio
    exact = [unit.codes["ratio"] for unit in of_size if units.number(unit.row, "ratio") == ratio]
    if exact and not (is_nominal and any(unit.codes["ratio"] == code for unit in of_size)):
        return exact[0]
    if code == OPEN_FIGURE:
        raise BadInputError(f"Ratio {plain(ratio)} does not fit three columns", "Give the vendor's code, such as 12C.")
    if not is_nominal:
        raise BadInputError(f"{plain(ratio)} is no nominal ratio", f"The nearest code is {code.rstrip('.')}.")
    return code


def _with_defaults(given: Mapping[str, str], of_size: list[units.GearedMotor]) -> dict[str, str]:
    codes = BOOK.defaults | {"stages": columns.stages_for(given["ratio"])}
    if given.get("unit_type", "M") not in columns.MOTORISED_TYPES:
        codes |= {"column_14": "-", "motor_power_kw": NO_MOTOR, "column_18": "-"}
    codes |= given
    if "motor_power_kw" not in codes:
        powers = sorted({unit.power_kw for unit in of_size if unit.codes["ratio"] == codes["ratio"]})
        if len(powers) != 1:
            rated = f"The store rates {', '.join(map(plain, powers))} kW. " if powers else ""
            raise BadInputError("A geared motor needs motor_power_kw", f"{rated}For a reducer give unit_type=R.")
        codes["motor_power_kw"] = plain(powers[0])
    if (text := codes["motor_power_kw"]) not in (NO_MOTOR, OPEN_FIGURE):
        power_kw = columns.number_in(text)
        if power_kw is None or not 0.01 <= power_kw < 999:
            raise BadInputError(f"'{text[:40]}' is no motor power", f"Give kW, up to {_LARGEST_MOTOR_KW}.")
        code = codes["motor_power_kw"] = columns.power_code(power_kw)
        if power_kw not in (float(code), columns.power_in(code), *(unit.power_kw for unit in of_size)):
            remedy = f"The nearest is {plain(columns.power_in(code))}."
            raise BadInputError(f"A motor of {plain(power_kw)} kW has no code", remedy)
    return codes


def _check_choices(codes: Mapping[str, str]) -> None:
    BOOK.check_choices(codes)
    for name in (name for name in WIDTHS if name.startswith("column_")):
        if not re.fullmatch("[0-9]" if name == "column_5" else "[A-Z0-9_-]", codes[name]):
            allowed = "one digit" if name == "column_5" else "one letter or digit, a dash, or _ to leave it open"
            raise BadInputError(f"{name} cannot hold '{codes[name][:40]}'", f"Give {allowed}.")
    BOOK.check_combination(codes)


def _check_range(codes: Mapping[str, str]) -> None:
    """The limits of the general description, for a unit that the store does not vouch for."""
    ratio, (lowest, highest) = columns.number_in(codes["ratio"]), columns.THREE_STAGE_RATIOS
    if ratio and ratio < lowest:
        raise BadInputError(f"There is no ratio {plain(ratio)}", f"The nearest is {lowest}, with 3 stages.")
    if codes["stages"] == "3" and columns.stages_for(codes["ratio"]) != "3":
        cause = f"Three stages have no ratio {codes['ratio']}"
        raise BadInputError(cause, f"The nearest is {highest}; higher ones come with 5 stages.")
    power_kw = columns.power_in(codes["motor_power_kw"])
    if power_kw and power_kw > _LARGEST_MOTOR_KW and codes["unit_type"] not in columns.NEMA_TYPES:
        raise BadInputError(f"There is no motor of {plain(power_kw)} kW", f"The nearest is {_LARGEST_MOTOR_KW}.")


def _check_ratio_is_listed(codes: Mapping[str, str], of_size: list[units.GearedMotor]) -> None:
    """Refuses a ratio that the unit's table skips. One beyond its ends may exist: the table may be an excerpt."""
    ratio = columns.number_in(codes["ratio"])
    if ratio is None or any(unit.codes["ratio"] == codes["ratio"] for unit in of_size):
        return
    names = ("stages", "column_5", "unit_type", "motor_power_kw")
    table = [unit for unit in of_size if all(unit.codes[name] == codes[name] for name in names)]
    listed = [printed for unit in table if (printed := columns.number_in(unit.codes["ratio"]))]
    if listed and min(listed) < ratio < max(listed):
        cause = f"The table of size {codes['size']} with {plain(table[0].power_kw)} kW has no ratio {plain(ratio)}"
        raise BadInputError(cause, f"The nearest is {plain(nearest(ratio, listed))}.")
