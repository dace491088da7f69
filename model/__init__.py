"""The project as typed, immutable values, with its edits and its file."""
