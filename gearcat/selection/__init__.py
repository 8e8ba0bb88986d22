"""Selection by each vendor's own procedure. A vendor is a subpackage that exports `PROCEDURE`."""
