"""The `ninefold` command."""
