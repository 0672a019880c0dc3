"""What an engine answers, the one in pure Python, and the choice between the two."""
