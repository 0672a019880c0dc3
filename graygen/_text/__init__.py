"""How a word is written as a line of text. Writing, reading and the command line share this."""
