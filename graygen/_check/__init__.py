"""The checker behind `verify`: it judges anyone's words, and `reading` finds them in files.

Nothing here knows how graygen builds its sequences, and `import graygen` loads none of it.
"""
