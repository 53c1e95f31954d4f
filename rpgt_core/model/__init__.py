"""States, transitions, timers, expressions and the files that hold them."""
