import os

import pytest
from hypothesis import HealthCheck, settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def private_home(tmp_path_factory, monkeypatch):
    """Keeps preferences, logs and recovery files of tests away from the user's own."""
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("NINEFOLD_HOME", str(home))
    return home
