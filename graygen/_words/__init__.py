"""Letters, pools and the forms of a word, and how callers' letters and words are read.

This layer knows nothing of families or engines. It builds on `_arguments` alone.
"""
