"""Examples, presets, icons and the file's JSON Schema."""

from pathlib import Path

FOLDER = Path(__file__).parent
