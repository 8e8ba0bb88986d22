"""Readers. Each turns a file into lines of tokens that know their place."""
