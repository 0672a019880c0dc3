"""The checker behind `verify`. Start at `distance`, which judges blocks of words.

`files`, `frames` and `sequences` each handle one kind of input, and `reading` finds words in files.
Nothing here knows how graygen builds its sequences, and `import graygen` loads none of it.
"""
