"""What a code is: a file per family, with its plan and its definition."""
