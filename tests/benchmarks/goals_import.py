"""Importing Kdl, the largest network of the Topology Zoo, and a table ten times its size."""

import tempfile
from pathlib import Path

from ninefold.model.formats.importing import import_files
from tests.benchmarks.measure import Row, seconds, within
from tests.support.real_files import REAL_FILES

KDL_NODES, KDL_LINKS = 754, 899


def _table(folder, times):
    nodes = KDL_NODES * times
    rows = (
        f"n{i % nodes},n{(i + 1 + i // nodes * 7) % nodes},{20 + i % 300},{20000 + i % 50},4"
        for i in range(KDL_LINKS * times)
    )
    path = Path(folder) / f"links-{times}.csv"
    path.write_text("\n".join(["from,to,length (km),MTBF (h),MTTR (h)", *rows, ""]), encoding="utf-8")
    return path


def measure():
    with tempfile.TemporaryDirectory() as folder:
        small, large = _table(folder, 1), _table(folder, 10)
        one, ten = seconds(lambda: import_files([small])), seconds(lambda: import_files([large]))
    kdl = REAL_FILES / "zoo" / "Kdl.graphml"
    if kdl.exists():
        own = seconds(lambda: import_files([kdl]))
        yield within("Import Kdl from GraphML", 2, own)
        yield Row(
            "Import a table of ten times Kdl's size", "15 × Kdl", f"{ten / own:.1f} × ({ten:.2g} s)", ten <= 15 * own
        )
    yield Row("That table against one of Kdl's size", "15 ×", f"{ten / one:.1f} ×", ten <= 15 * one)
