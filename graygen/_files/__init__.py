"""Reading and writing files of words. See docs/cli.md for the formats."""
