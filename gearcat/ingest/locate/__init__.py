"""Finds a profile's tables in lines of tokens, by their content."""
