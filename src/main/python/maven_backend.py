"""The build backend (PEP 517) that pip calls. It has Maven build the wheel, which holds the jars."""

from __future__ import annotations

import shutil
import subprocess
from pathlib import Path

_ROOT = Path(__file__).resolve().parent.parent.parent.parent


class UnsupportedOperation(Exception):
    """PEP 517's way to decline a source distribution."""


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """Builds the wheel into a directory, and returns its file name."""
    if not (_ROOT / "pom.xml").is_file():
        raise SystemExit(f"ANKH is built from its whole repository, and there is no {_ROOT / 'pom.xml'}")
    maven = shutil.which("mvn")
    if maven is None:
        raise SystemExit("building ANKH needs Maven (mvn) on PATH, and a JDK 17 or later")
    if subprocess.run([maven, "--batch-mode", "--quiet", "-Dquick", "package"], cwd=_ROOT).returncode != 0:
        raise SystemExit("Maven could not build ANKH, for the reason above; it needs a JDK 17 or later")
    (wheel,) = (_ROOT / "target").glob("ankh-*.whl")
    shutil.copy(wheel, wheel_directory)
    return wheel.name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    """Declines: this directory alone cannot be built."""
    raise UnsupportedOperation("ANKH has no source distribution: build the wheel, or install from the repository")
