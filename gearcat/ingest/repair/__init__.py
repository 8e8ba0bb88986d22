"""Decides what each printed figure is: clean, repaired or suspect."""
