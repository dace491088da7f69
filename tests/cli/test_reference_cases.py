"""Published values, and those of an independent implementation, through the command line."""

import json
import shlex

import pytest

from tests.support.cases import CASES, run_json

EXPECTED = json.loads((CASES / "expected.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda expected: expected["run"])
def test_reference_value(expected, monkeypatch):
    monkeypatch.chdir(CASES)
    result = run_json(*shlex.split(expected["run"]))
    for path, rule in expected["expect"].items():
        got = result
        for key in path.split("/"):
            got = got[int(key) if isinstance(got, list) else key]
        if "near" in rule:
            assert got == pytest.approx(rule["near"], rel=rule["within"], abs=0), path
        elif "overlaps" in rule:
            (low, high), (least, most) = got, rule["overlaps"]
            assert low <= most * (1 + 1e-9) and high >= least * (1 - 1e-9), path
            assert 0 <= high - low <= rule["width"] * low, path
        elif "sums_to" in rule:
            assert sum(got) == rule["sums_to"], path
        else:
            assert got == rule["equals"], path
