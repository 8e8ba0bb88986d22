"""From a vendor's file to validated tables: read, locate, repair, validate."""
