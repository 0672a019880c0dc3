"""The search, which skips the words that a bound rules out. docs/search.md explains it.

`queries` puts each question as a goal (`goals`), and `blocks` says among which words to look.
`problem` turns the formula into tables of integers, on which `squares`, `tables` or `linear` sets up
a bound. `walks` then runs the loops of src/search/. Those only propose words: a goal gives each its
exact score and its rank, so no result rests on a bound's arithmetic unless that loses a word.
"""
