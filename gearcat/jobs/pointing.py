"""Supplying a table by pointing at one of its figures, and at that figure's labels, on a page of the source."""

import io
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from gearcat.catalog_db.connection import store_path
from gearcat.ingest.meaning.located.pointing import PAGE_MARK, Piece, located_table, phrase_for, pieces_on
from gearcat.ingest.meaning.located.surroundings import Surroundings
from gearcat.ingest.read.documents import open_document
from gearcat.jobs import PathLike
from gearcat.jobs.columns import Columns, written_sources
from gearcat.jobs.excerpts import OpenSource
from gearcat.jobs.inferring import page_reading
from gearcat.jobs.vendors import edited
from gearcat.schemas.errors import BadInputError
from gearcat.schemas.roles import LOADS, ROLE_COLUMNS
from gearcat.workers.worker import Failure

_MOST_SUGGESTED = 6


class Pointable(NamedTuple):
    title: str
    figures: dict[str, str]  # with what to point at; the first is needed, but for the limits
    keys: dict[str, str]
    hint: str  # a pattern of the words that its pages have


_SIZE, _HOUSING = {"size": "Its size"}, {"housing": "The letter of its fixing, if it has one"}
_SPEED = {"n2_rpm": "Its output speed, if it has one"}
POINTABLE = {
    "service_factors": Pointable(
        "the service factors",
        {"factor": "One factor", "frequent_factor": "The factor for frequent starts beside it, if there is one"},
        {"hours_per_day": "Its hours a day", "starts_per_hour": "Its starts an hour, if it has them"}
        | {load: f"The word for {load} load" for load in LOADS},
        r"uniform.*moderate|service factor|betriebsfaktor",
    ),
    "limits": Pointable(
        "the limits",
        {
            "input_speed_max_rpm": "Highest input speed, rpm", "ambient_min_c": "Lowest ambient, °C",
            "ambient_max_c": "Highest ambient, °C", "altitude_max_m": "Highest altitude, m",
            "frequent_starts_per_hour": "Starts an hour that count as frequent",
            "peak_factor": "Peak torque, as a multiple of the rated one",
            "thermal_ambient_c": "Ambient of the thermal ratings, °C",
        },
        {},
        r"altitude|aufstell\w*höhe|peak torque",
    ),
    "efficiencies": Pointable(
        "the efficiencies", {"efficiency": "One efficiency"}, {"stages": "Its number of stages"}, "efficienc|wirkungsgr"
    ),
    "thermal_ratings": Pointable(
        "the thermal ratings",
        {"thermal_kw": "One thermal rating, kW"},
        _SIZE | {"ratio": "Its ratio", "cooling": "Its kind of cooling", "ambient_c": "Its ambient"},
        r"thermal (?:power|rating|capacity)|wärmegrenz",
    ),
    "ambient_factors": Pointable(
        "the factors for the ambient", {"factor": "One factor"}, {"ambient_c": "Its ambient"}, r"ambient.*factor"
    ),
    "radial_loads": Pointable("the radial loads", {"radial_load_n": "One load, N"}, _SIZE | _SPEED, "radial|overhung"),
    "axial_loads": Pointable("the axial loads", {"axial_load_n": "One load, N"}, _SIZE | _SPEED, "axial|thrust"),
    "masses": Pointable("the masses", {"mass_kg": "One mass, kg"}, _SIZE | _HOUSING, r"weight: ?\d|mass\b|gewicht"),
    "drawings": Pointable(
        "the drawings", {"caption": "A figure that each drawing's frame has once"}, _SIZE | _HOUSING, r"weight: ?\d"
    ),
    "oil_quantities": Pointable(
        "the oil quantities",
        {"oil_l": "One quantity, l"},
        _SIZE | _HOUSING | {"mounting": "Its mounting position"},
        r"\boil\b.*mounting|mounting.*\boil\b|ölmenge",
    ),
    "ratio_codes": Pointable(
        "the codes of the ratios", {"ratio_code": "One code"}, {"ratio_nominal": "Its nominal ratio"}, r"ratio ?code"
    ),
}  # fmt: skip


@dataclass(frozen=True)
class ShownPage:
    file: int  # among the edition's sources
    number: int
    count: int  # of the file's pages
    suggested: tuple[int, ...]
    surroundings: Surroundings
    pieces: list[Piece]


def slots_of(table: str) -> dict[str, str]:
    if table not in POINTABLE:
        raise BadInputError(f"'{table[:60]}' is no table to point to")
    mark = {} if table == "limits" else {PAGE_MARK: "A text that stands on every page of this table"}
    return POINTABLE[table].figures | POINTABLE[table].keys | mark


def page_to_point_on(found: Columns, table: str, file: int, number: int, db: PathLike | None) -> ShownPage:
    """Without a number, the first whose words suggest the table."""
    slots_of(table)
    if not 0 <= file < len(found.sources):
        raise BadInputError("This edition has no such file")
    return _page(found, POINTABLE[table].hint, file, number, store_path(db))


@lru_cache(maxsize=4)
def _page(found: Columns, hint: str, file: int, number: int, db: Path) -> ShownPage:
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder, page_reading(db):
        document = open_document(Path(written_sources(found, Path(folder), db=db)[file]))
        texts = (" ".join(text.split()) for text in document.texts)
        suggested = tuple(n for n, text in enumerate(texts, 1) if re.search(hint, text, re.IGNORECASE))
        number = number or next(iter(suggested), 1)
        if document.is_text or not 1 <= number <= len(document.texts):
            raise BadInputError(f"{document.source.name} has no page {number} to point on")
        page = next((page for page in document.read([number])[0] if page.number == number), None)
    if page is None:
        raise BadInputError(f"Page {number} shows no text")
    surroundings = Surroundings(page)
    return ShownPage(
        file, number, len(document.texts), suggested[:_MOST_SUGGESTED], surroundings, pieces_on(surroundings)
    )


@lru_cache(maxsize=4)
def page_picture(found: Columns, file: int, number: int, db: Path) -> tuple[bytes, float, float]:
    """A PNG, with its width and height in points."""
    with tempfile.TemporaryDirectory(prefix="gearcat-") as folder:
        picture = OpenSource(Path(written_sources(found, Path(folder), db=db)[file]).read_bytes()).picture(number)
    if isinstance(picture, Failure):
        raise BadInputError(f"Page {number} cannot be shown: {picture.cause}")
    image, pt_per_px = picture
    image.save(data := io.BytesIO(), "PNG")
    return data.getvalue(), image.width * pt_per_px, image.height * pt_per_px


def with_pointed(profile: str, table: str, page: ShownPage, chosen: Mapping[str, int]) -> str:
    """`chosen` has, for each slot that is filled, the number of a piece of the page."""
    slots, keys = slots_of(table), tuple(POINTABLE[table].keys)
    pointed = {name: page.pieces[chosen[name]] for name in slots if 0 <= chosen.get(name, -1) < len(page.pieces)}
    needed = (next(iter(slots)), *(ROLE_COLUMNS[table].keys if table in ROLE_COLUMNS else keys), PAGE_MARK)
    if table == "limits":
        if not pointed:
            raise BadInputError("Nothing is pointed at", "Choose the figure of at least one limit.")
        phrases = {name: {"phrase": phrase_for(piece, page.surroundings)} for name, piece in pointed.items()}
        return edited(profile, {("tables", table, "fields", name): phrase for name, phrase in phrases.items()})
    if lacking := [slots[name] for name in needed if name not in pointed]:
        raise BadInputError(f"Still to point at: {lacking[0].lower()}")
    spec: dict[str, Any] = located_table(pointed, keys, page.surroundings)
    if table == "drawings":
        spec["fields"]["caption"]["skip"], spec["fields"]["drawing"] = True, {"at": "panel"}
    return edited(profile, {("tables", table): spec})
