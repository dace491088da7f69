"""One module a subcommand, named after it, with a `register(app)` function."""
