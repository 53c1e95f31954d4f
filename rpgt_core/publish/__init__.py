"""Build the book, re-run a chapter, hand out and grade."""
