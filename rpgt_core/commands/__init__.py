"""One module per `rpgt` command, each with `configure(parser)` and `run(arguments)`."""
