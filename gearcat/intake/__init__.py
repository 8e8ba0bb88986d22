"""What users send in besides catalogs: enquiries, filled forms, lists of designations, and decisions."""
