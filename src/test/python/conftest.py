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


@pytest.fixture
def ion_pair() -> tuple[Path, float]:
    """Tinker's files for two ions 4.5 Å apart, and their Lennard-Jones energy."""
    Path("ions.xyz").write_text("2\n1 Na 0 0 0 1\n2 Na 4.5 0 0 1\n")
    Path("ions.key").write_text('atom 1 1 Na "Sodium" 11 22.99 0\ncharge 1 1.0\nvdw 1 2.0 0.25\n')
    return Path("ions.xyz"), 0.25 * ((4 / 4.5) ** 12 - 2 * (4 / 4.5) ** 6)
