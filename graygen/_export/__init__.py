"""Writes words to a file or a pipe: the output formats, and replacing a file safely."""
