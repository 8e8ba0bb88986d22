"""One edition with its profile's rules: its units, and their designations."""

from collections.abc import Mapping
from dataclasses import replace
from difflib import get_close_matches
from functools import cached_property

from gearcat.schemas.builds import Build
from gearcat.schemas.catalog import Catalog
from gearcat.schemas.cells import Value, plain
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.papers import Designation, Position
from gearcat.schemas.phrases import phrase, quantity
from gearcat.schemas.rules import CodeForm, Traits, rules_in
from gearcat.selection import spelling
from gearcat.selection.codes import check_choice, check_fields
from gearcat.selection.rulebook import STILL_OPEN, Rulebook, options_of
from gearcat.selection.spelling import OPEN, as_typed
from gearcat.selection.standard import names
from gearcat.selection.standard.coding import Coding, Order, Wishes, wishes_met
from gearcat.selection.standard.fitting import RoleTables
from gearcat.selection.standard.units import Unit, units_of


class Vendor:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog, self.rules = catalog, rules_in(catalog.profile)
        self.tables = RoleTables(catalog, self.rules)
        self.book = Rulebook(self.rules)
        self.coding = self.rules.code and Coding(self.rules.code, self.book, self.tables)

    def order_for(self, unit: Unit, wishes: Wishes) -> Order | None:
        """In the form that meets most wishes and, of those, the first that can be completed."""
        if not self.coding:
            return None
        met = [(self._wishes_met(form, wishes), form) for form in self.coding.rules.forms]
        best = [form for count, form in met if count == max(count for count, _ in met)]
        orders = (self.coding.complete(form, unit, {}, wishes) for form in best)
        first = next(orders)
        return next(
            (order for order in (first, *(orders if first.open_positions else ())) if not order.open_positions), first
        )

    def _wishes_met(self, form: CodeForm, wishes: Wishes) -> int:
        """Also a motor that the duty names, and each option that one of the form's positions has."""
        positions = {name: self.coding.rules.positions[name] for name in form.positions} if self.coding else {}
        motors = (
            code for name, it in positions.items() if it.is_motor and wishes.motor for code in self._known_codes[name]
        )
        options = options_of(*(it for position in positions.values() for it in position.codes.values()))
        has_motor = as_typed(wishes.motor) in map(as_typed, motors)
        return wishes_met(form, wishes) + has_motor + len(options.intersection(wishes.options))

    def spell(self, unit: Unit, order: Order | None) -> str:
        return spelling.spell(order.form.template, order.codes) if order else names.spell(self.catalog.id, unit)

    def traits(self, order: Order | None) -> list[Traits]:
        return self.book.traits(order.codes, order.form) if order else self.book.traits({})

    def build_of(self, order: Order | None) -> Build:
        return self.book.build(order.codes, order.form) if order else self.book.build({})

    def case(self, unit: Unit, order: Order | None) -> dict[str, Value]:
        return self.coding.case(unit, order.codes) if self.coding and order else dict(unit.case)

    @cached_property
    def _known_codes(self) -> dict[str, tuple[str, ...]]:
        known = {}
        for name, position in self.coding.rules.positions.items() if self.coding else ():
            if self.coding and name in self.coding.of_unit:
                listed = [unit.text(position.column) for unit in units_of(self.catalog)]
            else:
                listed = list(position.listed)
                for row in self.catalog.table(position.table).rows:
                    cell = row.cells.get(position.column)
                    listed += str(row.key.get(position.column) or (cell and cell.value) or "").split("/")
            known[name] = tuple(dict.fromkeys(code for code in listed if code or code in position.codes))
        return known

    def read_code(self, text: str, is_strict: bool = False) -> dict[str, str] | None:
        """Unless strict, also a code with a position or two that do not exist, so that they can be named."""
        if (fields := names.read_name(self.catalog, text)) is not None or not self.coding:
            return fields
        readings = (spelling.read(form.template, text, self._known_codes) for form in self.coding.rules.forms)
        faults, codes = min(filter(None, readings), key=lambda reading: reading[0], default=(0, {}))
        is_likely = not faults or (not is_strict and 2 * faults <= len(codes))
        return codes if is_likely and codes.keys() & self.coding.of_unit else None

    def build_code(self, given: Mapping[str, str]) -> Designation:
        unit, order = self.ordered(given)
        if not order:
            return replace(names.designation_of(self.catalog, unit), build=self.build_of(None))
        positions = []
        for name, code in order.codes.items():
            position = order.rules.positions[name]
            meaning = STILL_OPEN if code == OPEN else self.book.wording(name, code)
            meaning = meaning or self._meaning_from_tables(name, unit, order)
            positions += [Position(position.title, code or "-", meaning)] if code or meaning else []
        fields: dict[str, Value] = {**unit.labels, **order.codes}
        if unit.ratio and order.codes.get("ratio") in (None, plain(unit.ratio)):  # else that position is a code
            fields["ratio"] = unit.ratio
        build, unsettled = self.build_of(order), order.open_positions
        return Designation(
            self.catalog.id, self.spell(unit, order), fields, tuple(positions), (), True, build, unsettled
        )

    def ordered(self, given: Mapping[str, str]) -> tuple[Unit, Order | None]:
        """The unit and the codes that these fields name, if they can be ordered."""
        positions = self.coding.rules.positions if self.coding else {}
        check_fields(self.catalog.id, given, dict.fromkeys((*positions, *names.FIELDS)))
        if not self.coding:
            return names.find_unit(self.catalog, given), None
        unit = self._unit(self.coding, given)
        options = {name: text for name, text in given.items() if name in positions and name not in self.coding.of_unit}
        codes = {
            name: self._as_code(name, text) for name, text in options.items() if text or "" in positions[name].codes
        }
        order = self.coding.complete(self._form(self.coding, codes), unit, codes, Wishes())
        for name in (name for name in order.codes if codes.get(name, OPEN) != OPEN):
            offers = self.coding.offers(name, unit, order.codes)
            listed = self._known_codes[name] if offers is None else [offer.code for offer in offers]
            if not listed and offers is not None:
                raise BadInputError(f"{positions[name].title} '{codes[name][:40]}' cannot be ordered with this unit")
            if listed:
                meanings = {code: self.book.wording(name, code) for code in listed}
                check_choice(positions[name].title, codes[name], meanings)
        self.book.check_combination(order.codes)
        return unit, order

    def _unit(self, coding: Coding, given: Mapping[str, str]) -> Unit:
        named = {name: given[name] for name in names.FIELDS if given.get(name) and name not in coding.of_unit}
        if "type" in named or ("ratio" in named and not given.keys() & coding.of_unit.keys() - set(names.FIELDS)):
            return names.find_unit(self.catalog, {name: given[name] for name in names.FIELDS if given.get(name)})
        units = units_of(self.catalog)
        so_far: list[str] = []
        for name, column in (coding.of_unit | {name: name for name in named}).items():
            title = coding.rules.positions[name].title if name in coding.of_unit else name
            typed = as_typed(given.get(name, ""))
            if not (found := [unit for unit in units if as_typed(unit.text(column)) == typed]) and typed:
                choices = list(dict.fromkeys(filter(None, (unit.text(column) for unit in units))))
                near = _nearest(typed, choices)
                cause = f"{' '.join(so_far) or self.catalog.id} has no {title.lower()} '{given[name][:40]}'"
                raise BadInputError(cause, f"The nearest is {near}." if near else "")
            units = found or units
            so_far += [given[name]] if typed else []
        if len(units) != 1:
            examples = ", ".join(self.spell(unit, self.order_for(unit, Wishes())) for unit in units[:3])
            raise BadInputError(f"{len(units)} units of {self.catalog.id} fit that", f"Name one, such as {examples}.")
        return units[0]

    def _form(self, coding: Coding, codes: Mapping[str, str]) -> CodeForm:
        if form := next((form for form in coding.rules.forms if codes.keys() <= set(form.positions)), None):
            return form
        common = set.intersection(*(set(form.positions) for form in coding.rules.forms))
        raise BadInputError(f"No {self.catalog.id} designation has all of {', '.join(sorted(codes.keys() - common))}")

    def _as_code(self, name: str, text: str) -> str:
        """A code in any spelling, or a duty's word for it."""
        known = {as_typed(code): code for code in self._known_codes[name]}
        return known.get(as_typed(text), self.book.code_for(name, text) or as_typed(text))

    def _meaning_from_tables(self, name: str, unit: Unit, order: Order) -> str:
        position, code = order.rules.positions[name], order.codes[name]
        if self.coding and name in self.coding.of_unit:
            return phrase("{ratio} : 1", ratio=unit.ratio) if "ratio" in position.column and unit.ratio else code
        offers = self.coding.offers(name, unit, order.codes) if self.coding else None
        powers = [it.power_kw.value for it in offers or () if it.code == code and it.power_kw and it.power_kw.value]
        if not powers:
            return code
        power = quantity(max(powers), "kW")
        return power if position.is_motor else phrase("for motors up to {power}", power=power)


def _nearest(typed: str, choices: list[str]) -> str:
    try:
        return min(choices, key=lambda choice: abs(float(choice) - float(typed)), default="")
    except ValueError:
        return next(iter(get_close_matches(typed[:60], choices, 1, cutoff=0)), "")
