"""A catalog's id from the name that a person gives it."""

import hashlib
import re
import unicodedata

_ID = re.compile(r"[a-z0-9][a-z0-9._-]{0,39}")
_MAX_STEM_CHARS = 33  # leaves room for what tells long names apart


def catalog_id_of(name: str) -> str:
    """An id stays as it is. So does what begins with no letter or digit, for the ingest to refuse.

    >>> catalog_id_of("Müller Getriebe"), catalog_id_of("ACME_H"), catalog_id_of("Größe & Co.")
    ('muller-getriebe', 'acme_h', 'grosse-co')
    >>> catalog_id_of("减速机 A") != catalog_id_of("齿轮箱 A")
    True
    """
    name = " ".join(name.split())
    if _ID.fullmatch(name.lower()) or not name[:1].isalnum():
        return name.lower()
    letters = "".join(
        sign for sign in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(sign)
    )
    stem = "-".join(re.findall("[a-z0-9]+", letters))
    if _ID.fullmatch(stem) and all(sign.isascii() for sign in letters if sign.isalnum()):
        return stem
    return (
        f"{stem[:_MAX_STEM_CHARS].rstrip('-') or 'catalog'}-{hashlib.sha256(ascii(letters).encode()).hexdigest()[:6]}"
    )


def named_catalog(name: str | None) -> tuple[str | None, str | None]:
    """The id, and the title that a new catalog gets. A bundled catalog is also known by its title."""
    if not name or _ID.fullmatch(name := " ".join(name.split())):
        return name or None, None
    from gearcat.ingest.profile import bundled_profiles

    catalog = catalog_id_of(name)
    by_title = (profile.id for profile in bundled_profiles().values() if catalog_id_of(profile.title) == catalog)
    return next(by_title, catalog), name
