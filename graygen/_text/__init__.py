"""How a word is written as a line of text. `_export`, `_check` and `_cli` share these rules.

`syntax` quotes and splits text, and `spelling` matches the pieces to a sequence's letters.
"""
