"""Letters, and the forms in which a word of them is shown."""
