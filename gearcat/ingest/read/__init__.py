"""A file to pages: the words and rules that a reader sees, each with its place."""
