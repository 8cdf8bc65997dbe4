"""Builds and runs programs against the installed bindings."""

from __future__ import annotations

import functools
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[3]
INSTALLED = Path(sys.prefix).parent
PREFIX = INSTALLED / "prefix"
EXAMPLES = next(INSTALLED.glob("ankh-*")) / "examples"
WATER = EXAMPLES / "water.xyz"
RELEASED = ROOT / "src/test/resources/released"
TOY_TERM = {"ANKH_CLASSPATH": f"absent.jar::{ROOT}/target/test-classes"}
"""The environment in which the bindings find gaussian_core, a term that only the Java tests have."""
WARNINGS = ["-Wall", "-Wextra", "-Wpedantic", "-Werror"]

_PROGRAMS = {
    "cmake": "cmake",
    "gcc": "cc",
    "g++": "c++",
    "pkgconf": "pkg-config",
    "gfortran": "gfortran",
    "libopenmpi-dev": "mpicc",
    "openmpi-bin": "mpirun",
    "lammps": "lmp",
}
_MODULES = {
    "python3-jpype": "jpype",
    "python3-numpy": "numpy",
    "python3-scipy": "scipy",
    "python3-griddataformats": "gridData",
    "python3-matplotlib": "matplotlib",
    "python3-ase": "ase",
    "python3-simtk": "openmm",
    "python3-mpi4py": "mpi4py",
}
C = ("cmake", "gcc", "pkgconf")
MPI = ("libopenmpi-dev", "openmpi-bin")
PYTHON = ("python3-jpype", "python3-numpy")


def _present(package: str) -> bool:
    if package == "liblammps-dev":
        return subprocess.run("pkg-config --exists liblammps", shell=True, capture_output=True).returncode == 0
    return bool(
        shutil.which(_PROGRAMS[package]) if package in _PROGRAMS else importlib.util.find_spec(_MODULES[package])
    )


def need(*packages: str) -> None:
    """Skips a test or a module that lacks some of these Debian packages, unless ANKH_SKIP_NOTHING is set."""
    missing = ", ".join(package for package in packages if not _present(package))
    if missing and os.environ.get("ANKH_SKIP_NOTHING"):
        pytest.fail(f"needs {missing}")
    if missing:
        pytest.skip(f"needs {missing}", allow_module_level=True)


def run(*command: object, ranks: int = 0, status: int | None = 0, **variables: str) -> subprocess.CompletedProcess[str]:
    """Runs a command, under mpirun if there are ranks. A hang fails the test."""
    words = [str(word) for word in command]
    if ranks:
        words = ["mpirun", "--oversubscribe", "--bind-to", "none", "-np", str(ranks), *words]
    settings = {
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_btl": "self,vader",
        "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
        "OMPI_MCA_mpi_yield_when_idle": "1",
        "OMP_NUM_THREADS": "1",
    }
    environment = {**os.environ, **settings, **variables}
    done = subprocess.run(["timeout", "-k", "5", "120", *words], env=environment, capture_output=True, text=True)
    assert status is None or done.returncode == status, f"{words}: status {done.returncode}\n{done.stdout}{done.stderr}"
    return done


def silently(*command: object, ranks: int = 0, **variables: str) -> None:
    done = run(*command, ranks=ranks, **variables)
    assert done.stdout + done.stderr == ""


def jdk() -> Path:
    return Path(os.environ.get("JAVA_HOME") or Path(shutil.which("javac") or "").resolve().parents[1])


@functools.lru_cache(maxsize=None)
def compiled(compiler: str, source: Path, prefix: Path = PREFIX, released: bool = False) -> Path:
    """A program, built with the flags that pkg-config gives. With released, it sees the frozen copy of ankh.h."""
    fortran = source.suffix == ".f90"
    path = str(next(prefix.glob("lib*/pkgconfig")))
    flags = run("pkg-config", "--cflags", "--libs", "ankh-fortran" if fortran else "ankh", PKG_CONFIG_PATH=path)
    program = INSTALLED / f"{prefix.name}-{compiler}-{source.stem}{'-released' * released}"
    jni = ["-isystem", jdk() / "include", "-isystem", jdk() / "include/linux", "-ldl", "-lm", "-pthread"]
    header = [f"-I{RELEASED}"] if released else []
    run(compiler, *WARNINGS, *header, source, "-o", program, *flags.stdout.split(), *([] if fortran else jni))
    return program


@functools.lru_cache(maxsize=None)
def example(name: str) -> Path:
    """The build folder of an example's CMake project."""
    build = INSTALLED / f"example-{name}"
    flags = " ".join(WARNINGS)
    run("cmake", "-S", EXAMPLES / name, "-B", build, f"-DCMAKE_PREFIX_PATH={PREFIX}", CFLAGS=flags, FFLAGS=flags)
    run("cmake", "--build", build)
    return build
