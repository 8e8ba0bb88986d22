"""What the customer's copy says in place of a phrase about how the catalog was read. The doubt itself stays."""

from gearcat.schemas.phrases import phrase

FOR_A_CUSTOMER: dict[str, str] = {
    "The formulas for a load cycle are illegible in the catalog: the usual ones are used": phrase(
        "The load cycle is averaged by the usual formulas, which the vendor has not confirmed"
    ),
    "The inequalities of the vendor's flowchart are illegible in the source: these checks are our unconfirmed "
    "reading": phrase(
        "The checks follow our understanding of the vendor's procedure, which the vendor has not confirmed"
    ),
    "The ratings give no load value S: it is taken as 1": phrase("A load value S of 1"),
    "The thermal factor that ATEX holds to 1 is illegible: it is read as ft1a": phrase(
        "Under ATEX the thermal factor ft1a is held to 1, which the vendor has not confirmed"
    ),
    "The unit comes without oil. The catalog's table of oil grades is illegible: ask the vendor.": phrase(
        "The unit comes without oil. The vendor names its grade."
    ),
    "the catalog's {figure} is in doubt ({place})": phrase("the vendor must confirm the {figure}"),
    "nobody has confirmed this catalog's profile": phrase("the vendor must confirm the catalog's figures"),
}
