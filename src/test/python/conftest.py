"""The tests run in the virtual environment that the script "install" makes, and find the rest beside it."""

from __future__ import annotations

import json
import os
from pathlib import Path

import pytest
from tools import INSTALLED, WATER, run


@pytest.fixture(autouse=True)
def outside_the_checkout(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="session")
def water_result() -> dict:
    """What the installed command gives for the bundled water box."""
    os.environ["XDG_CACHE_HOME"] = str(INSTALLED / "cache")
    forces = INSTALLED / "forces.txt"
    forces.unlink(missing_ok=True)
    result = json.loads(run(INSTALLED / "venv/bin/ankh", "energy", WATER, "--json", "--forces", forces).stdout)
    return {**result, "forces_file": forces}
