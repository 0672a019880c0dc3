"""The `graygen` command. See docs/cli.md.

`main` has `parser` read the arguments, and then calls `run` in the module named after the command.
"""
