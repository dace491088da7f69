"""Other people's files, which are not ours to ship. Tests that need them skip where they are absent."""

import csv
import os
from pathlib import Path

from tests.support.cases import ROOT

REAL_FILES = Path(os.environ.get("NINEFOLD_REAL_FILES", ROOT.parent / "shared" / "files"))


def listed_files():
    """The rows of `files.tsv`: each `file` with the `nodes` and `links` that a right import has."""
    listing = REAL_FILES / "files.tsv"
    lines = listing.read_text(encoding="utf-8").splitlines() if listing.exists() else []
    return list(csv.DictReader(lines, delimiter="\t"))
