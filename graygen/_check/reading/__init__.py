"""Reads the words of a file. docs/reading.md has the rules.

`streams` and `lines` decode it, `syntax` finds its records, and `rules` turns those into rows of
letters. Nothing here judges the words, so no reading can be chosen because it would pass.
"""
