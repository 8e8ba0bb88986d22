"""Cuts a file into pages, and reads each in a process that can be killed."""
