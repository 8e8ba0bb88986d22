"""What a vendor's subpackage provides."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass

from gearcat.schemas.catalog import Catalog
from gearcat.schemas.duty import Duty
from gearcat.schemas.papers import Description, Designation, OrderText, Step
from gearcat.schemas.results import Candidate, Citation
from gearcat.selection.facts import Facts
from gearcat.selection.lookup import Figure
from gearcat.selection.rulebook import Rulebook


@dataclass(frozen=True)
class Rating:
    """What a unit can carry with a service factor of 1, and how fast it turns."""

    torque_nm: Figure
    ratio: float | None  # negative where the output turns the other way
    input_speed_rpm: float | None  # a geared motor's is its own
    output_speed_rpm: float | None
    mass: Citation | None = None


@dataclass(frozen=True)
class Procedure:
    catalog: str
    title: str
    rulebook: Rulebook
    # Every unit near the duty's speed, failing ones too, in the vendor's order of preference.
    select: Callable[[Catalog, Facts], list[Candidate]]
    # The fields of a code, or None if the text is not this vendor's.
    read_code: Callable[[str], dict[str, str] | None]
    # Checks the fields, against the catalog if there is one, and spells the code.
    build_code: Callable[[Mapping[str, str], Catalog | None], Designation]
    # Checks one unit against a duty, as its designation is written.
    verify: Callable[[Catalog, Designation, Facts], Candidate]
    # At the given input speed.
    rate: Callable[[Catalog, Designation, float], Rating]
    describe: Callable[[Catalog, Designation], Description]
    order_text: Callable[[Designation, Duty, Candidate], OrderText]
    # Beside the profile's: the facts that do not matter for this duty, each with the catalog's reason.
    waivers: Callable[[Catalog, Facts], Mapping[str, str]] = lambda *_: {}
    # For a vendor whose mounting positions cannot be listed.
    read_mounting: Callable[[str], str | None] | None = None
    # The fields of a designation that name the gears and their motor. A replacement keeps all others.
    unit_fields: tuple[str, ...] = ("family", "size", "variant", "ratio")
    # The machines that the vendor lists, by the names that a duty's `application` may have.
    applications: Callable[[Catalog], Iterable[str]] = lambda _: ()
    questionnaire: Callable[[Duty | None, Candidate | None], tuple[Step, ...]] | None = None
    # Adds to a designation's fields what the duty settles and the code leaves to the order text.
    as_ordered: Callable[[Designation, Duty], Designation] | None = None
    needs_ratings: bool = True  # False if it can decide something without that table

    def mounting_code(self, name: str) -> str | None:
        """The vendor's code for a mounting position as a duty names it, "standard" too; None if it has none."""
        return (self.read_mounting or self.rulebook.mounting_code)(name)
