"""Finds the words in other people's files. See docs/reading.md for what is read, and how.

Reading has three stages, none of which looks at whether the words make a code:
`streams` and `lines` decode, `tokens` finds the fields, and `readings` finds the words.
"""
