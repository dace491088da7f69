import pytest

from tests.support.cases import CASES, run, run_json

SLOW = CASES / "aging-slow.nines"


def test_all_triggers_and_sensitivities():
    result = run_json("aging", SLOW, "--best-triggers", "--goal", "mttf", "--sensitivity")["services"]["chain"]
    assert result["best_trigger_hours"] == {f"VNF{n}": 0 for n in range(1, 7)}
    assert result["with_best_trigger"]["mttf_hours"] > result["mttf_hours"]
    assert result["sensitivity"][0]["parameter"] == "repair"
    assert result["chain_length"][5]["unavailability"] == pytest.approx(result["unavailability"])


def test_the_tables_for_people():
    status, out, _ = run("aging", "example:aging", "--at", "2 d", "--best-trigger", "DPI", "--sensitivity")
    assert status == 0
    assert all(words in out for words in ("MTTF", "48 h", "Best trigger of DPI", "DPI: trigger", "Each chain length"))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([SLOW, "--best-trigger", "vnf1"], 'did you mean "VNF1"'),
        ([SLOW, "--at", "5"], "--at"),
        ([SLOW, "--best-trigger", "VNF1", "--best-triggers"], "not both"),
        ([CASES / "ims-minimal.nines"], "no function of call-setup ages"),
    ],
)
def test_bad_input(arguments, message):
    status, _, err = run("aging", *arguments)
    assert (status, message in err) == (2, True)
