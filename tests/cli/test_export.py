import shutil
import subprocess
from xml.etree import ElementTree

import networkx as nx
import pytest

from tests.support.cases import CASES, case, run, run_json

NORWAY = CASES / "norway-1.nines"


@pytest.mark.skipif(not shutil.which("scram"), reason="needs SCRAM")
def test_scram_gets_our_unavailability_from_the_fault_tree(tmp_path):
    assert run_json("export", NORWAY, "-o", tmp_path / "tree.xml")["remark"].startswith("Complete")
    subprocess.run(
        ["scram", "--probability", "true", "tree.xml", "-o", "report.xml"], cwd=tmp_path, check=True, timeout=120
    )
    theirs = ElementTree.parse(tmp_path / "report.xml").find(".//sum-of-products")
    (ours,) = run_json("structure", NORWAY)["services"].values()
    assert float(theirs.get("probability")) == pytest.approx(ours["unavailability"], rel=2e-6)


def test_a_truncated_fault_tree_says_so(tmp_path):
    status, out, _ = run("export", NORWAY, "-o", tmp_path / "tree.xml", "--cut-order", "2")
    assert status == 0 and "Truncated after order 2: 15" in out
    assert "lower bound" in ElementTree.parse(tmp_path / "tree.xml").findtext("define-fault-tree/label")


@pytest.mark.parametrize(("name", "sign"), [("a.svg", b"Share of downtime"), ("a.png", b"\x89PNG"), ("a.PDF", b"%PDF")])
def test_pictures(tmp_path, qapp, name, sign):
    assert run("export", NORWAY, "-o", tmp_path / name)[0] == 0
    assert sign in (tmp_path / name).read_bytes()


def test_another_tool_reads_our_graphml(tmp_path):
    run("export", NORWAY, "-o", tmp_path / "net.graphml")
    graph = nx.read_graphml(tmp_path / "net.graphml")
    assert (set(graph), graph.number_of_edges()) == (set(case("norway-1").nodes), len(case("norway-1").links))


def test_result_tables(tmp_path):
    assert run("export", NORWAY, "-o", tmp_path / "weak.csv", "--results", "weak-points")[0] == 0
    assert "Birnbaum" in (tmp_path / "weak.csv").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "options", "message"),
    [("a.doc", (), "extension"), ("a.svg", ("--overlay", "shar"), '"share"'), ("no/a.csv", (), "cannot be written")],
)
def test_bad_requests_write_nothing(tmp_path, name, options, message):
    status, _, error = run("export", NORWAY, "-o", tmp_path / name, *options)
    assert status == 2 and message in error
    assert not list(tmp_path.iterdir())
