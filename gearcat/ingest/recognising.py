"""Which profile a set of files is read with."""

from collections.abc import Sequence

from gearcat.ingest.meaning.inferred.saving import blank_profile
from gearcat.ingest.meaning.sheet.blanks import check_id, sheet_profile_of
from gearcat.ingest.profile import Profile, bundled_ids, bundled_profiles, parse_profile
from gearcat.ingest.read.documents import Document
from gearcat.schemas.errors import BadInputError, UnknownCatalogError


def named_profile(catalog_id: str | None, text: str | None) -> Profile | None:
    """The one that the user gave or named. Under a new id, it lists no column yet."""
    if text is not None:
        given = parse_profile(text, "given")
        check_id(catalog_id := catalog_id or given.id)
        if given.is_inferred and catalog_id in bundled_ids():
            raise BadInputError(f"{catalog_id} has a profile of its own", "Read the file under a new id.")
        title = catalog_id if given.title == given.id else given.title
        return given.model_copy(update={"id": catalog_id, "title": title})
    if catalog_id is None or catalog_id in bundled_ids():
        return None if catalog_id is None else sheet_profile_of(catalog_id)
    check_id(catalog_id)
    return blank_profile(catalog_id)


def recognised_profiles(documents: Sequence[Document]) -> list[Profile]:
    """The bundled ones whose marks every document bears."""
    profiles = bundled_profiles()
    common = list(profiles.values())
    for document in documents:
        text = " ".join(" ".join(document.texts).split())
        marked = [profile for profile in profiles.values() if any(mark.search(text) for mark in profile.recognise)]
        if not marked:
            known = ", ".join(profiles)
            remedy = f"If it is one of {known}, name it with --catalog; --catalog NEW-ID reads it as a new catalog."
            detail = next((f" ({finding.place}: {finding.message})" for finding in document.findings), "")
            raise UnknownCatalogError(f"{document.source.name} is no catalog that gearcat recognises{detail}", remedy)
        common = [profile for profile in common if profile in marked]
    if not common:
        raise BadInputError("The files belong to different catalogs", "Ingest each catalog by itself.")
    return common
