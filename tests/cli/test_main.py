import os
import subprocess
import sys

import pytest

from ninefold.cli.main import subcommands
from tests.support.cases import run

needs_x11 = pytest.mark.skipif(sys.platform != "linux", reason="elsewhere there is always a display")


def in_new_process(code, **environment):
    inherited = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    command = [sys.executable, "-c", f"import sys\nfrom ninefold.cli.main import main\n{code}"]
    return subprocess.run(
        command, env=inherited | environment, capture_output=True, text=True, timeout=240, check=False
    )


def test_help_lists_every_subcommand_without_importing_qt():
    done = in_new_process("main(['--help']); main(['check', 'example:mesh']); sys.exit('PySide6' in sys.modules)")
    assert done.returncode == 0, done.stderr
    assert all(name in done.stdout for name in subcommands())


@needs_x11
def test_without_a_display_it_names_what_works():
    done = in_new_process("sys.exit(main([]))")
    assert done.returncode == 2
    assert "needs a display" in done.stderr
    assert "structure" in done.stderr


@pytest.mark.parametrize(
    ("code", "platform"), [("sys.modules['PySide6.QtWidgets'] = None", "offscreen"), ("", "no-such-platform")]
)
def test_where_qt_cannot_start_it_says_what_to_install(code, platform):
    done = in_new_process(f"{code}\nsys.exit(main([]))", QT_QPA_PLATFORM=platform)
    assert done.returncode == 2
    assert "libxcb-cursor0" in done.stderr
    assert "Traceback" not in done.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["structur"], 'did you mean "structure"'),
        (["structure", "nowhere.nines"], "nowhere.nines: cannot be read"),
        (["structure", "example:mseh"], 'did you mean "mesh"'),
        (["structure", "example:mesh", "--service", "x"], 'no service "x"'),
        (["structure", "example:mesh", "--time-limit", "5"], "--time-limit"),
    ],
)
def test_bad_input_exits_with_2(arguments, message):
    status, out, err = run(*arguments)
    assert (status, out) == (2, "")
    assert message in err


def test_an_inferred_code_page_is_named(tmp_path):
    (path := tmp_path / "old.nines").write_bytes(
        '{"format": "ninefold", "version": 1, "name": "Bodø"}'.encode("cp1252")
    )
    status, _, err = run("check", path)
    assert status == 0
    assert 'Windows-1252), which gives "Bodø"' in err
