"""Writes words to a file or a pipe, for the commands `generate` and `plot`.

`encoders` turns words into bytes, and `output` opens the destination. The rest serve `output`.
"""
