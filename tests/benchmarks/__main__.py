"""Measures every speed goal in one run: `python -m tests.benchmarks [TOPIC…]`. Prints a Markdown table."""

import os
import platform
import subprocess
import sys
import tempfile
from pathlib import Path

TOPIC = "from tests.benchmarks.measure import print_rows; print_rows({!r})"


def main(chosen):
    topics = sorted(path.stem.removeprefix("goals_") for path in Path(__file__).parent.glob("goals_*.py"))
    if not set(chosen) <= set(topics):
        sys.exit(f"The topics are: {', '.join(topics)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| Topic | Work | Goal | Measured | |\n|---|---|---|---|---|", flush=True)
    with tempfile.TemporaryDirectory() as home:
        environment = {"QT_QPA_PLATFORM": "offscreen", **os.environ, "NINEFOLD_HOME": home}
        for topic in chosen or topics:
            # In a process of its own, or the garbage of one topic would slow the next.
            subprocess.run([sys.executable, "-c", TOPIC.format(topic)], env=environment, check=True)


if __name__ == "__main__":
    main(sys.argv[1:])
