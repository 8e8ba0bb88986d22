"""Rating pages of invented vendors, each with the truth that an engineer would write down from it."""
