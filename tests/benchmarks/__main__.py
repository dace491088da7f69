"""Measures every speed goal in one run: `python -m tests.benchmarks [TOPIC…]`. Prints a Markdown table."""

import importlib
import os
import platform
import sys
import tempfile
from pathlib import Path


def main(chosen):
    topics = sorted(path.stem.removeprefix("goals_") for path in Path(__file__).parent.glob("goals_*.py"))
    if not set(chosen) <= set(topics):
        sys.exit(f"The topics are: {', '.join(topics)}")
    print(f"{platform.machine()}, {os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}\n")
    print("| Topic | Work | Goal | Measured | |\n|---|---|---|---|---|")
    for topic in chosen or topics:
        for row in importlib.import_module(f"tests.benchmarks.goals_{topic}").measure():
            print(
                f"| {topic} | {row.work} | {row.goal} | {row.measured} | {'met' if row.met else 'MISSED'} |", flush=True
            )


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as home:
        os.environ["NINEFOLD_HOME"] = home
        main(sys.argv[1:])
