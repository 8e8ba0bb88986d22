"""Finds a profile's tables in lines of words, by their content."""
