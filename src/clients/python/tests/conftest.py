import os
import signal
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

# A shell starts a job in the background with interrupts ignored, and some tests need them.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def own_folders(tmp_path, monkeypatch):
    """No test may touch the user's studies, or depend on the folder that it runs in."""
    monkeypatch.setenv("LIFETIME_STATE", str(tmp_path / "state"))
    monkeypatch.delenv("LIFETIME_TOKEN", raising=False)
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def repository():
    """Where docs/ and examples/ are: named by LIFETIME_REPOSITORY if the tests are a copy."""
    return Path(os.environ.get("LIFETIME_REPOSITORY") or Path(__file__).resolve().parents[4])


@pytest.fixture
def fans():
    """Forty Weibull lives, on a test that ended at 1,200 hours."""
    lives = 1000 * np.random.default_rng(1).weibull(1.7, 40)
    return pd.DataFrame({"hours": np.minimum(lives, 1200), "broke": lives < 1200})
