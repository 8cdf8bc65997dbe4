"""Installs ANKH with pip from a git URL, beside conda-forge's OpenMM, and runs the checks in accelerate/ there.

Debian's OpenMM is too old for ankh.openmm. ANKH_OPENMM_PYTHON names an interpreter that has OpenMM 8.5 or later, JPype,
pytest and pip. Without it, micromamba makes an environment in target/openmm, which later runs use again.
"""

import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest
from tools import ROOT, run

PACKAGES = ["openmm>=8.5", "jpype1", "numpy", "pytest", "pip"]
ENVIRONMENT = ROOT / "target/openmm"
CHECKS = Path(__file__).with_name("accelerate")


def need_program(name):
    if not shutil.which(name):
        (pytest.fail if os.environ.get("ANKH_SKIP_NOTHING") else pytest.skip)(f"needs {name}")


@pytest.fixture(scope="module")
def python():
    if os.environ.get("ANKH_OPENMM_PYTHON"):
        return os.environ["ANKH_OPENMM_PYTHON"]
    listed = ENVIRONMENT / "packages.txt"
    if not listed.is_file() or listed.read_text().split() != PACKAGES:
        need_program("micromamba")
        shutil.rmtree(ENVIRONMENT, ignore_errors=True)
        create = ["micromamba", "create", "--quiet", "--yes", "--prefix", ENVIRONMENT, "--channel", "conda-forge"]
        subprocess.run([*create, *PACKAGES], check=True, timeout=900)
        listed.write_text("\n".join(PACKAGES))
    return ENVIRONMENT / "bin/python"


@pytest.fixture(scope="module")
def site(python, tmp_path_factory):
    """Where pip has installed ANKH from a new repository, which holds the checkout as it is now."""
    need_program("git")
    repository, target = tmp_path_factory.mktemp("repository"), tmp_path_factory.mktemp("site")
    git = ["git", f"--git-dir={repository}", f"--work-tree={ROOT}", "-c", "user.name=test", "-c", "user.email=test"]
    run("git", "init", "--bare", repository)
    run(*git, "add", "--all", ROOT)
    run(*git, "commit", "--no-gpg-sign", "--message", "Test")
    url = f"git+{repository.as_uri()}#subdirectory=src/main/python"
    install = [python, "-m", "pip", "install", "--no-index", "--no-deps", "--no-cache-dir", "--target", target, url]
    run(*install, MPJ_HOME=str(ROOT / "target/mpj"))
    return target


def test_pip_installs_the_package_and_the_command_from_git(python, site):
    variables = {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(site / "cache")}
    assert Path(run(python, "-c", "import ankh; print(ankh.__file__)", **variables).stdout).is_relative_to(site)
    printed = run(site / "bin/ankh", "energy", ROOT / "examples/water.xyz", "--json", **variables).stdout
    assert json.loads(printed)["energy"]["total"] == pytest.approx(-2913.5, abs=0.1)


def test_openmm_runs_with_ankhs_forces(python, site):
    options = ["-q", "--tb=short", "-p", "no:cacheprovider", "--confcutdir", CHECKS, "-W", "error::UserWarning"]
    command = [python, "-m", "pytest", *options, *sorted(CHECKS.glob("check_*.py"))]
    variables = {**os.environ, "PYTHONPATH": str(site), "OPENMM_CPU_THREADS": "1"}
    subprocess.run(command, env=variables, check=True, timeout=600)
